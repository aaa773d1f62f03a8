"""Joins each claim to its sweeps and their points."""

from dataclasses import dataclass

from .comparisons import grouped
from .records import Claim, Point, Results, Sweep


@dataclass(frozen=True)
class Evidence:
    sweep: Sweep
    points: list[Point]  # By increasing x.

    @property
    def is_limit(self) -> bool:
        return self.sweep.form in ("limit", "tail")

    def curve(self, point: Point) -> float | None:
        """The limit, or the prediction scaled to the measurements."""
        constant = 1 if self.is_limit else self.sweep.constant
        return None if constant is None or point.predicted is None else constant * point.predicted


def ratio(point: Point) -> float | None:
    return point.cost / point.predicted if point.cost is not None and point.predicted else None


@dataclass(frozen=True)
class Entry:
    claim: Claim
    evidence: list[Evidence]


def ledger(results: Results) -> list[Entry]:
    """The claims in the campaign's order, but with unexpected verdicts first."""
    points = grouped(sorted(results.points, key=lambda at: at.x), lambda at: (at.claim, at.workload, at.variable))
    evidence = grouped(
        (Evidence(sweep, points.get((sweep.claim, sweep.workload, sweep.variable), [])) for sweep in results.sweeps),
        lambda item: item.sweep.claim,
    )
    claims = sorted(results.claims, key=lambda claim: not claim.is_unexpected)
    return [Entry(claim, evidence.get(claim.claim, [])) for claim in claims]
