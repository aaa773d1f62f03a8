"""Turns the outlines of a picture into strokes in the unit square."""

import itertools
import math

from ..records import Coordinates, Layer, Picture

Stroke = list[tuple[float, float]]  # A dot, if it is one point.

BEYOND = 4  # A coordinate well outside the unit square, to which unbounded lines and ranges are drawn.
WIDEST_LINEAR = 1e30  # Axes are logarithmic if, on each, the largest coordinate is over this many times the smallest.
MOST_SOLIDS = 30  # At most this many 3D boxes are drawn, since more would hide each other.
TURN, TILT = math.radians(30), math.radians(22)


def project(point: Coordinates) -> tuple[float, float]:
    """The unit cube, seen from the front right and a little above."""
    x, y, z = (coordinate - 0.5 for coordinate in point)
    depth = y * math.cos(TURN) - x * math.sin(TURN)
    across, up = x * math.cos(TURN) + y * math.sin(TURN), z * math.cos(TILT) + depth * math.sin(TILT)
    return 0.5 + across / 1.4, 0.5 + up / 1.4


def faces_the_viewer(stroke: Stroke) -> bool:
    return sum(ax * by - bx * ay for (ax, ay), (bx, by) in itertools.pairwise(stroke)) > 0


class Frame:
    """Maps a picture to the unit square. It shows the picture's view, or else all of its objects and cells."""

    def __init__(self, picture: Picture) -> None:
        points = picture.view or [point for layer in (picture.objects, picture.cells)
                                  for outline in layer.outlines for point in outline]
        self.extents = [(min(axis), max(axis)) for axis in zip(*points)] or [(0, 1)] * picture.objects.dimensions
        self.is_logarithmic = all(0 < lo < hi / WIDEST_LINEAR for lo, hi in self.extents)

    def _scaled(self, point: Coordinates) -> Coordinates:
        def place(x: float) -> float:
            # x is halved so that the difference of two huge coordinates cannot overflow.
            return math.log(max(x, math.ulp(0))) if self.is_logarithmic else x / 2

        shares = ((place(x) - place(lo)) / (place(hi) - place(lo)) if place(lo) < place(hi) else 0.5
                  for x, (lo, hi) in zip(point, self.extents))
        return tuple(min(max(share, -1e6), 1e6) for share in shares)

    def strokes(self, layer: Layer, are_queries: bool = False) -> list[Stroke]:
        """The layer's strokes. In one dimension, each object gets its own row, and queries are vertical lines."""
        strokes: list[Stroke] = []
        are_solids = (layer.glyph, layer.dimensions) == ("box", 3)
        for position, outline in enumerate(layer.outlines[:MOST_SOLIDS if are_solids else None]):
            points = list(map(self._scaled, outline))
            if layer.dimensions > 1:
                flat = project if layer.dimensions == 3 else (lambda point: (point[0], point[1]))
                strokes += [list(map(flat, path)) for path in _paths(layer.glyph, points)]
            elif are_queries:
                strokes += [[(x, -BEYOND), (x, BEYOND)] for x, in points]
            else:
                strokes.append([(x, (position + 0.5) / len(layer.outlines)) for x, in points])
        return strokes


def _paths(glyph: str, points: list[Coordinates]) -> list[list[Coordinates]]:
    if glyph == "ring":
        return [points + points[:1]]
    if glyph == "three-sided":
        return [[(-BEYOND, points[0][1]), *points, (-BEYOND, points[-1][1])]]
    if glyph == "lines":
        return [_whole_line(*pair) for pair in zip(points[::2], points[1::2])]
    if glyph == "box" and len(points) == 2:
        (x1, y1, *z1), (x2, y2, *z2) = points
        corners = [(x1, y1), (x2, y1), (x2, y2), (x1, y2), (x1, y1)]
        if not z1:
            return [list(corners)]
        rings: list[list[Coordinates]] = [[(*corner, *z) for corner in corners] for z in (z1, z2)]
        return [rings[0] + rings[1]] + [[rings[0][i], rings[1][i]] for i in (1, 2, 3)]
    return [points]


def _whole_line(first: Coordinates, second: Coordinates) -> list[Coordinates]:
    length = math.dist(first, second) or 1
    reach = BEYOND + math.hypot(*first)
    return [tuple(a + way * (b - a) / length for a, b in zip(first, second)) for way in (-reach, reach)]
