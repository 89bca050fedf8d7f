"""Nodes that are events or places. Each gives way to contacts among the people who share it."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
import scipy
from numpy.typing import NDArray

from vaxnet._base.wording import counted, joined
from vaxnet._tables import Field, Table, is_number, shown, yes_or_no
from vaxnet.networks._exchange import from_pairs
from vaxnet.networks._graph import Network
from vaxnet.networks._readers.contacts import NetworkFile, Trait
from vaxnet.networks._readers.meaning import headings
from vaxnet.networks._readers.meaning.groups import MOST_PAIRS
from vaxnet.networks._readers.meaning.several import ids_in

_ENDS = ("source", "target")
_NAMED = 5


def _asked_headings(file: NetworkFile) -> set[str]:
    return {item.partition("=")[0].strip().lower() for item in file.place_marks if "=" in item}


def _tells_kind(heading: str) -> bool:
    return headings.is_kind(heading) or headings.is_place_flag(heading)


def note_attributes(labels: Sequence[str], nodes: Sequence[Mapping[str, object]], file: NetworkFile) -> None:
    """Keep the attributes of a graph's nodes that may mark places."""
    asked = _asked_headings(file)
    names = {name for attributes in nodes for name in attributes}
    for name in sorted(name for name in names if name.lower() in asked or _tells_kind(name)):
        for label, attributes in zip(labels, nodes, strict=True):
            if name in attributes:
                file.traits.setdefault(Trait(name, str(attributes[name])), set()).add(label)


def note_columns(table: Table, ends: Sequence[Field], file: NetworkFile) -> None:
    """Keep what columns such as source_type say of the source and the target, if it may mark places."""
    if not table.names:
        return
    asked = _asked_headings(file)
    own = [table.title(*field, quote=str) for field in ends]
    columns = []
    for index in set(range(table.width)).difference(*ends):
        name = table.names[index]
        described = headings.end_described(name, *own)
        for end, field in zip(_ENDS, ends, strict=True):
            is_asked = f"{end}:{name.lower()}" in asked or (end == described and name.lower() in asked)
            if is_asked or (_tells_kind(name) and described in (end, None)):
                columns.append((index, field, end, end == described))
    may_have_places = columns and (
        table.text is None or file.place_marks or headings.mentions_places(table.text)
    )
    for _, cells in table.rows() if may_have_places else ():
        for index, field, end, is_sure in columns:
            if cells[index] and not table.is_header_again(cells):
                labels = ids_in("+".join(cells[part] for part in field), file)
                file.traits.setdefault(Trait(table.names[index], cells[index], end, is_sure), set()).update(
                    labels
                )


def _fits(trait: Trait, mark: str) -> bool:
    heading, _, value = (part.strip().lower() for part in mark.rpartition("="))
    if value != trait.value.lower():
        return False
    if heading:
        return heading in (f"{trait.end}:{trait.heading.lower()}", trait.is_sure and trait.heading.lower())
    return trait.is_sure and headings.is_kind(trait.heading) and not is_number(value)


def _mark_for(trait: Trait) -> str:
    if not trait.is_sure:
        return f"{trait.end}:{trait.heading}={trait.value}"
    return trait.value if _fits(trait, trait.value) else f"{trait.heading}={trait.value}"


def _with_commas_rejoined(marks: Sequence[str], known: set[str]) -> list[str]:
    """The commas between marks also part a label such as "Bar, Main St"."""
    whole = list(marks)
    for label in sorted((label for label in known if "," in label), reverse=True):
        parts = [part.strip() for part in label.split(",")]
        for start in range(len(whole)):
            if whole[start : start + len(parts)] == parts:
                whole[start : start + len(parts)] = [label]
    return whole


def marked(labels: Iterable[Hashable], file: NetworkFile) -> set[str]:
    """The labels, as strings, that `places` marks."""
    known = set(map(str, labels)) if file.place_marks else set()
    found: set[str] = set()
    used: list[Trait] = []
    for mark in _with_commas_rejoined(file.place_marks, known):
        traits = [trait for trait in file.traits if _fits(trait, mark)]
        if not traits and mark not in known:
            options = [_mark_for(trait) for trait in sorted(file.traits)]
            examples = (
                f", such as {', '.join(map(shown, list(dict.fromkeys(options))[:20]))}" if options else ""
            )
            raise ValueError(
                f"places has {mark!r}, which marks no node; give a label, or a value that describes nodes"
                f"{examples}, or say which end of a row a column describes, as in target:HEADING=VALUE"
            )
        used += traits
        found |= known & {mark}.union(*(file.traits[trait] for trait in traits))
    _check_one_kind_each(used, file)
    return found


