"""Worlds, and what each person's protection is worth in them.

A world keeps each contact with its chance of transmission, and protects each person with their own chance.
Its harm is Σ size × summed severity, over components of the unprotected. A person's worth is the harm
with them unprotected less the harm with them protected. One depth-first search finds everyone's.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.jit import inline, kernel
from vaxnet._base.random import Stream, seed_stream, u64, uniform
from vaxnet.targeting._remaining import Nodes, Scores

_PROTECTED = 2**32 - 1  # as a time of discovery: the search neither enters them nor finds a way back by them


class Contacts(NamedTuple):
    """The edges that can transmit, likeliest first."""

    ends: Nodes  # a row an edge
    chances: Scores
    gaps: Scores  # −1 / ln(1 − chance): the scale of the run of failures before a success
    severity: Scores  # of each person


class Scratch(NamedTuple):
    first: Nodes  # each person's first link; 0 ends a list
    links: NDArray[np.uint64]  # each has the next link in its high half, and the other person in its low
    found: Nodes  # the time of discovery, from 1
    # The rest go by that time, which keeps what is used together close together.
    visited: Nodes  # the person
    parent: Nodes
    low: Nodes  # the earliest time that their subtree has a link to; later, the root of their component
    sums: Scores  # with the columns below
    stream: Stream


# The person's subtree, and those branches of it that only the person joins to the rest.
_SIZE, _SEVERITY, _CUT_SIZE, _CUT_SEVERITY, _CUT_HARM = range(5)


def new_scratch(contacts: Contacts) -> Scratch:
    n = len(contacts.severity)
    first, found, visited, parent, low = np.empty((5, n + 1), dtype=np.uint32)
    links = np.empty(2 * len(contacts.ends) + 1, dtype=np.uint64)
    sums, stream = np.empty((n + 1, 5)), np.empty(4, dtype=np.uint64)
    return Scratch(first, links, found, visited, parent, low, sums, stream)


@inline
def _draw(contacts: Contacts, protection: Scores, scratch: Scratch) -> int:
    """Draw a world and count the unprotected. The same numbers are drawn whatever the protection.

    It leaps over failures at the chance of the last edge seen, and thins to that of the edge it lands on
    (Miller and Hagberg, 2011), so that it costs as much as the edges kept.
    """
    first = scratch.first
    links = scratch.links
    stream = scratch.stream
    unprotected = 0
    for person in range(len(protection)):
        is_protected = uniform(stream) < protection[person]
        first[person] = 0
        scratch.found[person] = _PROTECTED * is_protected
        unprotected += 1 - is_protected
    edge = 0
    last = 0
    link = 1
    edges = len(contacts.ends)
    while edge < edges:
        if contacts.gaps[last] > 0:
            edge += int(min(-np.log(1.0 - uniform(stream)) * contacts.gaps[last], edges))
            if edge >= edges:
                break
        chance, bound = contacts.chances[edge], contacts.chances[last]
        if chance == bound or uniform(stream) * bound < chance:
            one, other = contacts.ends[edge, 0], contacts.ends[edge, 1]
            links[u64(link)] = u64(first[one]) << u64(32) | u64(other)
            first[one] = link
            links[u64(link + 1)] = u64(first[other]) << u64(32) | u64(one)
            first[other] = link + 1
            link += 2
        last = edge
        edge = edge + 1
    return unprotected


@inline
def _follow(scratch: Scratch, link: int) -> tuple[int, int]:
    """The other person, and the next link."""
    return scratch.links[link] & u64(2**32 - 1), scratch.links[link] >> u64(32)


@inline
def _search(scratch: Scratch, root: int, start: int) -> int:
    """Number the root's component, depth first (Hopcroft and Tarjan, 1973). Returns the next free time."""
    first, found, low = scratch.first, scratch.found, scratch.low
    found[root], scratch.visited[start], low[start] = start, root, start
    person, now, free = root, start, start + u64(1)
    link = u64(first[root])
    while True:
        if link:
            other, link = _follow(scratch, link)
            theirs = u64(first[other])
            if found[other]:
                low[now] = min(low[now], found[other])
            else:
                first[person] = link
                found[other], scratch.visited[free], scratch.parent[free], low[free] = free, other, now, free
                person, now, link = other, free, theirs
                free += u64(1)
        elif now == start:
            return free
        else:
            now = u64(scratch.parent[now])
            person = u64(scratch.visited[now])
            link = u64(first[person])


