"""Writes the manual's config reference from the schema: python -m vaxnet._pipeline.reference"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from vaxnet._pipeline import schema

MARKER = "<!-- Generated from workflow/schemas by python -m vaxnet._pipeline.reference -->"


def _shown(value: Any) -> str:
    if schema.is_by_scale(value):
        return " / ".join(_shown(value[scale]) for scale in schema.SCALES)
    return "`" + json.dumps(value).replace('"', "") + "`"


def leaves(node: schema.Schema, prefix: str = "") -> Iterator[tuple[str, schema.Schema]]:
    children = node.get("properties") or {"NAME": node["additionalProperties"]}
    for name, child in children.items():
        if "object" in schema.types(child):
            yield from leaves(child, f"{prefix}{name}.")
        else:
            yield prefix + name, child


def render(root: schema.Schema) -> str:
    lines, section = [MARKER], None
    for key, node in leaves(root):
        study, _, rest = key.partition(".")
        if (title := f"`{study}`" if rest else "All studies") != section:
            section = title
            lines += [
                "",
                f"### {title}",
                "",
                "| key | default | allowed | meaning |",
                "| --- | --- | --- | --- |",
            ]
        default = _shown(node["default"]) if "default" in node else "required"
        lines.append(f"| `{rest or key}` | {default} | {schema.allowed(node)} | {node['description']} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    page = Path("docs/config.md")
    reference = render(schema.load(Path("workflow/schemas/config.yaml")))
    page.write_text(page.read_text(encoding="utf-8").partition(MARKER)[0] + reference, encoding="utf-8")
