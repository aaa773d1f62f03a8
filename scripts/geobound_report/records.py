"""The rows of the result files, as dataclasses with a field for each column.

A column whose field has a default may be absent from the file. None means "not measured"."""

from dataclasses import dataclass, field

PHASES = ("build", "report", "count", "solve")
QUERY_PHASES = ("report", "count")
KINDS = ("tuned", "textbook", "baseline", "peer")


def without_settings(structure: str) -> str:
    return structure.partition(":")[0]


@dataclass(frozen=True)
class Measurement:
    """A row of results.csv."""

    problem: str
    structure: str
    kind: str
    workload: str
    n: int
    threads: int
    seed: str
    phase: str
    status: str
    seconds: float | None
    queries: int | None
    k: float | None = None
    bytes: float | None = None
    operations: float | None = None
    runtime: str = ""
    requested_k: float | None = None
    default: bool | None = None
    purpose: str = "bench"
    repetitions: int | None = None
    seconds_min: float | None = None
    seconds_max: float | None = None
    spread: float | None = None
    latency_p50: float | None = None
    latency_p99: float | None = None
    peak_bytes: float | None = None
    span: float | None = None
    checked: int | None = None
    note: str = ""
    case: str = ""
    machine: str = ""  # The type of machine; set only in a merged run that used several types.

    @property
    def is_batch(self) -> bool:
        """Whether the row times a batch of queries. The `count` phase of a one-shot problem has no queries."""
        return self.phase in QUERY_PHASES and (self.phase != "count" or self.queries is not None or self.status != "ok")

    @property
    def timed_as(self) -> str:
        """The phase by which to label the time. A one-shot `count` is timed per run, like `solve`."""
        return "solve" if self.phase == "count" and not self.is_batch else self.phase

    def _per_unit(self, seconds: float | None) -> float | None:
        if self.status != "ok" or seconds is None or seconds <= 0:
            return None
        if not self.is_batch:
            return seconds
        return seconds / self.queries if self.queries else None

    @property
    def time(self) -> float | None:
        """Seconds per query, build or solve. None unless the row is ok, which keeps failures out of every ranking."""
        return self._per_unit(self.seconds)

    @property
    def time_min(self) -> float | None:
        return self._per_unit(self.seconds_min)

    @property
    def time_max(self) -> float | None:
        return self._per_unit(self.seconds_max)

    @property
    def scheduler(self) -> str:
        """The runtime that ran this phase. The `runtime` column applies to query batches; all else runs on TBB."""
        return self.runtime if self.is_batch else "tbb"

    @property
    def bytes_per_object(self) -> float | None:
        return self.bytes / self.n if self.bytes is not None and self.n else None


@dataclass(frozen=True)
class Claim:
    """A row of claims.csv."""

    claim: str
    verdict: str
    expected: str
    problem: str
    structure: str
    metric: str
    prediction: str
    attained: bool | None = None
    reason: str = ""
    sample: str = ""
    command: str = ""
    condition: str = ""  # The inputs on which the bound holds, if not on all.
    best: str = ""  # The best form of the sweep that decided, with a question mark if it allows others.

    @property
    def statement(self) -> str:
        return f"{self.prediction}, for {self.condition}" if self.condition else self.prediction

    @property
    def is_control(self) -> bool:
        return self.expected == "refuted"

    @property
    def is_unexpected(self) -> bool:
        return self.verdict != self.expected


@dataclass(frozen=True)
class Sweep:
    """A row of claim_sweeps.csv."""

    claim: str
    workload: str
    variable: str
    form: str
    prediction: str
    verdict: str
    constant: float | None
    attained: bool | None = None
    exponent: float | None = None
    exponent_low: float | None = None
    exponent_high: float | None = None
    excess: float | None = None
    excess_low: float | None = None
    excess_high: float | None = None
    reason: str = ""
    best: str = ""
    not_excluded: str = ""


@dataclass(frozen=True)
class Point:
    """A row of claim_points.csv."""

    claim: str
    workload: str
    variable: str
    x: float
    cost: float | None
    predicted: float | None
    seconds: float | None = None
    case: str = ""


@dataclass(frozen=True)
class SeededCase:
    """A case of results.json that was built with several seeds."""

    problem: str
    structure: str
    workload: str
    n: int
    samples: dict[str, list[float]]  # A value for each seed.
    case: str = ""


Coordinates = tuple[float, ...]


@dataclass(frozen=True)
class Layer:
    glyph: str
    dimensions: int
    outlines: list[list[Coordinates]]


@dataclass(frozen=True)
class Picture:
    """An entry of pictures.json."""

    subject: str
    problem: str
    name: str
    caption: str
    objects: Layer
    queries: Layer
    cells: Layer
    view: list[Coordinates]  # Two corners, or none.


@dataclass(frozen=True)
class Results:
    context: dict[str, object]
    campaign: str
    cases_planned: int
    cases_run: int
    measurements: list[Measurement]
    claims: list[Claim]
    sweeps: list[Sweep]
    points: list[Point]
    seeded: list[SeededCase]
    pictures: list[Picture] = field(default_factory=list)
    # By case: the `bench` options that have no column in results.csv, such as input files and effort.
    options: dict[str, list[str]] = field(default_factory=dict)
    programs: frozenset[str] = frozenset()  # The names of the outside programs.
