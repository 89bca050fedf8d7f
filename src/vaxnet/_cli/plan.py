"""vaxnet plan: compare policies on a network."""

import argparse
import os
from dataclasses import fields
from pathlib import Path

from vaxnet._cli.options import add_reading_options, reading_options


def _words(text: str) -> list[str]:
    return text.replace(",", " ").split()


def numbers(text: str) -> list[float]:
    return [float(word) for word in _words(text)]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "vaxnet plan",
        usage="%(prog)s FILE (--r0 R0 | --beta BETA) --recovery-time STEPS --doses N [options]",
        description="Compare vaccination policies on a contact network, on the same stock of doses.",
    )
    add = parser.add_argument_group("the network (one of the first three)").add_argument
    add("file", nargs="?", help="contacts, in any format that vaxnet inspect reads")
    add("--degrees", metavar="FILE", help="a table of degrees and counts, for a random network")
    add("--generate", metavar="KIND", help="school, poisson:MEAN or power_law:EXPONENT,K_MIN,K_MAX")
    add("--nodes", type=float, metavar="N", help="the number of people, with --degrees or --generate")
    add_reading_options(parser)
    add = parser.add_argument_group("the disease").add_argument
    add("--r0", type=float, help="the basic reproduction number")
    add("--beta", type=float, help="or the chance of infection, for one contact and one step")
    add("--recovery-time", type=float, metavar="STEPS", help="for how long a case is infectious (1)")
    add("--weighted", action="store_true", help="a contact of weight w infects with 1 - (1 - beta)^w")
    add("--initial", type=float, metavar="N", help="the number of first cases (1)")
    add = parser.add_argument_group("the vaccine").add_argument
    add("--doses", type=float, metavar="N", required=True, help="the stock")
    add("--efficacy", type=float, metavar="P", help="the chance that a dose protects (1)")
    add("--delay", type=float, metavar="STEPS", help="the time that a dose in a ring takes to protect (0)")
    add("--start", type=float, metavar="SHARE", help="rings begin once this fraction has been infected (0)")
    add = parser.add_argument_group("the comparison").add_argument
    add(
        "--strategies",
        type=_words,
        metavar="LIST",
        help="of random,acquaintance,degree,local_betweenness,betweenness (all)",
    )
    add("--depths", type=numbers, metavar="LIST", help="of the rings (1,2)")
    add(
        "--omegas",
        type=numbers,
        metavar="LIST",
        help="chances of reaching a contact at a step (0.1,0.2,...,0.9)",
    )
    add("--runs", type=float, metavar="N", help="outbreaks for each policy (5000; fewer on a large network)")
    add("--large", type=float, metavar="SHARE", help="the fraction infected that counts as a large outbreak")
    add("--seed", type=int, default=1, help="of all random numbers (1)")
    add("--threads", type=int, metavar="N", help="(all cores)")
    add("--out", type=Path, default=Path("plan"), metavar="FOLDER", help="where the files go (plan)")
    add("--quiet", action="store_true", help="show no progress")
    return parser


def _require_writable(folder: Path, names: tuple[str, ...], source: str | None) -> None:
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not (nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)):
        raise ValueError(f"--out must be a folder that can be written to, and {nearest} is not")
    for target in (folder / name for name in names):
        if target.is_dir():
            raise ValueError(f"{target} is a folder, so the plan cannot be written: choose another --out")
        if source and target.resolve() == Path(source).resolve():
            raise ValueError(f"the plan would replace its own input, {source}: choose another --out")


def main(arguments: list[str]) -> int:
    parsed = _parser().parse_args(arguments)

    from vaxnet import planning  # after parsing, so that --help is quick
    from vaxnet.planning._plan import FILES

    given = {field.name: getattr(parsed, field.name) for field in fields(planning.Scenario)}
    scenario = planning.Scenario(**{name: value for name, value in given.items() if value is not None})
    source = parsed.file or parsed.degrees
    _require_writable(parsed.out, FILES, source)
    sources = {name: getattr(parsed, name) for name in ("file", "degrees", "generate", "nodes", "seed")}
    net = planning.build_network(**sources, **reading_options(parsed))
    plan = planning.plan(net, scenario, threads=parsed.threads, progress=not parsed.quiet)
    plan.write(parsed.out, Path(source).name if source else f"a generated network ({parsed.generate})")
    print(plan.summary())
    if net.notes:
        print(f"\nThe network: {'; '.join(net.notes)}.")
    print(f"\nWrote {', '.join(FILES)} in {parsed.out}.")
    return 0
