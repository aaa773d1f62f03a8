"""Speed-up against threads: a panel for each phase, a line for each structure and runtime."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..commands import bench_command
from ..comparisons import Contest, SpeedUp, by_phase, grouped, speed_ups
from ..palette import Palette
from ..text import RUNTIME_NAMES, compact, counted, label, slug
from .canvas import GUIDE, contest_title, legend_key, panels
from .saving import Chart

IDEAL = {"color": "#999999", "linestyle": ":", "linewidth": 1.5}


def thread_chart(contest: Contest, palette: Palette) -> Chart | None:
    points = speed_ups(contest)
    if not points:
        return None
    data: list[dict[str, object]] = [
        dict(phase=at.row.phase, structure=at.row.structure, runtime=at.row.scheduler, n=at.row.n,
             threads=at.row.threads, seconds=at.row.time, base_threads=at.base.threads, speed_up=at.factor)
        for at in points
    ]
    sizes = " or ".join(f"{n:,}" for n in sorted({at.row.n for at in points}))
    title = contest_title(contest, f"n = {sizes}") + ": speed-up"
    return Chart(slug("threads", *contest.key), title, data, partial(_draw, title, points, palette),
                 bench_command(contest, [at.row for at in points]))


def _runtime_style(runtime: str) -> dict[str, str]:
    return {"linestyle": "--", "markerfacecolor": "white"} if runtime == "tbb" else {"linestyle": "-"}


def _draw(title: str, points: list[SpeedUp], palette: Palette) -> Figure:
    mixed_sizes = len({at.row.n for at in points}) > 1
    legend = []
    for name, own in grouped(points, lambda at: at.row.structure).items():
        sizes = f", n = {'/'.join(map(compact, sorted({at.row.n for at in own})))}" if mixed_sizes else ""
        look = palette[name]
        legend.append(legend_key(label(name, 24) + sizes, color=look.colour, marker=look.marker, linestyle=""))
    for runtime in sorted({at.row.scheduler for at in points}):
        name = label(RUNTIME_NAMES.get(runtime, runtime))
        legend.append(legend_key(name, color=GUIDE, marker="o", **_runtime_style(runtime)))
    legend.append(legend_key("ideal", **IDEAL))

    phases = by_phase(at.row for at in points)
    figure, grid = panels(title, 1, len(phases), height=2.5, legend=legend)
    for axes, phase in zip(grid, phases):
        _draw_phase(axes, [at for at in points if at.row.phase == phase], palette)
        axes.set_title(label(phase))
    return figure


def _draw_phase(axes: Axes, points: list[SpeedUp], palette: Palette) -> None:
    threads = sorted({at.row.threads for at in points})
    bases = sorted({at.base.threads for at in points})
    for base in bases:
        axes.plot([base, threads[-1]], [1, threads[-1] / max(base, 1)], **IDEAL)
    for (structure, runtime), line in grouped(points, lambda at: (at.row.structure, at.row.scheduler)).items():
        look = palette[structure]
        axes.plot([at.row.threads for at in line], [at.factor for at in line],
                  color=look.colour, marker=look.marker, **_runtime_style(runtime))
    ticks = threads[:1]
    for count in threads[1:]:
        if count - ticks[-1] >= (threads[-1] - threads[0]) / 12:
            ticks.append(count)
    axes.set_xticks(ticks)
    axes.set_ylim(bottom=0)
    axes.set_xlabel("threads")
    axes.set_ylabel(f"speed-up over {counted(bases[0], 'thread') if len(bases) == 1 else 'fewest threads'} (×)")
