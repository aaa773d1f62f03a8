"""What the claims predict for the values that a case measured over many seeds."""

from dataclasses import dataclass

from .ledger import Entry, ratio
from .records import Claim


@dataclass(frozen=True)
class Prediction:
    value: float
    text: str
    command: str


Predictions = dict[str, dict[str, Prediction]]  # By case, then by quantity.


def quantity_of(claim: Claim) -> str:
    """The name of the claim's cost among the samples of a SeededCase."""
    return f"{claim.metric.split()[-1]} operations" if claim.sample == "operations" else claim.sample


def predictions(entries: list[Entry]) -> Predictions:
    """The predicted value for each case and quantity. If both a limit and a growth rate apply, the limit is used.

    A growth rate needs a constant factor. It is taken from the previous size of the sweep, because a constant fitted at
    the same size would merely repeat the measurement."""
    found: Predictions = {}
    evidence = [(entry.claim, item) for entry in entries for item in entry.evidence]
    for claim, item in sorted(evidence, key=lambda pair: pair[1].is_limit):
        constants: list[float | None] = [1] * len(item.points) if item.is_limit else [None, *map(ratio, item.points)]
        text = claim.prediction if item.is_limit else f"growing as {item.sweep.prediction}"
        for point, constant in zip(item.points, constants):
            if point.case and point.predicted is not None and constant is not None:
                prediction = Prediction(constant * point.predicted, text, claim.command)
                found.setdefault(point.case, {})[quantity_of(claim)] = prediction
    return found
