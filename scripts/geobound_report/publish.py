"""Cuts a finished run down to what belongs in a repository: python3 -m geobound_report.publish DIR OUT."""

import argparse
import shutil
import sys
from pathlib import Path

from .comparisons import contests, grouped
from .figures.races import race_chart
from .figures.saving import save_charts
from .ledger import ledger
from .page import provenance, write_page
from .program import announce
from .races import meetings, races
from .reading import ResultError, read_results
from .thread_gains import thread_gains

TABLES = ("results.csv", "claims.csv", "claim_sweeps.csv", "claim_points.csv")
TOLERATED_LOSS = 1.5
PREDICTED_CORES = 64


def publish(folder: Path, out: Path) -> Path:
    results = read_results(folder)
    if results.cases_run < results.cases_planned:
        raise ResultError(folder, f"only {results.cases_run} of {results.cases_planned} cases have run")
    if (out / "results.json").exists():
        raise ResultError(out, "it holds a run of its own")
    benchmarks = contests(results.measurements)
    against_peers = races(benchmarks, ("peer",))
    losses = [race for race in races(benchmarks, ("peer", "textbook")) if race.speed_up < 1 / TOLERATED_LOSS]
    chart = race_chart(against_peers)

    out.mkdir(parents=True, exist_ok=True)
    save_charts([chart] if chart else [], out / "figures", ("races",))
    for name in TABLES:
        if (folder / name).exists():
            shutil.copyfile(folder / name, out / name)
        else:
            (out / name).unlink(missing_ok=True)
    return write_page(
        out / "README.md", "published.md", results=results, provenance=provenance(results), chart=chart,
        entries=ledger(results), tolerated=TOLERATED_LOSS,
        losses=grouped(losses, lambda race: (race.default.problem, race.default.workload)),
        against_peers=grouped(against_peers, lambda race: (race.default.problem, race.default.phase)),
        meetings=meetings(benchmarks), gains=thread_gains(benchmarks), cores=PREDICTED_CORES,
        failures=grouped((row for row in results.measurements if row.status != "ok"),
                         lambda row: (row.problem, row.structure, row.status)),
    )


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="publish", description="Write OUT/README.md, its figure and the tables.")
    parser.add_argument("folder", metavar="DIR", type=Path, help="a finished results folder")
    parser.add_argument("out", metavar="OUT", type=Path)
    given = parser.parse_args(arguments)
    return announce(parser.prog, given.out, lambda: publish(given.folder, given.out))


if __name__ == "__main__":
    sys.exit(main())
