"""A claim's figure: for each sweep, the cost against the prediction, their ratio, and the time."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..ledger import Entry, Evidence, ratio
from ..palette import Look, Palette
from ..records import Claim
from ..text import compact, duration, label, number, slug
from .canvas import GUIDE, LIMIT, legend_key, panels, size_axis, value_axis
from .saving import Chart
from .tails import draw_tails


def claim_chart(entry: Entry, palette: Palette) -> Chart | None:
    claim = entry.claim
    evidence = [item for item in entry.evidence if item.points]
    if not evidence:
        return None
    data: list[dict[str, object]] = [
        dict(workload=point.workload, variable=point.variable, x=point.x, cost=point.cost, predicted=point.predicted,
             curve=item.curve(point), ratio=ratio(point), seconds=point.seconds)
        for item in evidence for point in item.points
    ]
    description = f"{claim.claim}: measured {claim.metric} against {claim.prediction}"
    return Chart(slug("claim", claim.claim), description, data,
                 partial(_draw, claim, evidence, palette[claim.structure]), claim.command)


def _draw(claim: Claim, evidence: list[Evidence], look: Look) -> Figure:
    control = " (a control, false on purpose)" if claim.is_control else ""
    title = f"{label(claim.claim)}: {label(claim.verdict)}{control}"
    if evidence[0].sweep.form == "tail":
        return draw_tails(title, claim, evidence, look)
    figure, axes = panels(title, len(evidence), 3, height=1.9)
    for row, item in enumerate(evidence):
        cost_axes, ratio_axes, time_axes = axes[3 * row:3 * row + 3]
        _draw_cost(cost_axes, claim, item, look)
        _draw_ratio(ratio_axes, item, look)
        _draw_time(time_axes, item, look)
    return figure


def _draw_measured(axes: Axes, item: Evidence, values: list[float | None], look: Look) -> None:
    sizes = [point.x for point in item.points]
    axes.plot(sizes, values, color=look.colour, marker=look.marker, clip_on=False, zorder=3)
    size_axis(axes, item.sweep.variable, sizes)


def _draw_prediction(axes: Axes, item: Evidence, curve: list[float | None]) -> dict[str, str]:
    """Draws the curve and returns its style. Set the y axis first: the area above a limit is shaded up to its top."""
    style = {"color": LIMIT, "linestyle": "-"} if item.is_limit else {"color": GUIDE, "linestyle": "--"}
    known = [(point.x, value) for point, value in zip(item.points, curve) if value is not None]
    if known:
        sizes, values = zip(*known)
        axes.plot(sizes, values, linewidth=1.2, marker="_" if len(known) == 1 else "", markersize=20, zorder=4, **style)
        if item.is_limit:
            axes.fill_between(sizes, values, axes.get_ylim()[1], color=LIMIT, alpha=0.08, linewidth=0)
    return style


def _draw_cost(axes: Axes, claim: Claim, item: Evidence, look: Look) -> None:
    sweep = item.sweep
    costs = [point.cost for point in item.points]
    curve = [item.curve(point) for point in item.points]
    _draw_measured(axes, item, costs, look)
    value_axis(axes, "y", costs + curve, compact, headroom=0.35)
    style = _draw_prediction(axes, item, curve)
    keys = [legend_key("measured", color=look.colour, marker=look.marker)]
    prediction = label(sweep.prediction, 28)
    if item.is_limit:
        keys.append(legend_key(f"limit: {prediction}", **style))
    elif sweep.constant is not None:
        keys.append(legend_key(f"{number(sweep.constant)} × ({prediction})", **style))
    axes.legend(handles=keys, loc="upper left", fontsize=8, borderaxespad=0.1, labelspacing=0.2)
    axes.set_title(f"{label(sweep.workload, 26)}, {label(sweep.variable)}-sweep: {label(sweep.verdict)}")
    axes.set_ylabel(label(claim.metric, 32))


def _draw_ratio(axes: Axes, item: Evidence, look: Look) -> None:
    ratios = [ratio(point) for point in item.points]
    level = 1 if item.is_limit else item.sweep.constant
    _draw_measured(axes, item, ratios, look)
    value_axis(axes, "y", ratios + [level], compact, log_from=30, headroom=0.2)
    _draw_prediction(axes, item, [level] * len(ratios))
    axes.set_title("ratio: must not exceed 1" if item.is_limit else "ratio: must stay bounded")
    axes.set_ylabel("cost / limit" if item.is_limit else "cost / predicted")


def _draw_time(axes: Axes, item: Evidence, look: Look) -> None:
    times = [point.seconds for point in item.points]
    if all(time is None for time in times):
        axes.set_axis_off()
        axes.text(0.5, 0.5, "not timed", color=GUIDE, ha="center", transform=axes.transAxes)
        return
    _draw_measured(axes, item, times, look)
    value_axis(axes, "y", times, duration)
    axes.set_title("time of one build, query or solve")
    axes.set_ylabel("wall time")