@inline
def _sum_up(scratch: Scratch, start: int, stop: int, severity: Scores) -> None:
    """Fill the sums of a component. Each person comes after their parent, so the last is done first."""
    low, sums = scratch.low, scratch.sums
    for time in range(start, stop):
        sums[time, _SIZE], sums[time, _SEVERITY] = 1.0, severity[scratch.visited[time]]
        sums[time, _CUT_SIZE], sums[time, _CUT_SEVERITY], sums[time, _CUT_HARM] = 0.0, 0.0, 0.0
    for back in range(u64(1), stop - start):
        child = stop - back
        parent = scratch.parent[child]
        size, load = sums[child, _SIZE], sums[child, _SEVERITY]
        is_cut = low[child] >= parent  # only the parent joins this branch to the rest
        low[parent] = min(low[parent], low[child])
        sums[parent, _SIZE] += size
        sums[parent, _SEVERITY] += load
        sums[parent, _CUT_SIZE] += is_cut * size
        sums[parent, _CUT_SEVERITY] += is_cut * load
        sums[parent, _CUT_HARM] += is_cut * size * load


@inline
def _value_unprotected(scratch: Scratch, severity: Scores, worth: Scores) -> float:
    """Add what protecting each would save, and return the world's harm."""
    sums = scratch.sums
    harm = 0.0
    stop = u64(1)
    for root in range(len(severity)):
        if not scratch.found[root]:
            start = stop
            stop = _search(scratch, u64(root), start)
            _sum_up(scratch, start, stop, severity)
            size, load = sums[start, _SIZE], sums[start, _SEVERITY]
            harm += size * load
            for time in range(start, stop):
                person = scratch.visited[time]
                rest = (size - 1 - sums[time, _CUT_SIZE]) * (
                    load - severity[person] - sums[time, _CUT_SEVERITY]
                )
                worth[person] += size * load - sums[time, _CUT_HARM] - rest
                scratch.low[time], scratch.parent[time] = start, _PROTECTED
    return harm


@inline
def _value_protected(scratch: Scratch, severity: Scores, worth: Scores) -> None:
    """Add what each saves by keeping their neighbours' components apart."""
    sums, counted_by = scratch.sums, scratch.parent
    for person in range(len(severity)):
        if scratch.found[person] == _PROTECTED:
            size = 1.0
            load = severity[person]
            apart = 0.0
            link = u64(scratch.first[person])
            while link:
                other, link = _follow(scratch, link)
                if scratch.found[other] == _PROTECTED:
                    continue
                root = scratch.low[scratch.found[other]]
                if counted_by[root] != person:
                    counted_by[root] = person
                    size, load = size + sums[root, _SIZE], load + sums[root, _SEVERITY]
                    apart += sums[root, _SIZE] * sums[root, _SEVERITY]
            worth[person] += size * load - apart


@kernel
def survey(
    contacts: Contacts,
    protection: Scores,
    key: np.uint64,
    first_world: int,
    scratch: Scratch,
    cases: NDArray[np.float64],
    worth: Scores,
) -> None:
    """Fill `cases` with the harm of each world for each possible first case, and add up everyone's worth."""
    for world in range(len(cases)):
        seed_stream(scratch.stream, key, first_world + world)
        unprotected = _draw(contacts, protection, scratch)
        cases[world] = _value_unprotected(scratch, contacts.severity, worth) / max(unprotected, 1)
        _value_protected(scratch, contacts.severity, worth)