def _check_one_kind_each(used: list[Trait], file: NetworkFile) -> None:
    """People and events may each be numbered from 1."""
    places = set().union(*(file.traits[trait] for trait in used))
    columns = {(trait.heading, trait.end) for trait in used}
    for trait, labels in file.traits.items():
        is_person = trait.is_sure and headings.is_person_kind(trait.value)
        contradicts = trait not in used and (is_person or (trait.heading, trait.end) in columns)
        if contradicts and (both := labels & places):
            raise ValueError(
                f"{shown(min(both))} is marked as a place, but its {trait.heading!r} is also "
                f"{shown(trait.value)}; give people and places ids of their own, or add that value to places"
            )


def _warn_of_unmarked(net: Network, places: set[str], file: NetworkFile) -> None:
    """A column of words such as "event" may be about the contact, unless it names an end or has people."""
    unmarked = set(map(str, net.labels)) - places if file.traits else set()
    has_people = any(headings.is_person_kind(trait.value) for trait in file.traits)
    left = []
    for trait, labels in file.traits.items():
        is_flagged = headings.is_place_flag(trait.heading) and yes_or_no(trait.value)
        is_of_nodes = has_people or not trait.end or headings.mentions_an_end(trait.heading)
        is_named = headings.is_place_kind(trait.value) and is_of_nodes
        if (is_flagged or is_named) and (trait.is_sure or not places) and labels & unmarked:
            left.append(trait)
    if not left:
        return
    first = min(left)
    marks = ",".join(
        dict.fromkeys([*file.place_marks, *(_mark_for(each) for each in sorted(left) if each.is_sure)])
    )
    if not first.is_sure:
        marks = '" or "'.join(_mark_for(first._replace(end=end)) for end in _ENDS)
    file.warn(
        f"took nodes as people though {first.heading!r} says {shown(first.value)}; if they are events or "
        f'places, give places="{marks}" (--places)'
    )


def _joined_through(net: Network, is_place: NDArray[np.bool_]) -> Network:
    matrix = net.to_scipy().astype(np.float64)
    direct = scipy.sparse.triu(matrix[~is_place][:, ~is_place], format="coo")
    visits = scipy.sparse.csr_array(matrix[is_place][:, ~is_place])
    sizes = np.diff(visits.indptr).astype(np.int64)
    if (pairs := int((sizes * (sizes - 1) // 2).sum())) > MOST_PAIRS:
        raise ValueError(
            f"its places make {pairs:,} pairs, past the limit of {MOST_PAIRS:,}; use smaller ones"
        )
    parts = [(direct.row, direct.col, direct.data)]
    for start, size in zip(visits.indptr, sizes, strict=False):
        one, other = (start + each for each in np.triu_indices(size, 1))
        parts.append(
            (visits.indices[one], visits.indices[other], np.minimum(visits.data[one], visits.data[other]))
        )
    sources, targets, weights = map(np.concatenate, zip(*parts, strict=True))
    people = from_pairs(sources, targets, tuple(compress(net.labels, ~is_place)), weights)
    assert people.weights is not None
    if net.weights is None and (people.weights == 1).all():
        people = replace(people, weights=None)

    places = list(compress(net.labels, is_place))
    largest = [
        f"{places[i]!r} ({counted(sizes[i], 'person', 'people')})" for i in np.argsort(-sizes, kind="stable")
    ]
    if len(largest) > _NAMED:
        largest[_NAMED:] = [f"{len(largest) - _NAMED:,} more"]
    number = counted(len(places), "event or place", "events or places")
    notes = [f"replaced {number} by contacts among all who share one, whenever they came: {joined(largest)}"]
    if between := matrix[is_place][:, is_place].nnz // 2:
        notes.append(f"dropped {counted(between, 'edge')} between two places")
    if net.weights is None and people.weights is not None:
        notes.append("the weights are the number of places shared, plus 1 for a direct contact")
    if net.early_share is not None:
        notes.append("did not split the contacts by time, since those made at places have none")
    gone = (*net.places, *map(str, places))
    return replace(people, notes=(*net.notes, *notes), warnings=net.warnings, places=gone)


def without_places(net: Network, file: NetworkFile) -> Network:
    """Two people weigh the lesser of their weights with a place. Places and direct contact add up."""
    places = marked(net.labels, file)
    if file.places is None or file.place_marks:
        _warn_of_unmarked(net, places, file)
    if not places:
        return net
    is_place = np.array([str(label) in places for label in net.labels])
    if is_place.all():
        raise ValueError("places marks every node, which leaves nobody; mark only the events and places")
    return _joined_through(net, is_place)
