"""The style, layout and axes that all figures share.

Margins are fixed and labels are plain text: automatic layout and mathtext would take most of the drawing time.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from ..comparisons import Contest
from ..text import compact, label, power_of_two

WIDTH = 11.5  # Inches, like every length here.
TITLE_HEIGHT = 0.35
LEGEND_COLUMNS = 4
LEGEND_ROW_HEIGHT = 0.22
GUIDE = "#444444"
LIMIT = "#CC3311"

STYLE = {
    "text.parse_math": False,  # A workload may hold dollar signs.
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "xtick.bottom": False,  # The grid marks the same places.
    "ytick.left": False,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "grid.color": "#E6E6E6",
    "lines.markersize": 5,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "geobound",  # Fixes the SVG's ids, so that the same results give the same bytes.
}


def contest_title(contest: Contest, *details: str) -> str:
    return ", ".join([f"{label(contest.problem)} on {label(contest.workload)}", *contest.parameters, *details])


def panels(
    title: str, rows: int, columns: int, height: float, left: float = 0.85, legend: list[Line2D] | None = None,
    least_columns: int = 2, below: float = 0.55,
) -> tuple[Figure, list[Axes]]:
    """A figure with a title and a grid of axes, in reading order.

    Each panel is `height` inches tall, and has a margin of `left` inches for its labels."""
    above, right = 0.35, 0.2
    legend_height = LEGEND_ROW_HEIGHT * math.ceil(len(legend) / LEGEND_COLUMNS) + 0.1 if legend else 0
    cell_width, cell_height = WIDTH / max(columns, least_columns), above + height + below
    total = TITLE_HEIGHT + rows * cell_height + legend_height
    figure = Figure(figsize=(WIDTH, total))
    figure.text(0.1 / WIDTH, 1 - 0.1 / total, title, va="top", fontsize=10.5, fontweight="bold")
    if legend:
        figure.legend(handles=legend, loc="lower left", ncols=LEGEND_COLUMNS, handlelength=3)
    width = cell_width - left - right
    grid = [
        figure.add_axes((
            (column * cell_width + left) / WIDTH,
            (legend_height + (rows - 1 - row) * cell_height + below) / total,
            width / WIDTH,
            height / total,
        ))
        for row in range(rows) for column in range(columns)
    ]
    for axes in grid:
        axes.xaxis.set_label_coords(0.5, -0.25 / height)
        axes.yaxis.set_label_coords(-0.58 / width, 0.5)
    return figure, grid


def legend_key(name: str, **style: Any) -> Line2D:
    # Matplotlib hides a label that starts with an underscore.
    return Line2D([], [], label=f" {name}", **style)


def _set_ticks(axis: Any, ticks: list[float], most: int, show: Callable[[float], str]) -> None:
    axis.set_ticks(ticks[::math.ceil(len(ticks) / most)])
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: show(value)))


def value_axis(
    axes: Axes, name: str, values: Iterable[float | None], show: Callable[[float], str],
    log_from: float = 8, headroom: float = 0.08,
) -> bool:
    """Sets the scale and ticks of the axis "x" or "y", and returns whether the scale is logarithmic.

    It is if the values are positive and span a factor of `log_from`. Otherwise it is linear, and includes zero."""
    known = [value for value in values if value is not None]
    low, high = min(known, default=0), max(known, default=0)
    axis = getattr(axes, f"{name}axis")
    if low <= 0 or high < log_from * low:
        axes.set(**{f"{name}lim": (min(low, 0), (high if high > 0 else 1) * (1 + headroom))})
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(FuncFormatter(lambda value, _: show(value) if value else "0"))
        return False
    low /= 2
    high *= (high / low) ** headroom
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    steps = (1,) if high > 300 * low else (1, 3) if high > 30 * low else (1, 2, 5)
    ticks = [step * 10.0**decade for decade in decades for step in steps]
    axes.set(**{f"{name}scale": "log"})
    _set_ticks(axis, [tick for tick in ticks if low <= tick <= high], 4 if name == "x" else 7, show)
    axes.set(**{f"{name}lim": (low, high)})
    return True


def size_axis(axes: Axes, variable: str, sizes: Iterable[float]) -> None:
    """A logarithmic x axis for n or k, ticked where measurements were made."""
    ticks = sorted(set(sizes))
    if ticks[0] > 0:
        axes.set_xscale("log")
    else:
        axes.set_xscale("symlog", linthresh=1, linscale=0.5)
    place = axes.xaxis.get_transform().transform(ticks)
    apart = [0]
    for index in range(1, len(ticks)):
        if place[index] - place[apart[-1]] >= (place[-1] - place[0]) / 6.5:
            apart.append(index)
    doubling = ticks[0] > 0 and ticks[-1] >= 1024 and all(math.log2(tick).is_integer() for tick in ticks)
    _set_ticks(axes.xaxis, [ticks[index] for index in apart], len(apart), power_of_two if doubling else compact)
    axes.set_xlabel({"n": "n (objects)", "k": "k (mean output size)"}.get(variable, label(variable)))
