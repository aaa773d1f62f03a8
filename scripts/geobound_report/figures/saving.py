"""Draws figures in parallel and saves each as SVG, PDF and CSV."""

import csv
import os
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import repeat
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure

from .canvas import STYLE

PREFIXES = ("bars_", "built_", "claim_", "costs_", "model_", "orders_", "seeds_", "sizes_", "threads_", "workloads_")
SUFFIXES = (".svg", ".pdf", ".csv")


@dataclass(frozen=True)
class Chart:
    """A figure yet to be drawn. It is sent to a worker process, so `draw` must be picklable, which no lambda is."""

    name: str
    description: str
    data: list[dict[str, object]]
    draw: Callable[[], Figure]
    # The command that measures the data again, without --out. Empty if that takes the whole campaign.
    command: str = ""


def _inert(cell: object) -> object:
    """Puts an apostrophe before text that a spreadsheet would otherwise run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@")) else cell


@contextmanager
def styled() -> Iterator[None]:
    """Figures are drawn and saved within this."""
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        # The SVG keeps text as text, so the browser finds the glyphs that Matplotlib's font lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def _save(chart: Chart, folder: Path) -> None:
    with styled():
        figure = chart.draw()
        figure.savefig(folder / f"{chart.name}.svg", metadata={"Date": None})
        figure.savefig(folder / f"{chart.name}.pdf", metadata={"CreationDate": None})
    with (folder / f"{chart.name}.csv").open("w", newline="", encoding="utf-8") as file:
        table = csv.DictWriter(file, list(chart.data[0]))
        table.writeheader()
        table.writerows({name: _inert(cell) for name, cell in row.items()} for row in chart.data)


def save_charts(charts: list[Chart], folder: Path, prefixes: tuple[str, ...] = PREFIXES) -> None:
    """Saves the charts, and deletes any other figure whose name has one of the prefixes, as left by an older report."""
    folder.mkdir(exist_ok=True)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if charts:
        with ProcessPoolExecutor(min(cores, len(charts), 16)) as pool:
            list(pool.map(_save, charts, repeat(folder)))
    current = {chart.name for chart in charts}
    for path in folder.iterdir():
        if path.name.startswith(prefixes) and path.suffix in SUFFIXES and path.stem not in current:
            path.unlink()
