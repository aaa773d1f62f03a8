"""The figure of a randomised structure on one input: how each measured value is distributed over the seeds."""

from functools import partial
from statistics import fmean

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..comparisons import grouped
from ..palette import Look, Palette
from ..records import SeededCase
from ..text import label, number, slug
from .canvas import GUIDE, panels
from .saving import Chart

COLUMNS = 4
MOST_BINS = 24


def seed_charts(cases: list[SeededCase], palette: Palette) -> list[Chart]:
    """One for each structure and workload, at the largest n. A value that no seed changes is left out."""
    charts = []
    for series in grouped(cases, lambda case: (case.problem, case.structure, case.workload)).values():
        case = max(series, key=lambda each: each.n)
        varying = {name: values for name, values in case.samples.items() if len(set(values)) > 1}
        if not varying:
            continue
        title = f"{label(case.structure)} on {label(case.workload)}, n = {case.n:,}"
        data: list[dict[str, object]] = [dict(quantity=name, seed_index=index, value=value)
                                         for name, values in varying.items() for index, value in enumerate(values)]
        charts.append(Chart(slug("seeds", case.problem, case.structure, case.workload), f"{title}: values over seeds",
                            data, partial(_draw, title, varying, palette[case.structure])))
    return charts


def _draw(title: str, samples: dict[str, list[float]], look: Look) -> Figure:
    seeds = max(map(len, samples.values()))
    figure, grid = panels(f"{title}, {seeds} seeds", -(-len(samples) // COLUMNS), COLUMNS, height=1.3, left=0.75)
    for axes, (name, values) in zip(grid, samples.items()):
        _draw_histogram(axes, name, values, look)
    for axes in grid[len(samples):]:
        axes.set_axis_off()
    return figure


def _draw_histogram(axes: Axes, name: str, values: list[float], look: Look) -> None:
    low, high = min(values), max(values)
    countable = high - low < 2 * MOST_BINS and all(value.is_integer() for value in values)
    bins = [low - 0.5 + step for step in range(int(high - low) + 2)] if countable else MOST_BINS
    axes.hist(values, bins=bins, color=look.colour, rwidth=0.9)
    axes.axvline(fmean(values), color=GUIDE, linestyle="--", linewidth=1)
    axes.xaxis.set_major_locator(MaxNLocator(3 if high < 1e5 else 2, integer=countable))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axes.yaxis.set_major_locator(MaxNLocator(3, integer=True))
    axes.set_title(label(name, 26))
    axes.set(xlabel=f"mean {number(fmean(values))}, worst {number(high)}", ylabel="seeds")
