"""The speed-up that counted work and span predict for a construction."""

from dataclasses import dataclass

from .comparisons import Contest, grouped
from .records import Measurement

MODEL_CORES = (8, 16, 32, 64, 128)


@dataclass(frozen=True)
class Construction:
    row: Measurement
    work: float
    span: float

    def speed_up(self, cores: int) -> float:
        """Brent's bound: a greedy schedule on p cores takes at most span + (work - span) / p steps."""
        return self.work / (self.span + (self.work - self.span) / cores)


def constructions(contests: list[Contest]) -> list[Construction]:
    """The work and span of each structure's build at its largest n, on the first workload that has that n."""
    counted = [
        Construction(row, row.operations, row.span) for contest in contests for row in contest.timed
        if row.phase in ("build", "solve") and row.kind != "baseline" and row.operations and row.span
    ]
    by_structure = grouped(counted, lambda each: (each.row.problem, each.row.structure))
    return [max(sizes, key=lambda each: each.row.n) for sizes in by_structure.values()]
