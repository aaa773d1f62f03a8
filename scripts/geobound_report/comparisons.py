"""Chooses which benchmark rows may be compared with which."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from .records import KINDS, PHASES, Measurement

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def position(value: str, order: tuple[str, ...]) -> int:
    return order.index(value) if value in order else len(order)


def by_phase(rows: Iterable[Measurement]) -> dict[str, list[Measurement]]:
    return grouped(sorted(rows, key=lambda row: position(row.phase, PHASES)), lambda row: row.phase)


def one_each(rows: Iterable[Measurement], key: Callable[[Measurement], Hashable]) -> list[Measurement]:
    """Keeps one row for each key. It prefers a row with a time, then OpenMP's, then the one with most repetitions.

    Keeping the fastest would be selection bias: a structure that ran twice would get two chances."""
    return [
        min(repeats, key=lambda row: (row.time is None, row.runtime != "openmp", -(row.repetitions or 0)))
        for repeats in grouped(rows, key).values()
    ]


@dataclass(frozen=True)
class Contest:
    """The benchmark rows of one problem on one input and type of machine, over all sizes and thread counts."""

    problem: str
    workload: str
    requested_k: float | None
    seed: str | None  # None when the workload was run with one seed only.
    rows: list[Measurement]
    options: list[str] = field(default_factory=list)  # The `bench` options for input files and effort.
    programs: frozenset[str] = frozenset()  # The structures that are outside programs.

    @property
    def timed(self) -> list[Measurement]:
        return [row for row in self.rows if row.time is not None]

    @property
    def parameters(self) -> list[str]:
        requested = [] if self.requested_k is None else [f"requested k = {self.requested_k:.12g}"]
        return requested + ([] if self.seed is None else [f"seed {self.seed}"]) + self._machine

    @property
    def key(self) -> list[str]:
        requested = [] if self.requested_k is None else [f"k{self.requested_k:.12g}"]
        seed = [] if self.seed is None else [f"seed{self.seed}"]
        return [self.problem, self.workload] + requested + seed + self._machine

    @property
    def _machine(self) -> list[str]:
        return [row.machine for row in self.rows[:1] if row.machine]


def contests(measurements: list[Measurement], options: dict[str, list[str]] | None = None,
             programs: frozenset[str] = frozenset()) -> list[Contest]:
    bench = [row for row in measurements if row.purpose != "claim"]
    found = []
    for key, rows in grouped(bench, lambda row: (row.problem, row.workload, row.requested_k)).items():
        has_seeds = len({row.seed for row in rows}) > 1
        found += [Contest(*key, seed if has_seeds else None, rivals, (options or {}).get(rivals[0].case, []), programs)
                  for (seed, _), rivals in grouped(rows, lambda row: (row.seed, row.machine)).items()]
    return found


@dataclass(frozen=True)
class Ranking:
    """One phase at one size and thread count."""

    phase: str
    ranked: list[Measurement]  # Fastest first.
    unranked: list[Measurement]

    def ratio(self, row: Measurement) -> float | None:
        fastest = self.ranked[0].time if self.ranked else None
        return row.time / fastest if row.time and fastest else None


@dataclass(frozen=True)
class HeadToHead:
    n: int
    threads: int
    rankings: list[Ranking]
    absent: list[str]  # Structures that ran only at other sizes or thread counts.


def head_to_head(contest: Contest) -> HeadToHead:
    """Ranks the structures at the largest n with a result, on the fewest threads.

    A size and thread count at which several structures ran is preferred to one at which a structure ran alone."""
    entrants = Counter((n, threads) for n, threads, _ in {(row.n, row.threads, row.structure) for row in contest.rows})
    chosen = max(contest.timed or contest.rows, key=lambda row: (entrants[row.n, row.threads] > 1, row.n, -row.threads))
    return ranked_at(contest, chosen.n, chosen.threads)


def ranked_at(contest: Contest, n: int, threads: int) -> HeadToHead:
    present = [row for row in contest.rows if (row.n, row.threads) == (n, threads)]
    rankings = []
    for phase, rows in by_phase(present).items():
        entries = one_each(rows, lambda row: row.structure)
        ranked = sorted((row for row in entries if row.time), key=lambda row: row.time or 0)
        rankings.append(Ranking(phase, ranked, [row for row in entries if not row.time]))
    absent = {row.structure for row in contest.rows} - {row.structure for row in present}
    return HeadToHead(n, threads, rankings, sorted(absent))


def _in_legend_order(rows: Iterable[Measurement]) -> list[Measurement]:
    return sorted(rows, key=lambda row: (position(row.kind, KINDS), row.structure, row.n, row.threads))


def size_series(contest: Contest) -> list[Measurement]:
    """The rows for a plot against n, at the lowest thread count that has several sizes.

    Rows with n = 0 are left out, because the axis is logarithmic."""
    by_threads = grouped((row for row in contest.timed if row.n > 0), lambda row: row.threads)
    for _, rows in sorted(by_threads.items()):
        if len({row.n for row in rows}) > 1:
            return _in_legend_order(one_each(rows, lambda row: (row.structure, row.phase, row.n)))
    return []


@dataclass(frozen=True)
class SpeedUp:
    row: Measurement
    base: Measurement

    @property
    def factor(self) -> float:
        assert self.base.time and self.row.time
        return self.base.time / self.row.time


def speed_ups(contest: Contest) -> list[SpeedUp]:
    """The speed-up of each structure and phase, relative to its own run on the fewest threads.

    It is taken at the largest n that ran with several thread counts."""
    found = []
    for rows in grouped(_in_legend_order(contest.timed), lambda row: (row.structure, row.phase)).values():
        sizes = [same for same in grouped(rows, lambda row: row.n).values() if same[0].threads < same[-1].threads]
        if not sizes:
            continue
        runs = one_each(sizes[-1], lambda row: (row.scheduler, row.threads))
        bases = {row.scheduler: row for row in runs if row.threads == runs[0].threads}
        # If a runtime has no run on the fewest threads, the other runtime's run serves as its base.
        found += [SpeedUp(row, bases.get(row.scheduler, runs[0])) for row in runs]
    return found
