"""Pajek files. networkx cannot read those with comments first, or with vertices left unlisted."""

import re
from dataclasses import dataclass, field

from vaxnet.networks._graph import Network
from vaxnet.networks._readers import _limits
from vaxnet.networks._readers._contacts import Contacts, assemble
from vaxnet.networks._readers._job import Job, shown
from vaxnet.networks._readers._matrix import matrix_network, sparse_matrix
from vaxnet.networks._readers._numbers import amounts, is_whole
from vaxnet.networks._readers._source import numbered_lines
from vaxnet.networks._readers._table import Row, check_width
from vaxnet.networks._readers._text import COMMENT_MARKS

_WORD = re.compile(r'"[^"]*"|\S+')
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_ATTRIBUTES = ("partition", "vector", "permutation", "cluster", "hierarchy")
_DRAWING_OPTIONS = re.compile("c|p|w|l|s|a|ap|lp|lr|lphi|lc|la|fos|font|[hak][12]")


@dataclass
class _Section:
    name: str
    line: int
    arguments: list[str]
    rows: list[Row] = field(default_factory=list)


def _sections(text: str) -> list[_Section]:
    sections: list[_Section] = []
    for number, line in numbered_lines(text):
        words = _WORD.findall(line)
        if not words or words[0].startswith(COMMENT_MARKS):
            continue
        if words[0].startswith("*"):
            sections.append(_Section(words[0][1:].lower(), number, words[1:]))
        elif sections:
            sections[-1].rows.append((number, words))
        else:
            raise ValueError(f"line {number} comes before *Vertices; put % before it if it is a comment")
    kept: list[_Section] = []
    for before, section in zip([None, *sections], sections, strict=False):
        # In a project file, each attribute has a *Vertices of its own.
        if section.name not in ("network", *_ATTRIBUTES) and not (before and before.name in _ATTRIBUTES):
            kept.append(section)
    return kept


def _position(word: str, size: int, line: int) -> int:
    if not (is_whole(word) and len(word) < 20 and 1 <= int(word) <= size):
        raise ValueError(f"line {line} names the vertex {shown(word)}; make it a number from 1 to {size:,}")
    return int(word) - 1


def _labels(vertices: _Section, size: int, job: Job) -> tuple[str, ...]:
    numbers = tuple(map(str, range(1, size + 1)))
    labels = list(numbers)
    for line, (number, *rest) in vertices.rows:
        position = _position(number, size, line)
        if rest and rest[0].startswith('"') and rest[0].count('"') < 2:
            raise ValueError(f"line {line} has a quote that is not closed; close it")
        labels[position] = (rest[0].strip('"') if rest else "") or numbers[position]
    if len(set(labels)) == size:
        return tuple(labels)
    job.notes.append("named the nodes by their numbers, since some share a label")
    return numbers


def _contacts(links: list[_Section], labels: tuple[str, ...], job: Job) -> Contacts:
    ends: list[int] = []
    texts: list[str] = []
    lines: dict[str, int] = {}
    for section in links:
        for line, (source, *rest) in section.rows:
            targets, extras = (rest, []) if section.name.endswith("list") else (rest[:1], rest[1:])
            if not targets and not section.name.endswith("list"):
                raise ValueError(f"line {line} names one vertex, and an edge needs two; complete it")
            weight = extras[0] if extras and not _DRAWING_OPTIONS.fullmatch(extras[0]) else "1"
            lines.setdefault(weight, line)
            for target in targets:
                ends += _position(source, len(labels), line), _position(target, len(labels), line)
                texts.append(weight)
    value = amounts(lines, "weight", job.decimal)
    weighted = any(weight != 1 for weight in value.values())
    return Contacts.of(ends, labels, [value[text] for text in texts] if weighted else None)


def read_pajek(text: str, job: Job) -> Network:
    sections = _sections(text)
    if not sections or sections[0].name != "vertices" or not is_whole("".join(sections[0].arguments[:1])):
        raise ValueError('it must start with the number of nodes, such as "*Vertices 34"; add that line')
    vertices, *links = sections
    size = int(vertices.arguments[0])
    _limits.enforce(size, _limits.PAJEK_NODES, "declared nodes")
    if not links:
        raise ValueError(
            f"it declares {size:,} vertices, lists {len(vertices.rows):,} and has no *Edges or *Arcs, so it "
            "is cut short; fetch it again"
        )
    for section in links:
        if section.name not in _LINKS or (section.name == "matrix" and len(links) > 1):
            raise ValueError(
                f"line {section.line} has *{section.name}, which does not belong to one plain network; "
                "keep one *Vertices with its *Edges and *Arcs, or with one *Matrix"
            )
    labels = _labels(vertices, size, job)
    if links[0].name == "matrix":
        rows = links[0].rows
        if len(rows) != size:
            raise ValueError(f"its *Matrix has {len(rows):,} rows for {size:,} vertices; complete it")
        for row in rows:
            check_width(row, size)
        return matrix_network(sparse_matrix(rows, size, job), labels, job)
    if any(section.rows and section.name.startswith("arcs") for section in links):
        job.notes.append("took directed edges as undirected")
    return assemble(_contacts(links, labels, job), job)
