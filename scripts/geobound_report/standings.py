"""The head-to-head tables, one for each phase. A column that would be empty in every row is left out."""

import math
import sys
from dataclasses import dataclass

from .break_even import Crossover, overtaking_size, repaying_queries, repaying_queries_against_peers
from .comparisons import Contest, HeadToHead, Ranking, size_series
from .records import Measurement
from .text import NOT_MEASURED, duration, memory, number, percent, queries_to_repay, time_label

NEVER = sys.float_info.max  # Sorts after every number.


@dataclass(frozen=True)
class Cell:
    value: float | None  # The key by which the column is sorted.
    text: str = NOT_MEASURED


@dataclass(frozen=True)
class Standings:
    phase: str
    headings: list[str]
    ranked: list[tuple[Measurement, list[Cell]]]
    unranked: list[Measurement]


def _crossover_cell(crossover: Crossover | None) -> Cell:
    if crossover is None:
        return Cell(None)
    shown = float(f"{crossover.n:.2g}") if crossover.relation == "≈" else crossover.n
    return Cell(NEVER if crossover.relation == ">" else crossover.n, f"{crossover.relation} {number(shown)}")


def _repayment_cell(queries: float | None) -> Cell:
    return Cell(NEVER if queries == math.inf else queries, queries_to_repay(queries))


def _cells(row: Measurement, ranking: Ranking, match: HeadToHead, series: list[Measurement]) -> dict[str, Cell]:
    cells = {time_label(row.timed_as).capitalize(): Cell(row.time, duration(row.time))}
    for heading, value, show in (
        ("× fastest", ranking.ratio(row), number), ("Spread", row.spread, percent),
        ("Latency p50", row.latency_p50, duration), ("Latency p99", row.latency_p99, duration),
        ("Mean k" if row.is_batch else "k", row.k, number), ("Operations", row.operations, number),
        ("Checked", row.checked, number),
    ):
        cells[heading] = Cell(value, show(value))
    if not row.is_batch or match.rankings[0] is ranking:
        cells["Bytes / object"] = Cell(row.bytes_per_object, number(row.bytes_per_object))
        cells["Peak memory"] = Cell(row.peak_bytes, memory(row.peak_bytes))
    if row.phase != "build":
        cells["Overtakes naive at n"] = _crossover_cell(overtaking_size(series, row.structure, row.phase))
        cells["Queries to repay build"] = _repayment_cell(repaying_queries(match, row.structure, row.phase))
        cells["The same against peers"] = _repayment_cell(
            repaying_queries_against_peers(match, row.structure, row.phase))
    return cells


def standings(contest: Contest, match: HeadToHead) -> list[Standings]:
    series = size_series(contest)
    tables = []
    for ranking in match.rankings:
        rows = [_cells(row, ranking, match, series) for row in ranking.ranked]
        known = {heading for row in rows for heading, cell in row.items() if cell.value is not None}
        headings = [heading for row in rows[:1] for heading in row if heading in known]
        ranked = [(row, [cells[heading] for heading in headings]) for row, cells in zip(ranking.ranked, rows)]
        tables.append(Standings(ranking.phase, headings or ["Result"], ranked, ranking.unranked))
    return tables
