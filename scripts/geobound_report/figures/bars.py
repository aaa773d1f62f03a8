"""Head-to-head bars: a panel for each phase, fastest entry on top."""

import math
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..commands import bench_command
from ..comparisons import Contest, HeadToHead, Ranking
from ..palette import Palette
from ..text import counted, duration, label, slug, time_label
from .canvas import contest_title, panels, value_axis
from .saving import Chart

NAME_LIMIT = 26


def bar_chart(contest: Contest, match: HeadToHead, palette: Palette) -> Chart | None:
    rankings = [ranking for ranking in match.rankings if ranking.ranked]
    if not rankings:
        return None
    data: list[dict[str, object]] = [
        dict(phase=row.phase, structure=row.structure, kind=row.kind, n=row.n, threads=row.threads, seconds=row.time,
             seconds_min=row.time_min, seconds_max=row.time_max, ratio=ranking.ratio(row))
        for ranking in rankings for row in ranking.ranked
    ]
    title = contest_title(contest, f"n = {match.n:,}", counted(match.threads, "thread"))
    return Chart(slug("bars", *contest.key), title, data, partial(_draw, title, rankings, palette),
                 bench_command(contest, [row for ranking in rankings for row in ranking.ranked]))


def _draw(title: str, rankings: list[Ranking], palette: Palette) -> Figure:
    slots = max(len(ranking.ranked) for ranking in rankings)
    longest = max(len(label(row.structure, NAME_LIMIT)) for ranking in rankings for row in ranking.ranked)
    columns = len(rankings) if len(rankings) <= 3 and longest <= 20 else 2
    figure, axes = panels(title, math.ceil(len(rankings) / columns), columns, 0.26 * slots, left=0.25 + 0.07 * longest)
    for panel, ranking in zip(axes, rankings):
        _draw_phase(panel, ranking, slots, palette)
    for spare in axes[len(rankings):]:
        spare.remove()
    return figure


def _draw_phase(axes: Axes, ranking: Ranking, slots: int, palette: Palette) -> None:
    rows = ranking.ranked
    places = range(len(rows))
    times = [row.time or 0 for row in rows]
    lows = [row.time_min or time for row, time in zip(rows, times)]
    highs = [max(row.time_max or time, time) for row, time in zip(rows, times)]
    is_log = value_axis(axes, "x", lows + highs, duration, log_from=20, headroom=0.35)
    start = axes.get_xlim()[0]
    axes.barh(places, [time - start for time in times], 0.7, start, color=[palette[r.structure].colour for r in rows])
    for place, time, low, high in zip(places, times, lows, highs):
        if low < high:
            axes.plot([low, high], [place, place], color="black", linewidth=0.9, marker="|")
        axes.annotate(duration(time), (high, place), (4, 0), textcoords="offset points", va="center", fontsize=8)
    axes.set_yticks(places, [label(row.structure, NAME_LIMIT) for row in rows])
    axes.set_ylim(slots - 0.4, -0.6)
    axes.tick_params(axis="x", labelsize=8)
    axes.grid(False, axis="y")
    axes.set_title(label(ranking.phase))
    axes.set_xlabel(label(time_label(rows[0].timed_as)) + (" (log scale)" if is_log else ""))
