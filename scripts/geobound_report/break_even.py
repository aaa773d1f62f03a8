"""When a structure pays: from which n, and after how many queries, it beats the naive method or the peers."""

import math
from dataclasses import dataclass

from .comparisons import HeadToHead
from .records import Measurement

INDEXED_BASELINE = "hilbert-rtree"  # It is a baseline too, but not a naive one.


@dataclass(frozen=True)
class Crossover:
    n: float
    relation: str  # "≈" if n is interpolated, "≤" if faster at every size, ">" if not faster at the largest.


def _naive_among(rows: list[Measurement]) -> str | None:
    """The name of the naive method: `scan`, or else whatever the problem calls its baseline."""
    baselines = {row.structure for row in rows if row.kind == "baseline"} - {INDEXED_BASELINE}
    if "scan" in baselines:
        return "scan"
    return min(baselines) if baselines else None


def overtaking_size(series: list[Measurement], structure: str, phase: str) -> Crossover | None:
    """The n from which the structure stays faster than the naive method, or None unless both ran at two sizes.

    Between the last size at which it loses and the next, log(time ratio) is interpolated linearly in log n."""
    naive = _naive_among(series)
    own, rival = ({row.n: row.time for row in series if (row.structure, row.phase) == (name, phase) and row.time}
                  for name in (structure, naive))
    leads = [(n, math.log(rival[n] / own[n])) for n in sorted(own.keys() & rival.keys())]
    if structure == naive or len(leads) < 2:
        return None
    behind = [index for index, (_, lead) in enumerate(leads) if lead <= 0]
    if not behind:
        return Crossover(leads[0][0], "≤")
    if behind[-1] == len(leads) - 1:
        return Crossover(leads[-1][0], ">")
    (small, lag), (large, lead) = leads[behind[-1]:behind[-1] + 2]
    return Crossover(small * (large / small) ** (lag / (lag - lead)), "≈")


def _repayment(outlay: float, saving: float) -> float:
    return max(0, math.ceil(outlay / saving)) if saving > 0 else math.inf


def repaying_queries(match: HeadToHead, structure: str, phase: str) -> float | None:
    """The fewest queries after which the time saved on them repays the extra build time, against the naive method.

    Infinite if the structure's queries are no faster, and None if a time is missing."""
    rows = [row for ranking in match.rankings for row in ranking.ranked]
    naive = _naive_among(rows)
    times = {(row.structure, row.phase): row.time for row in rows if row.time}
    if naive is None or structure == naive or {(structure, "build"), (structure, phase), (naive, phase)} - {*times}:
        return None
    saving = times[naive, phase] - times[structure, phase]
    return _repayment(times[structure, "build"] - times.get((naive, "build"), 0), saving)


def repaying_queries_against_peers(match: HeadToHead, structure: str, phase: str) -> float | None:
    """The fewest queries after which the structure has caught up with every peer that builds faster.

    Infinite if such a peer also answers faster, and None if no peer builds faster or a time is missing."""
    rows = [row for ranking in match.rankings for row in ranking.ranked]
    builds, queries = ({row.structure: row.time for row in rows if row.phase == name and row.time}
                       for name in ("build", phase))
    if structure not in builds.keys() & queries.keys():
        return None
    peers = {row.structure for row in rows if row.kind == "peer"} & builds.keys() & queries.keys()
    return max((_repayment(builds[structure] - builds[peer], queries[peer] - queries[structure])
                for peer in peers if builds[peer] < builds[structure]), default=None)
