"""The speed-up that the work-span model gives each problem's default."""

from functools import partial

from matplotlib.figure import Figure

from ..palette import Palette
from ..parallel_model import MODEL_CORES, Construction
from ..text import compact, label
from .canvas import GUIDE, legend_key, panels
from .saving import Chart

MARKERS = dict(zip(MODEL_CORES, "o^sDP"))
TITLE = "A model, not a measurement: speed-up of the default constructions from counted work and span"


def model_chart(constructions: list[Construction], palette: Palette) -> Chart | None:
    defaults = [each for each in constructions if each.row.default]
    if not defaults:
        return None
    data: list[dict[str, object]] = [
        dict(problem=each.row.problem, structure=each.row.structure, n=each.row.n, work=each.work, span=each.span,
             cores=cores, model_speed_up=each.speed_up(cores))
        for each in defaults for cores in MODEL_CORES
    ]
    return Chart("model_defaults", TITLE, data, partial(_draw, defaults, palette))


def _draw(defaults: list[Construction], palette: Palette) -> Figure:
    keys = [legend_key(f"{cores} cores", color=GUIDE, marker=marker, linestyle="") for cores, marker in MARKERS.items()]
    figure, [axes] = panels(TITLE, 1, 1, height=0.2 * len(defaults) + 0.2, left=3.2, legend=keys, least_columns=1)
    for place, each in enumerate(defaults):
        colour = palette[each.row.structure].colour
        axes.plot([1, each.speed_up(MODEL_CORES[-1])], [place, place], color=colour, linewidth=0.8)
        for cores, marker in MARKERS.items():
            axes.plot(each.speed_up(cores), place, color=colour, marker=marker)
    names = [f"{label(each.row.problem, 14)}: {label(each.row.structure, 16)}, n = {compact(each.row.n)}"
             for each in defaults]
    axes.set_yticks(range(len(names)), names)
    axes.set(xscale="log", xlim=(0.95, 1.1 * MODEL_CORES[-1]), ylim=(len(names) - 0.4, -0.6),
             xlabel="modelled speed-up over one core (×)")
    ticks = [1, 2, 4, *MODEL_CORES]
    axes.set_xticks(ticks, map(str, ticks))
    axes.minorticks_off()
    return figure
