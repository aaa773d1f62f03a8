"""Numbers with units, and arbitrary names made fit for a label or a file name."""

import hashlib
import math
import re
import unicodedata

from .records import QUERY_PHASES

NOT_MEASURED = "–"
RUNTIME_NAMES = {"openmp": "OpenMP", "tbb": "oneTBB"}


def number(value: float | None) -> str:
    """Three significant digits, or the whole integer part."""
    if value is None:
        return NOT_MEASURED
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def _scaled(value: float | None, units: list[tuple[float, str]]) -> str:
    if value is None:
        return NOT_MEASURED
    size, unit = next((pair for pair in reversed(units) if abs(value) >= 0.9995 * pair[0]), units[0])
    return f"{number(value / size)}{unit}"


def duration(seconds: float | None) -> str:
    return _scaled(seconds, [(1e-9, " ns"), (1e-6, " µs"), (1e-3, " ms"), (1, " s")])


def memory(size: float | None) -> str:
    return _scaled(size, [(1, " B"), (2**10, " KiB"), (2**20, " MiB"), (2**30, " GiB"), (2**40, " TiB")])


def compact(value: float | None) -> str:
    return _scaled(value, [(1, ""), (1e3, "k"), (1e6, "M"), (1e9, "G"), (1e12, "T")])


def power_of_two(value: float) -> str:
    return "2" + str(round(math.log2(value))).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def percent(share: float | None) -> str:
    return NOT_MEASURED if share is None else f"{share:.1%}"


def queries_to_repay(count: float | None) -> str:
    return "never" if count == math.inf else number(count)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def time_label(phase: str) -> str:
    return f"time per {'query' if phase in QUERY_PHASES else phase}"


def printable(name: str) -> str:
    """Escapes line breaks and the characters that XML forbids."""
    return "".join(
        ascii(char)[1:-1] if unicodedata.category(char) in ("Cc", "Cs", "Cn", "Zl", "Zp") else char for char in name
    )


def markdown_cell(name: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", printable(name))


def label(name: str, limit: int = 48) -> str:
    """The name as one short line. A long name loses its middle, since paths tend to differ at their ends."""
    name = printable(name)
    return name if len(name) <= limit else f"{name[:limit // 2 - 1]}…{name[-(limit // 2):]}"


def slug(*parts: str) -> str:
    """A safe file name or HTML anchor. A part that had to be changed gets a hash appended, to keep it distinct."""
    def safe(part: str) -> str:
        plain = re.sub(r"[^a-z0-9.]+|\.{2,}", "-", part.lower())[:48].strip("-.")
        if plain and plain == part:
            return part
        return f"{plain}-{hashlib.sha256(part.encode(errors='replace')).hexdigest()[:8]}".lstrip("-")

    return "_".join(map(safe, parts))
