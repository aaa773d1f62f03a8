"""Two costs that throughput does not show: the latency of a single query, and memory against query time."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..commands import bench_command
from ..comparisons import Contest, HeadToHead
from ..palette import Palette
from ..records import Measurement
from ..text import compact, duration, label, slug
from .canvas import contest_title, panels, value_axis
from .saving import Chart


def cost_chart(contest: Contest, match: HeadToHead, palette: Palette) -> Chart | None:
    """The figure of the first query phase with at least two ranked structures, or None if there is none."""
    races = [ranking.ranked for ranking in match.rankings if len(ranking.ranked) > 1 and ranking.ranked[0].is_batch]
    if not races:
        return None
    rows = races[0]
    data: list[dict[str, object]] = [
        dict(phase=row.phase, structure=row.structure, n=row.n, bytes_per_object=row.bytes_per_object, seconds=row.time,
             latency_p50=row.latency_p50, latency_p99=row.latency_p99)
        for row in rows
    ]
    title = contest_title(contest, f"n = {match.n:,}", label(rows[0].phase))
    return Chart(slug("costs", *contest.key), f"{title}: memory and latency", data,
                 partial(_draw, title, rows, palette), bench_command(contest, rows))


def _draw(title: str, rows: list[Measurement], palette: Palette) -> Figure:
    figure, (latency_axes, memory_axes) = panels(title, 1, 2, height=max(1.7, 0.22 * len(rows)), left=1.75)
    _draw_latency(latency_axes, rows, palette)
    for row in rows:
        look = palette[row.structure]
        memory_axes.plot([row.bytes_per_object], [row.time], color=look.colour, marker=look.marker, markersize=7)
    value_axis(memory_axes, "x", (row.bytes_per_object for row in rows), compact)
    value_axis(memory_axes, "y", (row.time for row in rows), duration)
    memory_axes.set(title="memory against time (markers as on the left)", xlabel="bytes an object",
                    ylabel="time per query")
    return figure


def _draw_latency(axes: Axes, rows: list[Measurement], palette: Palette) -> None:
    for place, row in enumerate(rows):
        look = palette[row.structure]
        axes.plot([row.latency_p50, row.latency_p99], [place, place], color=look.colour, marker="|", markersize=7)
        axes.plot([row.latency_p50], [place], color=look.colour, marker=look.marker, markersize=7)
    value_axis(axes, "x", (time for row in rows for time in (row.latency_p50, row.latency_p99)), duration)
    axes.set_yticks(range(len(rows)), [label(row.structure, 22) for row in rows])
    axes.set(ylim=(len(rows) - 0.4, -0.6), title="latency: median (marker) to 99th percentile",
             xlabel="time of one query alone")
