"""A problem over a series of runs: a row of panels for each phase, a line for each structure."""

from dataclasses import asdict
from functools import partial
from itertools import product

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..comparisons import grouped, position
from ..palette import Palette
from ..records import PHASES
from ..text import label, slug
from ..trends import MEASURES, Step
from .canvas import legend_key, panels
from .saving import Chart


def history_chart(problem: str, steps: list[Step], folders: list[str], palette: Palette) -> Chart:
    title = f"{label(problem)}: change since the start of each line"
    data = [dict(asdict(step), run=step.run + 1, stretch=step.stretch + 1, folder=folders[step.run]) for step in steps]
    return Chart(slug("history", problem), title, data, partial(_draw, title, steps, len(folders), palette))


def _draw(title: str, steps: list[Step], runs: int, palette: Palette) -> Figure:
    phases = sorted({step.phase for step in steps}, key=lambda phase: position(phase, PHASES))
    legend = [legend_key(label(name, 30), color=palette[name].colour, marker=palette[name].marker)
              for name in dict.fromkeys(step.structure for step in steps)]
    figure, grid = panels(title, len(phases), len(MEASURES), height=1.6, legend=legend)
    for axes, (phase, measure) in zip(grid, product(phases, MEASURES)):
        shown = [step for step in steps if (step.phase, step.measure) == (phase, measure)]
        for (structure, _), line in grouped(shown, lambda step: (step.structure, step.stretch)).items():
            look = palette[structure]
            axes.plot([step.run + 1 for step in line], [100 * (step.relative - 1) for step in line], color=look.colour,
                      marker=look.marker)
        low, high = axes.get_ylim()
        axes.set(title=label(phase), xlabel="run", ylabel=f"change in {measure} (%)", xlim=(0.7, runs + 0.3),
                 ylim=(min(low, -2), max(high, 2)))
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    return figure
