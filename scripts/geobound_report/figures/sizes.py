"""Time against n: a panel for each phase, a line for each structure."""

from functools import partial

from matplotlib.figure import Figure

from ..commands import bench_command
from ..comparisons import Contest, by_phase, grouped, size_series
from ..palette import Palette
from ..records import Measurement
from ..text import counted, duration, label, slug, time_label
from .canvas import contest_title, legend_key, panels, size_axis, value_axis
from .saving import Chart


def size_chart(contest: Contest, palette: Palette) -> Chart | None:
    rows = size_series(contest)
    if not rows:
        return None
    data: list[dict[str, object]] = [
        dict(phase=row.phase, structure=row.structure, n=row.n, threads=row.threads, seconds=row.time) for row in rows
    ]
    title = contest_title(contest, counted(rows[0].threads, "thread")) + ": time against n"
    return Chart(slug("sizes", *contest.key), title, data, partial(_draw, title, rows, palette),
                 bench_command(contest, rows))


def _draw(title: str, rows: list[Measurement], palette: Palette) -> Figure:
    phases = by_phase(rows)
    legend = [
        legend_key(label(name, 30), color=palette[name].colour, marker=palette[name].marker)
        for name in dict.fromkeys(row.structure for row in rows)
    ]
    figure, grid = panels(title, 1, len(phases), height=2.5, legend=legend)
    for axes, (phase, measured) in zip(grid, phases.items()):
        for structure, line in grouped(measured, lambda row: row.structure).items():
            look = palette[structure]
            axes.plot([row.n for row in line], [row.time for row in line], color=look.colour, marker=look.marker)
        size_axis(axes, "n", (row.n for row in measured))
        value_axis(axes, "y", (row.time for row in measured), duration, log_from=3)
        axes.set_title(label(phase))
        axes.set_ylabel(label(time_label(measured[0].timed_as)))
    return figure
