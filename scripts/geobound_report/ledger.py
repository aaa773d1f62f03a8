"""Joins each claim to its sweeps and their points. A sweep is a series of measurements in which n or k varies."""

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

    @property
    def constant(self) -> float | None:
        """The ratio of cost to prediction: at the largest size for a growth rate, and its maximum for a limit."""
        if self.sweep.form == "limit":
            return max((share for share in map(ratio, self.points) if share is not None), default=None)
        return None if self.is_limit else self.sweep.constant

    def curve(self, point: Point) -> float | None:
        """The value to draw at this point: the limit itself, or the predicted growth times the sweep's constant."""
        constant = 1 if self.is_limit else self.sweep.constant
        return None if constant is None or point.predicted is None else constant * point.predicted


def ratio(point: Point) -> float | None:
    return point.cost / point.predicted if point.cost is not None and point.predicted else None


@dataclass(frozen=True)
class Entry:
    claim: Claim
    evidence: list[Evidence]

    @property
    def decisive(self) -> Evidence | None:
        """The sweep that decided the claim's verdict. It is found by its name in the text of the claim's reason."""
        named = (item for item in self.evidence
                 if f" {item.sweep.workload}, over {item.sweep.variable}: " in f" {self.claim.reason}")
        return next(named, self.evidence[0] if self.evidence else None)


def ledger(results: Results) -> list[Entry]:
    """The claims in the campaign's order, but with unexpected verdicts first."""
    points = grouped(sorted(results.points, key=lambda at: at.x), lambda at: (at.claim, at.workload, at.variable))
    evidence = grouped(
        (Evidence(sweep, points.get((sweep.claim, sweep.workload, sweep.variable), [])) for sweep in results.sweeps),
        lambda item: item.sweep.claim,
    )
    claims = sorted(results.claims, key=lambda claim: not claim.is_unexpected or claim.verdict == "inconclusive")
    return [Entry(claim, evidence.get(claim.claim, [])) for claim in claims]
