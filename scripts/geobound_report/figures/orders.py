"""Shows what shuffling gains: an unshuffled control beside the randomised structures, on the same input."""

from functools import partial
from statistics import fmean

from matplotlib.figure import Figure

from ..comparisons import grouped
from ..ledger import Entry
from ..palette import Palette
from ..predictions import quantity_of
from ..records import Claim, SeededCase
from ..text import compact, label, slug
from .canvas import legend_key, panels, size_axis, value_axis
from .saving import Chart


def order_charts(entries: list[Entry], cases: list[SeededCase], palette: Palette) -> list[Chart]:
    controls = grouped(((entry.claim, item.sweep) for entry in entries for item in entry.evidence
                        if entry.claim.is_control and not item.is_limit),
                       lambda pair: (pair[0].problem, pair[1].workload))
    charts = []
    for (problem, workload), rows in controls.items():
        rivals = sorted((case for case in cases if (case.problem, case.workload) == (problem, workload)),
                        key=lambda case: case.n)
        shown = {claim: own for claim, _ in rows
                 if (own := [case for case in rivals if quantity_of(claim) in case.samples])}
        if len({case.structure for own in shown.values() for case in own}) < 2:
            continue
        data: list[dict[str, object]] = [
            dict(quantity=claim.metric, structure=case.structure, n=case.n, mean=fmean(values), least=min(values),
                 most=max(values))
            for claim, own in shown.items() for case in own for values in [case.samples[quantity_of(claim)]]
        ]
        title = f"{label(problem)} on {label(workload)}: shuffled against adversarial order"
        charts.append(Chart(slug("orders", problem, workload), title, data, partial(_draw, title, shown, palette)))
    return charts


def _draw(title: str, shown: dict[Claim, list[SeededCase]], palette: Palette) -> Figure:
    names = dict.fromkeys(case.structure for cases in shown.values() for case in cases)
    keys = [legend_key(label(name, 30), color=palette[name].colour, marker=palette[name].marker) for name in names]
    figure, grid = panels(title, 1, len(shown), height=2.3, legend=keys)
    for axes, (claim, cases) in zip(grid, shown.items()):
        quantity = quantity_of(claim)
        for structure, line in grouped(cases, lambda case: case.structure).items():
            look = palette[structure]
            sizes, samples = [case.n for case in line], [case.samples[quantity] for case in line]
            axes.plot(sizes, list(map(fmean, samples)), color=look.colour, marker=look.marker)
            axes.fill_between(sizes, [min(values) for values in samples], [max(values) for values in samples],
                              color=look.colour, alpha=0.2, linewidth=0)
        size_axis(axes, "n", (case.n for case in cases))
        value_axis(axes, "y", (value for case in cases for value in case.samples[quantity]), compact)
        axes.set(title="mean and range over the seeds", ylabel=label(claim.metric, 30))
    return figure
