"""Which column of a list of edges holds what."""

import re
from itertools import pairwise

from vaxnet.networks._readers import _names
from vaxnet.networks._readers._header import konect_kind
from vaxnet.networks._readers._job import SKIP, Job, shown
from vaxnet.networks._readers._numbers import is_number, is_whole
from vaxnet.networks._readers._table import Table

_DATE_OR_CLOCK = re.compile(r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?:\d\d)([ T:].*)?")
_UNIX_TIME = re.compile(r"(9|1\d|20)\d{8}(\d{3}|\.\d+)?")  # 1998 to 2036, in seconds or milliseconds
_DEGREE_HINT = "read it with read_degrees (--degrees FILE --nodes N)"


def _kind(cells: list[str]) -> str:
    if all(map(is_whole, cells)):
        return "whole"
    # By the majority, so that a broken cell is reported and does not change the roles.
    if 2 * sum(map(is_number, cells)) <= len(cells):
        return "text"
    fractions = any(is_number(cell) and not is_whole(cell.lstrip("+-")) for cell in cells)
    return "fraction" if fractions else "whole"


def _rises(cells: list[str]) -> bool:
    try:
        return all(early <= late for early, late in pairwise(float(cell.replace(",", ".")) for cell in cells))
    except ValueError:
        return False


def _time_columns(columns: dict[int, list[str]]) -> list[int]:
    dates = [index for index, cells in columns.items() if all(map(_DATE_OR_CLOCK.fullmatch, cells))]
    # Long identifiers look like Unix times, but they would fill two columns.
    long = [index for index, cells in columns.items() if any(map(_UNIX_TIME.fullmatch, cells))]
    if len(long) == 1 and all(map(_UNIX_TIME.fullmatch, columns[long[0]])):
        return dates + long
    return dates


def _from_contents(columns: dict[int, list[str]]) -> dict[int, str] | None:
    """The roles, if the cells leave one sensible reading."""
    times = dict.fromkeys(_time_columns(columns) if len(columns) > 2 else (), "time")
    rest = [index for index in columns if index not in times]
    if len(rest) < 2:
        return None
    kinds = [_kind(columns[index]) for index in rest]
    first, second, *others = (set(columns[index]) for index in rest)
    match kinds:
        case ["whole" | "text", "fraction"]:
            return None
        case [_, _] if rest[1] - rest[0] > 1 + len(times):
            return None  # an empty column between them may have held a person
        case [_, _]:
            roles = ["source", "target"]
        case ["whole", "whole", "fraction"]:
            roles = ["source", "target", "weight"]
        case ["text", "text", "whole" | "fraction"] if not others[0] & (first | second):
            if not times and len(others[0]) >= 10 and _rises(columns[rest[2]]):
                return None  # times, or weights in order
            roles = ["source", "target", "weight"]
        case ["whole" | "fraction", "text", "text"] | ["fraction", "whole", "whole"] if (
            not times and _rises(columns[rest[0]]) and not first & (second | others[0])
        ):
            roles = ["time", "source", "target"]
        case [one, other, *more] if one == other != "fraction" and set(more) == {"text"}:
            if (one == "text" and not first & second) or (first | second) & set().union(*others):
                return None
            if one == "whole" and not times and not first & second:
                return None  # perhaps a time, a person and a person or place
            roles = ["source", "target"]
        case _:
            return None
    return times | dict(zip(rest, roles, strict=False))


def _from_names(names: list[str]) -> dict[int, str] | None:
    roles = {index: role for index, name in enumerate(names) if (role := _names.role(name)) != SKIP}
    if plain := [index for index, name in enumerate(names) if name.lower() == "weight"]:
        roles = {index: role for index, role in roles.items() if role != "weight" or index in plain}
    found = list(roles.values())
    if found.count("weight") > 1:
        return None
    if found.count("source") == found.count("target") == 1:
        return roles
    # Whatever they are called, two columns beside the weight and the time are the people.
    ends = [index for index, name in enumerate(names) if name and roles.get(index) not in ("weight", "time")]
    return roles | dict(zip(ends, ("source", "target"), strict=True)) if len(ends) == 2 else None


def _unsettled(table: Table, names: list[str] | None, columns: dict[int, list[str]]) -> ValueError:
    line, cells = table.sample[0]
    example = shown(" | ".join(names or cells))
    if len(columns) < 2:
        return ValueError(
            f"line {line} has one column, {example}, and a contact needs two; separate the cells with "
            "commas, semicolons, tabs or spaces, or give format if it is not a table"
        )
    if len(columns) == 2 == len(names or cells):
        return ValueError(
            f"{example} does not look like two people; if it is a degree table, {_DEGREE_HINT}, and if it "
            'lists contacts, give columns="source,target"'
        )
    matrix = f" (as a matrix it would need {len(columns)} rows)" if len(columns) > 5 and not names else ""
    return ValueError(
        f"its columns, {example}, can be read in more than one way{matrix}; name them in order, such as "
        'columns="time,source,target" or columns="source,target,weight", with - for one to ignore'
    )


def find_roles(table: Table, names: list[str] | None, job: Job) -> tuple[str, ...]:
    """A role for each column of the table."""
    width = len(names) if names else table.width()
    if names and _names.names_degrees(names) and not _names.names_ends(names):
        raise ValueError(f"its header, {shown(','.join(names))}, is that of a degree table; {_DEGREE_HINT}")
    if job.columns:
        if any(role != SKIP for role in job.columns[width:]):
            raise ValueError(f"columns names {len(job.columns)} columns, but it has {width}; name fewer")
        return (job.columns + (SKIP,) * width)[:width]
    if names and _names.names_nodes(names) and not _names.names_ends(names):
        raise ValueError(
            f"its header, {shown(','.join(names))}, is that of a list of people, not of contacts; give the "
            'table of edges, or columns="source,target" if this is it'
        )
    columns = {index: cells for index in range(width) if (cells := table.column(index))}
    roles: dict[int, str] | None
    if names:
        roles = _from_names(names)
        if not _names.names_ends(names) and len(columns) == 2 and not _from_contents(columns):
            roles = None
    elif konect_kind(table) and width > 1:
        roles = dict(enumerate(("source", "target", "weight", "time")))
    else:
        roles = _from_contents(columns)
    if roles is None:
        raise _unsettled(table, names, columns)
    return tuple(roles.get(index, SKIP) for index in range(width))
