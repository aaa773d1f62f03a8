"""The output and exit status that the commands `report`, `history` and `publish` share."""

import sys
from collections.abc import Callable
from pathlib import Path

from .reading import ResultError
from .text import printable


def announce(command: str, folder: Path, write_page: Callable[[], Path]) -> int:
    """Prints the page's path, or why there is none, and returns the exit status."""
    try:
        page = write_page()
    except ResultError as error:
        problem = str(error)
    except OSError as error:
        problem = f"{error.filename2 or error.filename or folder}: {error.strerror}"
    else:
        sys.stdout.buffer.write(bytes(page) + b"\n")  # A path need not be valid in the terminal's encoding.
        return 0
    print(f"{command}: {printable(problem)}", file=sys.stderr)
    return 2
