"""One colour and marker for each structure, the same in every figure and table."""

from dataclasses import dataclass

from .comparisons import grouped, position
from .records import KINDS, Results, without_settings

# Paul Tol's colour-blind-safe "muted" scheme and a grey, ordered so that the first few differ most.
COLOURS = ("#332288", "#CC6677", "#117733", "#88CCEE", "#999933", "#882255", "#44AA99", "#DDCC77", "#AA4499", "#666666")
# With 11 markers and 10 colours, the eleventh structure repeats the first colour but has a new marker.
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "<", ">", "p", "h")


@dataclass(frozen=True)
class Look:
    colour: str
    marker: str


Palette = dict[str, Look]


def palette(results: Results) -> Palette:
    """Greedy graph colouring: each structure takes the first look not taken by a structure of one of its problems.

    Variants of a structure that differ only in their settings share its colour, and differ in their markers."""
    rows = sorted(results.measurements, key=lambda row: (position(row.kind, KINDS), row.structure))
    entries = [(row.structure, row.problem) for row in rows] + [(row.structure, row.problem) for row in results.claims]
    problems: dict[str, set[str]] = {}
    for structure, problem in entries:
        problems.setdefault(without_settings(structure), set()).add(problem)
    slots: dict[str, int] = {}
    for structure in sorted(problems, key=lambda name: -len(problems[name])):
        taken = {slot for rival, slot in slots.items() if problems[rival] & problems[structure]}
        slots[structure] = next(slot for slot in range(len(slots) + 1) if slot not in taken)
    return {
        name: Look(COLOURS[slots[base] % len(COLOURS)], MARKERS[(slots[base] + turn) % len(MARKERS)])
        for base, names in grouped(sorted({*problems, *dict(entries)}), without_settings).items()
        for turn, name in enumerate(names)
    }
