"""Reads a result folder and rejects a damaged one."""

import csv
import dataclasses
import io
import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar, get_args

from .records import Claim, Layer, Measurement, Picture, Point, Results, SeededCase, Sweep

FORMAT_VERSION = 1
EFFORT_OPTIONS = {"repetitions": "repetitions", "min_seconds": "min-time", "oracle_tests": "oracle-tests",
                  "counted_operations": "counted-operations"}

Record = TypeVar("Record", Measurement, Claim, Sweep, Point)


class ResultError(Exception):
    """A result file that cannot be used."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"{path}: {cause}")


def read_results(folder: Path) -> Results:
    if not folder.is_dir():
        raise ResultError(folder, "no such folder")
    summary = _read_summary(folder / "results.json")
    has_claims = (folder / "claims.csv").exists()
    return Results(
        context=summary["context"],
        campaign=summary["campaign"]["name"],
        cases_planned=summary["campaign"]["cases"],
        cases_run=len(summary["cases"]),
        measurements=_read_table(folder / "results.csv", Measurement),
        claims=_read_table(folder / "claims.csv", Claim) if has_claims else [],
        sweeps=_read_table(folder / "claim_sweeps.csv", Sweep) if has_claims else [],
        points=_read_table(folder / "claim_points.csv", Point) if has_claims else [],
        seeded=_seeded_cases(folder / "results.json", summary["cases"]),
        pictures=_read_pictures(folder / "pictures.json") if (folder / "pictures.json").exists() else [],
        options=_bench_options(folder / "results.json", summary["cases"]),
        programs=_program_names(folder / "results.json", summary["campaign"]),
    )


@contextmanager
def _damage_named(path: Path, part: str) -> Iterator[None]:
    try:
        yield
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise ResultError(path, f"{part} is damaged: {error!r}") from error


def _seeded_cases(path: Path, cases: list[Any]) -> list[SeededCase]:
    seeded = []
    for position, case in enumerate(cases, 1):
        with _damage_named(path, f"case {position}"):
            samples = {
                f"{phase['phase']} {name}" if name == "operations" else name: [float(value) for value in values]
                for phase in case.get("measurements", []) if phase["status"] == "ok"
                for name, values in phase.get("samples", {}).items()
            }
            if samples:
                seeded.append(SeededCase(case["problem"], case["structure"], case["workload"], int(case["n"]), samples,
                                         case.get("case", "")))
    return seeded


def _bench_options(path: Path, cases: list[Any]) -> dict[str, list[str]]:
    options = {}
    for position, case in enumerate(cases, 1):
        with _damage_named(path, f"case {position}"):
            effort = case.get("effort", {})
            given = {name: f"{effort[key]:g}" for key, name in EFFORT_OPTIONS.items() if key in effort}
            given |= {name.replace("_", "-"): ",".join(value) if isinstance(value, list) else value
                      for name, value in case.get("files", {}).items()}
            options[case.get("case", "")] = [f"--{name}={value}" for name, value in given.items() if value]
    return options


def _program_names(path: Path, campaign: dict[str, Any]) -> frozenset[str]:
    with _damage_named(path, "the list of programs"):
        return frozenset(program["name"] for program in campaign.get("programs", []))


def _read_pictures(path: Path) -> list[Picture]:
    def layer(stored: dict[str, Any]) -> Layer:
        dimensions = stored["dimensions"]
        if dimensions not in (1, 2, 3):
            raise ValueError(f"{dimensions} dimensions")
        return Layer(stored["glyph"], dimensions, [points(numbers, dimensions) for numbers in stored["outlines"]])

    def points(numbers: list[float], dimensions: int) -> list[tuple[float, ...]]:
        return list(zip(*[map(float, numbers)] * dimensions, strict=True))

    with _damage_named(path, "a picture"):
        return [
            Picture(each["subject"], each["problem"], each["name"], each["caption"], layer(each["objects"]),
                    layer(each["queries"]), layer(each["cells"]), points(each.get("view", []), 2))
            for each in _read_object(path)["pictures"]
        ]


def _read_text(path: Path, undecodable: str) -> str:
    try:
        return path.read_bytes().decode("utf-8-sig", undecodable)
    except OSError as error:
        raise ResultError(path, error.strerror) from error


def _read_object(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(_read_text(path, "replace"))
    except (ValueError, RecursionError) as error:
        raise ResultError(path, f"not valid JSON: {error}") from error
    if not isinstance(content, dict):
        raise ResultError(path, "not a JSON object")
    return content


def _read_summary(path: Path) -> dict[str, Any]:
    summary = _read_object(path)

    def require(parent: dict[str, Any], key: str, kind: type, description: str) -> Any:
        if type(parent.get(key)) is not kind:
            raise ResultError(path, f'"{key}" is missing or not {description}')
        return parent[key]

    version = require(summary, "format_version", int, "an integer")
    if version != FORMAT_VERSION:
        relation = "newer" if version > FORMAT_VERSION else "older"
        raise ResultError(path, f"format_version {version} is {relation} than {FORMAT_VERSION}, which this reads")
    require(summary, "context", dict, "an object")
    require(summary, "cases", list, "an array")
    campaign = require(summary, "campaign", dict, "an object")
    require(campaign, "name", str, "a string")
    require(campaign, "cases", int, "an integer")
    return summary


def _read_table(path: Path, record: type[Record]) -> list[Record]:
    # A workload may be a file name that is not UTF-8. Escaping its bad bytes keeps two such names distinct.
    text = _read_text(path, "backslashreplace")
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    lines = csv.reader(io.StringIO(text, newline=""), strict=True)
    fields = dataclasses.fields(record)
    rows = []
    try:
        header = next(lines, None)
        if header is None:
            raise ResultError(path, "the file is empty")
        missing = [field.name for field in fields if field.default is dataclasses.MISSING and field.name not in header]
        if missing:
            raise ResultError(path, f"no column {', '.join(missing)}")
        columns = [(field, header.index(field.name)) for field in fields if field.name in header]
        for cells in filter(None, lines):
            if len(cells) != len(header):
                raise ValueError(f"{len(cells)} cells where the header has {len(header)}")
            rows.append(record(**{field.name: _parse(field, cells[index]) for field, index in columns}))
    except (csv.Error, ValueError) as error:
        raise ResultError(path, f"line {lines.line_num}: {error}") from error
    return rows


def _parse(field: "dataclasses.Field[Any]", cell: str) -> Any:
    kind, *optional = get_args(field.type) or (field.type,)
    if kind is str:
        return cell
    if optional and not cell:
        return None
    if kind is bool:
        if cell not in ("true", "false"):
            raise ValueError(f"{field.name} is {cell[:40]!r}, not true or false")
        return cell == "true"
    try:
        value = float(cell)
    except ValueError:
        raise ValueError(f"{field.name} is {cell[:40]!r}, not a number") from None
    if optional and not math.isfinite(value):
        return None
    if not math.isfinite(value) or (kind is int and (value < 0 or not value.is_integer())):
        raise ValueError(f"{field.name} is {cell[:40]!r}, not a count")
    return kind(value)
