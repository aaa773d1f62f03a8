"""The command that measures the rows of a figure again."""

import shlex
from collections.abc import Iterable
from itertools import product

from .comparisons import Contest
from .records import Measurement


def bench_command(contest: Contest, rows: list[Measurement]) -> str:
    """The `geobound bench` command for these rows, or "" if some structure did not run at all of their sizes.

    `bench` runs every structure at every size, so it would add cases that the suite left out as too costly. It is also
    "" if a structure is an outside program, which only the campaign's own command declares."""
    if any(row.structure in contest.programs for row in rows):
        return ""
    runs = {(row.structure, row.n) for row in contest.rows}
    if not runs >= set(product({row.structure for row in rows}, {row.n for row in rows})):
        return ""

    def option(name: str, values: Iterable[object]) -> list[str]:
        listed = ",".join(dict.fromkeys(str(value) for value in values if value != ""))
        return [f"--{name}={listed}"] if listed else []

    words = ["geobound", "bench", contest.problem]
    if not any(given.startswith("--input=") for given in contest.options):
        words += option("workload", [contest.workload]) + option("n", sorted(row.n for row in rows))
        words += option("k", [] if contest.requested_k is None else [f"{contest.requested_k:.12g}"])
    for name in ("structure", "phase", "threads", "runtime", "seed"):
        words += option(name, (getattr(row, name) for row in rows))
    return shlex.join(words + contest.options)
