"""The command line: python3 -m geobound_report DIR."""

import argparse
import sys
from pathlib import Path

from .page import write_report
from .reading import ResultError, read_results
from .text import printable


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="geobound report", description="Write DIR/report.html and DIR/figures/.")
    parser.add_argument("folder", metavar="DIR", type=Path, help="a folder with results.json and results.csv")
    folder: Path = parser.parse_args(arguments).folder
    try:
        page = write_report(read_results(folder), folder)
    except ResultError as error:
        problem = str(error)
    except OSError as error:
        problem = f"{error.filename2 or error.filename or folder}: {error.strerror}"
    else:
        sys.stdout.buffer.write(bytes(page) + b"\n")  # A path need not be valid in the terminal's encoding.
        return 0
    print(f"{parser.prog}: {printable(problem)}", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
