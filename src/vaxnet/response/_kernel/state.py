"""What the kernels share: the rules of a run, and the arrays that hold its state."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.jit import inline
from vaxnet.response._durations import Floats
from vaxnet.response._kernel.calendar import Calendar, new_calendar
from vaxnet.response._kernel.records import Records, Word, dtype_of, scattered

# Unsigned, so that numba compiles no test for negative indices.
People = NDArray[np.uint32]

NO_VACCINE, RING, GROUP, MASS, BEFOREHAND = range(5)
NOBODY = 2**32 - 1
NO_PEOPLE: People = np.empty(0, dtype=np.uint32)
EDGES_AT_ONCE = 16
MOST_NOTED = 256  # attempts, beyond which they are scheduled before the next event

# A person's flags.
KNOWN = 1  # to be immune; the only flag that outlasts a run
CLOSED = 2  # no attempt can infect them any more
CASE = 4
REPORTED = 8  # and counted towards the alarm
TRACED = 16  # their contacts have been
FOLLOWED = 32
OFFERED = 64
DOSED = 128
RINGED = 256  # every close contact has had an offer
EXPOSED = 512  # at day 0
ESCAPED = 1024  # attempts before today, as `Outbreak.escaped` counts them

STOPPED = -np.inf  # the recovery of an infection that a dose stopped

DURATIONS = ("incubation", "presymptomatic", "infectious", "report_delay", "trace_delay")


class Setting(Protocol):
    """One model. A duration is a factor on its row of `Rules.tables`, or is fixed if that row is negative."""

    rate: float
    infectiousness: float  # a case's factor on the rate, which is drawn like a duration
    asymptomatic: float
    asymptomatic_rate: float
    outside: float
    horizon: float
    found: float
    isolation: float
    traced: float
    efficacy: float
    efficacy_after: float
    delay: float
    window: float
    uptake: float
    gap: float  # the least time between two doses
    immune: float
    breakthrough_harm: float  # the factor on the harm of a case whose dose failed
    buckets_a_day: float
    incubation: float
    presymptomatic: float
    infectious: float
    report_delay: float
    trace_delay: float
    after: float  # from the alarm to a list's first offer
    oldest_traced: float  # days from its onset to today, beyond which a listed case is not traced
    incubation_table: int
    presymptomatic_table: int
    infectious_table: int
    report_delay_table: int
    trace_delay_table: int
    after_table: int
    infectiousness_table: int
    model: int  # its number, which is also its row of `Rules.immune_shares`
    alarm: int
    stock: int
    first_delivery: int  # its place in `Rules.deliveries`
    past_start: int  # its place in `Rules.past`
    past_cases: int  # 0 unless the run goes on from a fit
    ends_at_alarm: bool
    follow_up: bool
    leaky: bool
    after_tracing: bool
    delay_to_illness: bool
    stops_infections: bool  # whether a dose can, after they have begun


class Delivery(Protocol):
    day: float
    total: int  # the doses delivered up to and with this one


class Infection(Protocol):
    """Days from the start of the run. `ill` and `reported` are infinite if that never happens."""

    person: np.uint32
    source: np.uint32  # the infector's place in `Outbreak.infections`
    infected: float
    infectious: float
    ill: float
    reported: float
    recovered: float  # or STOPPED


class Course(Protocol):
    """A case, apart from any run. The fields are those of `Pasts`."""

    person: np.int32
    infector: np.int32  # −1 if unknown or from outside
    infected: float
    infectious: float
    ill: float
    recovered: float
    reported: float
    infectiousness: float
    shows: bool


class Clock(Protocol):
    """What a person's infection would be like, whenever it came. `wait` is infinite if they are not found."""

    incubation: float
    latency: float  # until they are infectious
    illness: float
    wait: float  # from illness to report
    shows: bool


class Attempt(Protocol):
    """The first along an edge, and its days from when the case is infectious."""

    contact: np.uint32
    wait: float


class Noted(Protocol):
    """An edge that may carry an attempt, which is not yet in the calendar."""

    edge: np.uint32  # or, once the run reads `Outbreak.clocks`, its place in `Outbreak.attempts`
    slot: np.uint32  # the case's place in `Outbreak.infections`


