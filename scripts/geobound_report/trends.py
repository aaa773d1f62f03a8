"""How each structure's time, operations and bytes move over a series of runs."""

from dataclasses import dataclass, replace
from statistics import geometric_mean

from .comparisons import grouped
from .records import Measurement, Results

MEASURES = ("time", "operations", "bytes")


@dataclass(frozen=True)
class Step:
    problem: str
    structure: str
    phase: str
    measure: str
    run: int  # The position of the run in the series.
    stretch: int  # The run at which this point's line in the plot starts.
    relative: float  # The value divided by the value at the run `stretch`.


def machine_of(results: Results) -> str:
    return ", ".join(str(results.context.get(key, "unknown")) for key in ("cpu", "num_cpus", "simd"))


def _values(rows: list[Measurement], measure: str, machine: str) -> dict[tuple[str, str], float]:
    """The values by case and machine type. Counts are comparable between machines, so their type is left empty."""
    return {(row.case, row.machine or machine if measure == "time" else ""): value
            for row in rows if row.status == "ok" and (value := getattr(row, measure))}


def trends(runs: list[Results]) -> list[Step]:
    """A chained index: from run to run, a value changes by the geometric mean of its cases' ratios, new to old.

    Only cases in both runs count, so adding or removing a case does not move the line. If two runs have no case in
    common, a new line starts at 1."""
    steps = []
    previous: dict[tuple[str, ...], tuple[Step, dict[tuple[str, str], float]]] = {}
    for run, results in enumerate(runs):
        bench = (row for row in results.measurements if row.purpose != "claim")
        for key, rows in grouped(bench, lambda row: (row.problem, row.structure, row.phase)).items():
            for measure in MEASURES:
                values = _values(rows, measure, machine_of(results))
                if not values:
                    continue
                start = Step(*key, measure, run, run, 1)
                last, old = previous.get((*key, measure), (start, {}))
                ratios = [value / old[case] for case, value in values.items() if case in old]
                step = replace(last, run=run, relative=last.relative * geometric_mean(ratios)) if ratios else start
                steps.append(step)
                previous[(*key, measure)] = step, values
    return steps
