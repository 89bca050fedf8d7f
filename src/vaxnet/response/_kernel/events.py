"""An event's word: its kind, a detail, the person, and CLEAR. On one day, lower words come first."""

from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel.records import Word

# Kinds below REPORT are attempts. Their bits say what the attempt is already known to get past.
PAST_ISOLATION, PAST_LEAK = 1, 2
REPORT, TRACE, TRACE_AGAIN = 4, 5, 6
CLEAR = u64(1)  # marks an attempt that is sure to come before its source is isolated

MOST_PEOPLE = 2**30
_FIELD = u64(MOST_PEOPLE - 1)
# The sources of the attempts that come from no case.
OUTSIDE, FIRST_EXPOSURE = MOST_PEOPLE - 2, MOST_PEOPLE - 1


@inline
def event(kind: int, detail: int | Word, person: int) -> Word:
    """The detail is the source's infection for an attempt, and otherwise random, to settle ties fairly."""
    return u64(kind) << u64(61) | (u64(detail) & _FIELD) << u64(31) | u64(person) << u64(1)


@inline
def parts(word: Word) -> tuple[int, int, int]:
    """The kind, the detail and the person."""
    return word >> u64(61), (word >> u64(31)) & _FIELD, (word >> u64(1)) & _FIELD
