"""The plan as one self-contained page."""

from __future__ import annotations

import base64
import io
from pathlib import Path
from typing import TYPE_CHECKING

import jinja2

from vaxnet import __version__
from vaxnet.planning import _words

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from vaxnet.planning._plan import Plan


def _address(figure: Figure) -> str:
    image = io.BytesIO()
    figure.savefig(image, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode()


def page(plan: Plan, title: str) -> bytes:
    import matplotlib  # slow to import, and the stages that simulate never draw

    from vaxnet.planning import _plots

    with matplotlib.rc_context({"svg.hashsalt": "vaxnet"}):
        plots = {"ranking": _address(_plots.ranking(plan))}
        if len(plan.rings):
            plots["rings"] = _address(_plots.rings(plan))
    source = Path(__file__).with_name("_report.html").read_text(encoding="utf-8")
    template = jinja2.Template(source, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    return template.render(plan=plan, title=title, words=_words, plots=plots, version=__version__).encode()
