"""What each default gains from more threads, summed up over the seeds of a run."""

from dataclasses import dataclass
from statistics import median

from .comparisons import Contest, grouped, speed_ups
from .parallel_model import Construction, constructions
from .records import Measurement


@dataclass(frozen=True)
class ThreadGain:
    row: Measurement  # One of the rows on the most threads.
    factors: dict[str, list[float]]  # By phase, a speed-up for each seed. A one-shot `solve` stands under "build".
    construction: Construction | None

    def factor(self, phase: str) -> float | None:
        return median(self.factors[phase]) if phase in self.factors else None


def thread_gains(contests: list[Contest]) -> list[ThreadGain]:
    """A gain for each default and workload that ran with several thread counts. Queries count on OpenMP only."""
    gains = [gain for contest in contests for gain in speed_ups(contest)
             if gain.row.default and gain.row.threads > gain.base.threads and gain.row.runtime == "openmp"]
    found = []
    for same_input in grouped(gains, lambda gain: (gain.row.problem, gain.row.workload)).values():
        most = max(gain.row.threads for gain in same_input)
        rows = [gain for gain in same_input if gain.row.threads == most]
        by_phase = grouped(rows, lambda gain: "build" if gain.row.phase == "solve" else gain.row.phase)
        first = rows[0].row
        counted = constructions([Contest(first.problem, first.workload, None, None, [gain.row for gain in rows])])
        found.append(ThreadGain(first, {phase: [gain.factor for gain in each] for phase, each in by_phase.items()},
                                counted[0] if counted else None))
    return found
