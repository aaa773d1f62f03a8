"""Each default against its fastest rival, on every workload."""

from dataclasses import dataclass

from .break_even import repaying_queries_against_peers
from .comparisons import Contest, HeadToHead, head_to_head, ranked_at
from .records import Measurement


@dataclass(frozen=True)
class Race:
    default: Measurement
    rival: Measurement
    rival_latency: float | None  # The lowest among all rivals, which need not be that of the fastest in a batch.

    @property
    def speed_up(self) -> float:
        assert self.rival.time and self.default.time
        return self.rival.time / self.default.time

    @property
    def latency_speed_up(self) -> float | None:
        own = self.default.latency_p50
        return self.rival_latency / own if own and self.rival_latency else None


def _races_in(match: HeadToHead, rival_kinds: tuple[str, ...]) -> list[Race]:
    found = []
    for ranking in match.rankings:
        default = next((row for row in ranking.ranked if row.default), None)
        rivals = [row for row in ranking.ranked if row.kind in rival_kinds and not row.default]
        if default and rivals:
            latency = min((row.latency_p50 for row in rivals if row.latency_p50), default=None)
            found.append(Race(default, rivals[0], latency))
    return found


def races(contests: list[Contest], rival_kinds: tuple[str, ...]) -> list[Race]:
    """A race for each ranked phase in which both the default and a rival of one of these kinds have a time."""
    return [race for contest in contests for race in _races_in(head_to_head(contest), rival_kinds)]


@dataclass(frozen=True)
class Meeting:
    """All races of a default against the peers on one input."""

    by_phase: dict[str, Race]
    repaid_after: float | None  # Reporting queries, if a peer builds faster.
    against_baseline: Race | None  # The reporting race against the fastest baseline.

    @property
    def main(self) -> Race:
        """The race that stands for the input: listing the answers if that was timed."""
        return next(self.by_phase[phase] for phase in ("report", "solve", *self.by_phase) if phase in self.by_phase)


def _meeting_at(contest: Contest, n: int) -> Meeting | None:
    for threads in sorted({row.threads for row in contest.timed}):
        match = ranked_at(contest, n, threads)
        if against_peers := _races_in(match, ("peer",)):
            return Meeting(
                {race.default.phase: race for race in against_peers},
                repaying_queries_against_peers(match, against_peers[0].default.structure, "report"),
                next((race for race in _races_in(match, ("baseline",)) if race.default.phase == "report"), None))
    return None


def meetings(contests: list[Contest]) -> list[Meeting]:
    """A meeting for every size at which a default and a peer have a time, on the fewest threads that they share."""
    return [meeting for contest in contests for n in sorted({row.n for row in contest.timed})
            if (meeting := _meeting_at(contest, n))]
