"""Small pictures of the workloads, and of structures as they were built."""

import math
from functools import partial

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from ..comparisons import grouped
from ..palette import Palette
from ..records import Picture
from ..text import label, slug
from .canvas import GUIDE, LIMIT, WIDTH, legend_key, panels
from .saving import Chart
from .strokes import Frame, Stroke, faces_the_viewer

WORKLOAD_COLUMNS = 6
BUILT_COLUMNS = 2


def _data(pictures: list[Picture]) -> list[dict[str, object]]:
    return [
        dict(picture=picture.name, layer=name, glyph=layer.glyph,
             coordinates=" ".join(repr(number) for point in outline for number in point))
        for picture in pictures
        for name, layer in (("objects", picture.objects), ("queries", picture.queries), ("cells", picture.cells))
        for outline in layer.outlines
    ]


def workload_charts(pictures: list[Picture]) -> list[Chart]:
    shown = (picture for picture in pictures if picture.subject == "workload" and picture.objects.outlines)
    return [Chart(slug("workloads", problem), f"The workloads of {problem}", _data(own), partial(_draw_workloads, own))
            for problem, own in grouped(shown, lambda picture: picture.problem).items()]


def built_chart(pictures: list[Picture], palette: Palette) -> Chart | None:
    shown = [picture for picture in pictures if picture.subject == "structure" and picture.cells.outlines]
    description = "; ".join(picture.caption for picture in shown)
    return Chart("built_structures", description, _data(shown), partial(_draw_built, shown, palette)) if shown else None


def _grid(
    title: str, pictures: list[Picture], columns: int, side: float, has_queries: bool
) -> tuple[Figure, list[Axes]]:
    keys = [legend_key("objects", color=GUIDE), legend_key("queries", color=LIMIT)] if has_queries else None
    figure, grid = panels(title, math.ceil(len(pictures) / columns), columns, height=side,
                          left=WIDTH / columns - side - 0.2, legend=keys, below=0.25)
    for spare in grid[len(pictures):]:
        spare.remove()
    return figure, grid


def _draw_workloads(pictures: list[Picture]) -> Figure:
    figure, grid = _grid(f"Workloads of {label(pictures[0].problem)}", pictures, WORKLOAD_COLUMNS, 1.45,
                         any(picture.queries.outlines for picture in pictures))
    for axes, picture in zip(grid, pictures):
        frame = Frame(picture)
        _draw_strokes(axes, frame.strokes(picture.objects), GUIDE, 0.5, 1.8)
        _draw_strokes(axes, frame.strokes(picture.queries, are_queries=True), LIMIT, 0.9, 4)
        _finish(axes, frame, label(picture.name, 20))
    return figure


def _draw_built(pictures: list[Picture], palette: Palette) -> Figure:
    figure, grid = _grid("Structures as they were built", pictures, BUILT_COLUMNS, 4.6, False)
    for axes, picture in zip(grid, pictures):
        frame = Frame(picture)
        colour = palette[picture.name].colour if picture.name in palette else GUIDE
        cells = frame.strokes(picture.cells)
        if picture.cells.dimensions == 3:
            cells = list(filter(faces_the_viewer, cells))
        are_many = len(picture.objects.outlines) > 20
        axes.add_collection(PolyCollection(cells, facecolors=colour + "22", edgecolors=colour, linewidths=1.1))
        _draw_strokes(axes, frame.strokes(picture.objects), "black", 0.3 if are_many else 2, 2)
        _finish(axes, frame, label(picture.caption, 64))
    return figure


def _draw_strokes(axes: Axes, strokes: list[Stroke], colour: str, width: float, dot_size: float) -> None:
    """Whatever is too small to see becomes a dot."""
    def is_dot(stroke: Stroke) -> bool:
        return all(math.dist(point, stroke[0]) < 0.008 for point in stroke)

    axes.add_collection(LineCollection([stroke for stroke in strokes if not is_dot(stroke)], colors=colour,
                                       linewidths=width), autolim=False)
    if dots := [stroke[0] for stroke in strokes if stroke and is_dot(stroke)]:
        axes.plot(*zip(*dots), linestyle="", marker="o", markersize=dot_size, markeredgewidth=0, color=colour)


def _finish(axes: Axes, frame: Frame, title: str) -> None:
    """Adds the border and the title. The coordinate ranges are written as text, since real axes are slow to draw."""
    ranges = [f"{name}: {lo:.2g} to {hi:.2g}" for name, (lo, hi) in zip("xyz", frame.extents)]
    across = "x and y, seen at an angle" if len(ranges) == 3 else ranges[0]
    up = "position in the input" if len(ranges) == 1 else ranges[-1]
    axes.set(xlim=(-0.03, 1.03), ylim=(-0.03, 1.03), title=title + (" (log)" if frame.is_logarithmic else ""))
    axes.set_axis_off()
    axes.plot([0, 1, 1, 0, 0], [0, 0, 1, 1, 0], color="#BBBBBB", linewidth=0.8, transform=axes.transAxes, clip_on=False)
    axes.annotate(across, (0.5, 0), (0, -3), "axes fraction", "offset points", ha="center", va="top", fontsize=7)
    axes.annotate(up, (0, 0.5), (-2, 0), "axes fraction", "offset points", ha="right", va="center", rotation=90,
                  fontsize=7)
