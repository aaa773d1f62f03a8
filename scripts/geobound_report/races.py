"""Each default against its fastest rival, on every workload."""

from dataclasses import dataclass

from .comparisons import Contest, head_to_head
from .records import Measurement


@dataclass(frozen=True)
class Race:
    default: Measurement
    rival: Measurement

    @property
    def speed_up(self) -> float:
        assert self.rival.time and self.default.time
        return self.rival.time / self.default.time


def races(contests: list[Contest], rival_kinds: tuple[str, ...]) -> list[Race]:
    """A race for each ranked phase in which both the default and a rival of one of these kinds have a time."""
    found = []
    for contest in contests:
        for ranking in head_to_head(contest).rankings:
            default = next((row for row in ranking.ranked if row.default), None)
            rival = next((row for row in ranking.ranked if row.kind in rival_kinds and not row.default), None)
            if default and rival:
                found.append(Race(default, rival))
    return found
