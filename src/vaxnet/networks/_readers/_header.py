"""Whether the first row of a list of edges is a header."""

import re

from vaxnet.networks._readers import _names
from vaxnet.networks._readers._job import SKIP, Job, shown
from vaxnet.networks._readers._numbers import is_number
from vaxnet.networks._readers._table import Row, Table, trimmed


def undecided(row: Row) -> ValueError:
    return ValueError(
        f"line {row[0]}, {shown(' | '.join(row[1]))}, may be a header or a contact; say which with "
        "header=True (--header) or header=False (--no-header)"
    )


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "0", cell)


def _starts_with_digit(cell: str) -> bool:
    return cell[:1].isdigit() or is_number(cell)


def _reads_like_the_rest(table: Table) -> bool:
    """Whether the first row has numbers, dates, or numbered labels of the pattern used below it."""
    first, below = table.sample[0][1], [cells for _, cells in table.sample[1:]]
    if not below or any(map(is_number, first)):
        return True
    return any(
        _shape(cell) != cell and any(_shape(cell) in map(_shape, cells[index : index + 1]) for cells in below)
        for index, cell in enumerate(first)
    )


def _is_header(table: Table) -> bool | None:
    """None if only the whole file can tell, by naming the people of the first row again."""
    first, below = table.sample[0][1], [cells for _, cells in table.sample[1:] if cells != table.sample[0][1]]
    named = {cell for cell in first if cell}
    named_again = any(named.intersection(cells) for cells in below)
    if _names.names_ends(first):
        ends = [index for index, name in enumerate(first) if _names.role(name) in ("source", "target")]
        labels = {cells[index] for cells in below for index in ends if index < len(cells)}
        names = {first[index] for index in ends}
        letters = all(len(label) == 1 and label.isalpha() for label in labels | names)
        if names & labels or letters or (labels and set(map(_shape, labels)) <= set(map(_shape, names))):
            if any(map(is_number, first)):
                return False
            if not any(_starts_with_digit(cell) for cells in below for cell in cells):
                raise undecided(table.sample[0])
        return not any(map(is_number, first))
    if _names.names_degrees(first) and all(is_number(cell) for cells in below for cell in cells if cell):
        return True
    if not named_again and _names.names_nodes(first):
        return True
    if first[:3] == ["", "0", "1"]:
        return True  # pandas, with its index and unnamed columns
    if not below or any(map(is_number, first)):
        if first[:2] == ["0", "1"] and _are_pandas_names(first, below):
            raise undecided(table.sample[0])
        return False
    for index, cell in enumerate(first):
        column = [cells[index] for cells in below if index < len(cells) and cells[index]]
        words_above_numbers = cell and not _starts_with_digit(cell) and all(map(_starts_with_digit, column))
        if column and words_above_numbers and not named_again:
            return not _reads_like_the_rest(table)  # or it is a row with a broken number
    return False if _reads_like_the_rest(table) else None


def _are_pandas_names(first: list[str], below: list[list[str]]) -> bool:
    """pandas heads unnamed columns 0, 1 and so on, which stands out above people with names."""
    numbered = first == [str(index) for index in range(len(first))]
    return numbered and bool(below) and not any(is_number(cell) for cells in below for cell in cells[:2])


def commented_header(table: Table) -> list[str] | None:
    """Column names in the last comment above the rows, as SNAP and numpy write them."""
    if not table.preamble:
        return None
    comment = table.preamble[-1].lstrip("#% \t")
    for names in (comment.split(table.separator), comment.split(), comment.split(",")):
        names = trimmed([name.strip() for name in names])
        if len(names) == table.width() and (_names.names_ends(names) or _names.names_degrees(names)):
            return names
    return None


def take_header(table: Table, job: Job) -> tuple[list[str] | None, bool]:
    """Take the header off the table. Gives its names, and whether the first row is still in doubt."""
    is_header = _is_header(table) if job.header is None else job.header
    if is_header:
        line, names = table.pop()
        job.how.append(f"header: line {line}")
        names = trimmed(names)
        numbered = table.column(0) == [str(row + 1) for row in range(len(table.sample))]
        if table.separator == " " and numbered and table.width() == len(names) + 1:
            return ["", *names], False  # R gives its column of row numbers no heading
        return names, False
    if job.header is None and (commented := commented_header(table)):
        job.how.append("header: in a comment")
        table.row_like_comments.clear()
        return commented, False
    for row in table.sample[1:] if job.header is None else ():
        roles = {_names.role(cell) for cell in row[1] if cell.isalpha() and len(cell) > 1} - {SKIP}
        if {"source", "target"} <= roles:
            raise ValueError(
                f"line {row[0]} looks like a header, but has rows above it; move it to the top or put # "
                "before those rows, or give header=False (--no-header) if it is a contact"
            )
    job.how.append("header: none")
    return None, is_header is None
