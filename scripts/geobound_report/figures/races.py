"""Wins and losses at a glance: a row for each problem, a dot for each workload."""

from functools import partial

from matplotlib.figure import Figure

from ..comparisons import grouped
from ..races import Race
from ..text import label, number
from .canvas import GUIDE, LIMIT, panels, value_axis
from .saving import Chart

TITLE = "Our defaults against the fastest peer library: a dot for each workload"
PANELS = {"Report, or the whole solve": ("report", "solve"), "Count": ("count",), "Build": ("build",)}
WIN = "#0077BB"


def race_chart(races: list[Race]) -> Chart | None:
    data: list[dict[str, object]] = [
        dict(problem=race.default.problem, workload=race.default.workload, n=race.default.n, phase=race.default.phase,
             peer=race.rival.structure, speed_up=race.speed_up)
        for race in races
    ]
    return Chart("races", TITLE, data, partial(_draw, races)) if races else None


def _draw(races: list[Race]) -> Figure:
    problems = list(grouped(races, lambda race: race.default.problem))
    figure, grid = panels(TITLE, 1, len(PANELS), 0.2 * len(problems) + 0.2, left=1.1)
    for axes, (title, phases) in zip(grid, PANELS.items()):
        shown = [race for race in races if race.default.phase in phases]
        factors = [race.speed_up for race in shown]
        value_axis(axes, "x", [0.5, 2, *factors], lambda factor: f"{number(factor)}×", log_from=1)
        axes.axvline(1, color=GUIDE, linewidth=1)
        axes.scatter(factors, [problems.index(race.default.problem) for race in shown], s=22, alpha=0.7, linewidths=0,
                     color=[WIN if factor >= 1 else LIMIT for factor in factors])
        axes.set_yticks(range(len(problems)), [label(problem, 16) for problem in problems])
        axes.set_ylim(len(problems) - 0.4, -0.6)
        axes.set_title(title)
        axes.set_xlabel("the peer's time over ours (log scale)")
    return figure
