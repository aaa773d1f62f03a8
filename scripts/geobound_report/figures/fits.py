"""The figure of `geobound fit`: for each series, the costs with their fitted curve, and the costs over several forms.

On log-log axes, n log n and n log² n look alike. Divided by the right form, the costs level off."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..palette import COLOURS, MARKERS
from ..text import compact, duration, label, number
from .canvas import GUIDE, LIMIT, legend_key, panels, size_axis, value_axis

Series = dict[str, Any]  # An element of the list that `fit --json` prints.
Form = tuple[float, int]  # The power, and the number of logs.


def form_text(form: Form, variable: str) -> str:
    power, logs = form
    root = {0.0: "", 0.5: f"√{variable}", 1.0: variable}.get(power, f"{variable}^{power:.3g}")
    factor = {0: "", 1: f"log {variable}"}.get(logs, f"log^{logs} {variable}")
    return label(f"{root} {factor}".strip() or "1")


def draw_fits(all_series: list[Series]) -> Figure:
    figure, axes = panels("Growth of the measured costs", len(all_series), 2, height=2.4)
    for row, series in enumerate(all_series):
        _draw_costs(axes[2 * row], series)
        _draw_ratios(axes[2 * row + 1], series)
    return figure


def _form(stored: dict[str, Any]) -> Form:
    return stored["power"], stored["logs"]


def _size_axis(axes: Axes, series: Series) -> None:
    size_axis(axes, series["variable"], [point["size"] for point in series["points"]])
    axes.set_xlabel(label(series["variable"]))


def _draw_costs(axes: Axes, series: Series) -> None:
    sizes, costs, least, most, fitted = (
        [point[key] for point in series["points"]] for key in ("size", "cost", "least", "most", "fitted"))
    axes.vlines(sizes, least, most, color=COLOURS[0], linewidth=1)
    axes.plot(sizes, costs, color=COLOURS[0], marker="o", linestyle="")
    axes.plot(sizes, fitted, color=GUIDE, linestyle="--", linewidth=1.2)
    best = form_text(_form(series["best"]), series["variable"])
    keys = [legend_key("measured", color=COLOURS[0], marker="o", linestyle=""),
            legend_key(f"{best}, with smaller terms", color=GUIDE, linestyle="--")]
    if spikes := [(point["size"], point["cost"]) for point in series["points"] if point["spike"]]:
        axes.plot(*zip(*spikes), color=LIMIT, marker="x", markersize=10, linestyle="")
        keys.append(legend_key("a spike, left out", color=LIMIT, marker="x", linestyle=""))
    _size_axis(axes, series)
    value_axis(axes, "y", least + most, duration if series["unit"] == "seconds" else _amount, headroom=0.25)
    axes.legend(handles=keys, loc="upper left", fontsize=8)
    verdict = f": O({label(series['bound'])}) is {series['verdict']}" if series["verdict"] else ""
    axes.set_title(label(series["name"], 40) + verdict)
    axes.set_ylabel(label(series["unit"], 32))


def _amount(value: float) -> str:
    return compact(value) if 0.001 <= value < 1e15 else f"{value:.1g}"


def _draw_ratios(axes: Axes, series: Series) -> None:
    """Shows the best form, its likeliest rivals, and the forms with one log more and one fewer."""
    power, logs = best = _form(series["best"])
    rivals = [_form(other) for other in series["not_excluded"]]
    forms = list(dict.fromkeys([best, *rivals[:2], (power, logs + 1), *([(power, logs - 1)] if logs else [])]))
    sizes, costs = zip(*((point["size"], point["cost"]) for point in series["points"] if not point["spike"]))
    keys, values = [], []
    for form, colour, marker in zip(forms, COLOURS, MARKERS):
        ratios = [cost / costs[-1] * (sizes[-1] / size) ** form[0] * math.log(sizes[-1], size) ** form[1]
                  for size, cost in zip(sizes, costs)]
        style = dict(color=colour, marker=marker, markersize=3, linewidth=2 if form == best else 1)
        axes.plot(sizes, ratios, **style)
        standing = "best" if form == best else "not excluded" if form in rivals else "excluded"
        keys.append(legend_key(f"{form_text(form, series['variable'])} ({standing})", **style))
        values += ratios
    _size_axis(axes, series)
    value_axis(axes, "y", values, number, log_from=3, headroom=0.25)
    axes.legend(handles=keys, loc="upper right", fontsize=8)
    axes.set_title("divided by the right form, the cost levels off")
    axes.set_ylabel("cost / form, 1 at the largest size")
