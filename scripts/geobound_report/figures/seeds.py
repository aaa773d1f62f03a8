"""The figure of a randomised structure on one input: how each measured value is distributed over the seeds."""

from collections import Counter
from functools import partial
from statistics import fmean

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..comparisons import grouped
from ..palette import Look, Palette
from ..predictions import Prediction, Predictions
from ..records import SeededCase, without_settings
from ..text import label, number, slug
from .canvas import GUIDE, LIMIT, legend_key, panels
from .saving import Chart

COLUMNS = 4
MOST_BINS = 24
LEAST_SEEDS = 8
# A prediction more than this many histogram widths away is shown as an arrow, so that the histogram stays readable.
FARTHEST = 5
MEAN = {"color": GUIDE, "linestyle": "--", "linewidth": 1}


def seed_charts(cases: list[SeededCase], predictions: Predictions, palette: Palette) -> list[Chart]:
    """Histograms for each structure and workload, at the largest n. A value that is equal for all seeds is left out."""
    charts = []
    cases = [case for case in cases if max(map(len, case.samples.values())) >= LEAST_SEEDS]
    sizes = Counter((case.problem, case.structure, case.workload) for case in cases)

    def sweep_of(case: SeededCase) -> tuple[str, str, str, bool]:
        is_over_n = sizes[case.problem, case.structure, case.workload] > 1
        return case.problem, case.structure if is_over_n else without_settings(case.structure), case.workload, is_over_n

    sweeps = grouped(cases, sweep_of)
    for series in sweeps.values():
        case = max(reversed(series), key=lambda each: each.n)
        varying = {name: values for name, values in case.samples.items() if len(set(values)) > 1}
        if not varying:
            continue
        predicted = predictions.get(case.case, {})
        title = f"{label(case.structure)} on {label(case.workload)}, n = {case.n:,}"
        data: list[dict[str, object]] = [
            dict(quantity=name, seed_index=index, value=value,
                 predicted=predicted[name].value if name in predicted else None)
            for name, values in varying.items() for index, value in enumerate(values)
        ]
        charts.append(Chart(slug("seeds", case.problem, case.structure, case.workload), f"{title}: values over seeds",
                            data, partial(_draw, title, varying, predicted, palette[case.structure]),
                            next((each.command for each in predicted.values()), "")))
    return charts


def _draw(title: str, samples: dict[str, list[float]], predicted: dict[str, Prediction], look: Look) -> Figure:
    seeds = max(map(len, samples.values()))
    keys = [legend_key("mean over the seeds", **MEAN), legend_key("predicted (an arrow if far off)", color=LIMIT)]
    figure, grid = panels(f"{title}, {seeds} seeds", -(-len(samples) // COLUMNS), COLUMNS, height=1.5, left=0.75,
                          legend=keys)
    for axes, (name, values) in zip(grid, samples.items()):
        _draw_histogram(axes, name, values, look)
        if name in predicted:
            _draw_prediction(axes, predicted[name])
    for axes in grid[len(samples):]:
        axes.set_axis_off()
    return figure


def _draw_prediction(axes: Axes, prediction: Prediction) -> None:
    low, high = axes.get_xlim()
    reach = FARTHEST * (high - low)
    axes.set_ylim(top=1.4 * axes.get_ylim()[1])
    if low - reach <= prediction.value <= high + reach:
        axes.axvline(prediction.value, ymax=0.78, color=LIMIT)
    else:
        side = int(prediction.value > high)
        axes.plot(side, 0.4, marker="<>"[side], color=LIMIT, transform=axes.transAxes, clip_on=False, zorder=4)
    axes.text(0.02, 1, f"{label(prediction.text, 36)}\n= {number(prediction.value)}", color=LIMIT, fontsize=7.5,
              va="top", transform=axes.transAxes)


def _draw_histogram(axes: Axes, name: str, values: list[float], look: Look) -> None:
    low, high = min(values), max(values)
    countable = high - low < 2 * MOST_BINS and all(value.is_integer() for value in values)
    bins = [low - 0.5 + step for step in range(int(high - low) + 2)] if countable else MOST_BINS
    axes.hist(values, bins=bins, color=look.colour, rwidth=0.9)
    axes.axvline(fmean(values), ymax=0.78, **MEAN)
    axes.xaxis.set_major_locator(MaxNLocator(3 if high < 1e5 else 2, integer=countable))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axes.yaxis.set_major_locator(MaxNLocator(3, integer=True))
    axes.set_title(label(name, 26))
    axes.set(xlabel=f"mean {number(fmean(values))}, worst {number(high)}", ylabel="seeds")
