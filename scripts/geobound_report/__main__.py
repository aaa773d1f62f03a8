"""The command line: python3 -m geobound_report DIR."""

import argparse
import sys
from pathlib import Path

from .page import write_report
from .program import announce
from .reading import read_results


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="geobound report", description="Write DIR/report.html and DIR/figures/.")
    parser.add_argument("folder", metavar="DIR", type=Path, help="a folder with results.json and results.csv")
    folder: Path = parser.parse_args(arguments).folder
    return announce(parser.prog, folder, lambda: write_report(read_results(folder), folder))


if __name__ == "__main__":
    sys.exit(main())
