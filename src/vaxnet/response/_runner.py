"""One thread's means to make runs."""

import numpy as np

from vaxnet.networks import Network
from vaxnet.response._durations import Floats
from vaxnet.response._kernel.courses import write_courses
from vaxnet.response._kernel.records import Records, dtype_of
from vaxnet.response._kernel.run import SUMMARY, run_outbreaks
from vaxnet.response._kernel.state import Course, Outbreak, Rules, new_outbreak
from vaxnet.response._model import Model

SPARE_EVENTS = 4096
_CHUNK_SIZE = 2**18  # in people and edges


def least_chunk(net: Network) -> int:
    """The runs that are worth handing to a thread."""
    return _CHUNK_SIZE // (net.n_nodes + len(net.indices))


class Runner:
    """One thread's outbreak, with a calendar that grows when a run needs more."""

    def __init__(
        self, net: Network, model: Model, rules: Rules, key: np.uint64, first_run: int, shares: bool = False
    ) -> None:
        """With `shares`, a run's draws are kept for the next call, whose `rules` may differ in policy."""
        self.shared_edges = len(net.indices) if shares else 0
        self.net = net
        self.rules = rules
        self.key = key
        self.first_run = first_run
        self.known_immune = net.positions(model.known_immune, "known_immune")
        self.outbreak = self._with_room(2 * net.n_nodes + SPARE_EVENTS)

    def _with_room(self, events: int) -> Outbreak:
        return new_outbreak(
            self.net.n_nodes, self.net.max_degree, self.known_immune, events, self.shared_edges
        )

    def fill(self, rows: Floats, start: int) -> None:
        """A row of SUMMARY for each run from `start` on."""
        done = 0
        while done < len(rows):
            done += run_outbreaks(
                self.rules, self.outbreak, self.key, self.first_run, start + done, rows[done:]
            )
            if done < len(rows):
                self.grow()

    def grow(self) -> None:
        self.outbreak = self._with_room(4 * len(self.outbreak.calendar.heap))

    def after(self, run: int) -> Outbreak:
        """Make this run, counted from the first, and give the state in which it ends."""
        self.fill(np.empty((1, len(SUMMARY))), run)
        return self.outbreak

    def courses(self, run: int) -> Records:
        """Of each case of the run."""
        courses = np.zeros(int(self.after(run).progress[0]["infections"]), dtype=dtype_of(Course))
        return courses[: write_courses(self.rules, self.outbreak, self.first_run + run, courses)]