class Progress(Protocol):
    """How far a run has come."""

    key: Word
    touched: np.uint64
    infections: np.uint64
    offers: np.uint64
    served: np.uint64
    noted: np.uint64
    soonest_noted: float  # no noted attempt comes before this day
    reports: int
    doses: int
    delivery: int  # the one that the next dose comes from
    row: int  # of `Rules.lists`
    alarm: float
    next_dose: float
    horizon: float
    clocks_key: Word  # of the run whose `Outbreak.clocks` are drawn
    has_stopped: bool  # any infection, by a dose
    has_clocks: bool
    reads_clocks: bool


class Rules(NamedTuple):
    """Models and a policy, laid on a network."""

    indptr: People
    indices: People
    weights: Floats  # times the contact's susceptibility; empty if neither bears on infection
    susceptibility: Floats  # empty if none is given
    closeness: Floats  # the network's weights; empty unless a ring is cut by them
    min_weight: float
    settings: Records  # one for each model
    tables: Floats  # of durations
    deliveries: Records
    policy: int
    depth: int
    lists: People  # a row for each run, or one for all
    group_of: People
    group_starts: People
    members: People
    first_people: People
    random_people: int
    max_infections: int  # 0 for no limit
    severity: Floats  # empty if there is none
    categories: NDArray[np.int32]  # to count by; empty if there are none
    immune_categories: NDArray[np.int32]  # empty if all have the same chance of being immune
    immune_shares: Floats  # a row for each model, and a column for each of those
    past: Records  # the courses of all draws of a fit


class Outbreak(NamedTuple):
    """One thread's state. A run cleans up only what it touched."""

    progress: Records  # one
    flags: NDArray[np.uint16]
    touched: People
    infections: Records  # in order of time
    slots: People  # a person's place in `infections`
    offers: People  # the queue
    dose_days: Floats
    escaped: Floats  # the attempts that each person is expected to have met before today
    noted: Records
    contacts: People  # scratch, for those attempts
    days: Floats  # likewise
    counts: NDArray[np.int32]  # scratch, to find the peak
    calendar: Calendar
    clocks: Records  # everyone's, if several policies are to meet the same run; otherwise one, as scratch
    attempts: Records  # likewise
    attempt_starts: People  # where each person's are


BYTES_PER_PERSON = 128
SHARED_BYTES_PER_PERSON, SHARED_BYTES_PER_EDGE = 44, 16  # at most, for `clocks` and `attempts`


def new_outbreak(
    n: int, max_degree: int, known_immune: NDArray[np.int32], events: int, shared_edges: int
) -> Outbreak:
    """Fresh arrays. The system backs a page with memory only once a run touches it.

    `shared_edges` is the length of `Rules.indices` if policies are to share the draws of a run, or else 0.
    """
    flags = np.zeros(n, dtype=np.uint16)
    flags[known_immune] = KNOWN
    noted = MOST_NOTED + max_degree + EDGES_AT_ONCE
    return Outbreak(
        progress=np.zeros(5, dtype=dtype_of(Progress))[2:3],  # padded, so that threads share no cache line
        flags=flags,
        touched=np.empty(n + 1, dtype=np.uint32),
        infections=scattered(n, Infection),
        slots=np.empty(n, dtype=np.uint32),
        offers=np.empty(n + 1, dtype=np.uint32),
        dose_days=np.empty(n),
        escaped=np.empty(n),
        noted=np.empty(noted, dtype=dtype_of(Noted)),
        contacts=np.empty(noted, dtype=np.uint32),
        days=np.empty(noted),
        counts=np.empty(n + 8, dtype=np.int32),
        calendar=new_calendar(n, events),
        clocks=scattered(n + 1 if shared_edges else 1, Clock),
        attempts=scattered(shared_edges + 1, Attempt),
        attempt_starts=np.empty(n + 1 if shared_edges else 0, dtype=np.uint32),
    )


@inline
def mark(outbreak: Outbreak, person: int, flags: int) -> None:
    """Set flags, and list the person for cleaning up if these are their first."""
    progress = outbreak.progress[0]
    before = outbreak.flags[person]
    outbreak.touched[progress.touched] = person
    if before <= KNOWN:
        progress.touched += np.uint64(1)
    outbreak.flags[person] = before | flags
