"""The command line of the history page: python3 -m geobound_report.history --out DIR FOLDER..."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from .comparisons import grouped
from .figures.history import history_chart
from .figures.saving import save_charts
from .page import write_page
from .palette import palette
from .program import announce
from .reading import ResultError, read_results
from .text import printable
from .trends import machine_of, trends


def write_history(folders: list[Path], out: Path) -> Path:
    runs = [read_results(folder) for folder in folders]
    names = [printable(str(folder)) for folder in folders]
    looks = palette(replace(runs[0], measurements=[row for run in runs for row in run.measurements]))
    charts = [history_chart(problem, steps, names, looks)
              for problem, steps in grouped(trends(runs), lambda step: step.problem).items()]
    if not charts:
        raise ResultError(folders[0], "neither this folder nor any other holds a benchmark")
    out.mkdir(parents=True, exist_ok=True)
    save_charts(charts, out / "figures", ("history_",))
    return write_page(out / "history.html", charts=charts, provenance={"Command": "geobound history"},
                      runs=[(name, run.context, machine_of(run)) for name, run in zip(names, runs)])


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="geobound history", description="Write DIR/history.html and DIR/figures/.")
    parser.add_argument("folders", type=Path, nargs="+", help="results folders, oldest first")
    parser.add_argument("--out", metavar="DIR", type=Path, required=True)
    given = parser.parse_args(arguments)
    return announce(parser.prog, given.out, lambda: write_history(given.folders, given.out))


if __name__ == "__main__":
    sys.exit(main())
