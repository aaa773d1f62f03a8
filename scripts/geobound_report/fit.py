"""Draws the picture of `geobound fit --plot`: python3 -m geobound_report.fit FILE, with `fit --json` as its input."""

import argparse
import json
import sys
from pathlib import Path

from .figures.fits import draw_fits
from .figures.saving import styled
from .program import announce
from .reading import ResultError

SUFFIXES = (".svg", ".pdf", ".png")


def write_picture(fits: str, path: Path) -> Path:
    if path.suffix.lower() not in SUFFIXES:
        raise ResultError(path, f"the name of a picture must end in one of {', '.join(SUFFIXES)}")
    fitted = [series for series in json.loads(fits) if series["best"]]
    if not fitted:
        raise ResultError(path, "no series has the three sizes that a fit needs, so there is nothing to draw")
    path.parent.mkdir(parents=True, exist_ok=True)
    with styled():
        draw_fits(fitted).savefig(path)
    return path


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="--plot", description="Draw the fits that standard input holds.")
    parser.add_argument("picture", metavar="FILE", type=Path)
    picture: Path = parser.parse_args(arguments).picture
    return announce(parser.prog, picture, lambda: write_picture(sys.stdin.buffer.read().decode(), picture))


if __name__ == "__main__":
    sys.exit(main())
