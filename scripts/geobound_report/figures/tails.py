"""A tail claim's figure: the empirical survival function (the share of seeds above each threshold) and its bound."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from ..ledger import Evidence
from ..palette import Look
from ..records import Claim
from ..text import label
from .canvas import LIMIT, legend_key, panels

COLUMNS = 3


def draw_tails(title: str, claim: Claim, evidence: list[Evidence], look: Look) -> Figure:
    keys = [legend_key("measured, at the largest n", color=look.colour),
            legend_key(f"bound: {label(claim.prediction, 60)}", color=LIMIT)]
    columns = min(COLUMNS, len(evidence))
    figure, grid = panels(title, -(-len(evidence) // columns), columns, height=2.2, legend=keys)
    for axes, item in zip(grid, evidence):
        _draw_tail(axes, item, look)
    for axes in grid[len(evidence):]:
        axes.set_axis_off()
    return figure


def _draw_tail(axes: Axes, item: Evidence, look: Look) -> None:
    floor = min((point.cost for point in item.points if point.cost), default=1.0) / 10
    floor = min(floor, 0.01)
    thresholds = [point.x for point in item.points]
    axes.plot(thresholds, [point.predicted or 0 for point in item.points], color=LIMIT, linewidth=1.2)
    # Zero cannot be shown on a logarithmic axis, so it is drawn below the lower edge.
    axes.step(thresholds, [max(point.cost or 0, floor / 2) for point in item.points], where="post", color=look.colour)
    axes.set(yscale="log", ylim=(floor, 1.5), xlim=(0, 1.03 * thresholds[-1]), xlabel="λ", ylabel="probability")
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set_title(f"{label(item.sweep.workload, 26)}: {label(item.sweep.verdict)}")
