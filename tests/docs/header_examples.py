"""Finds the examples in the comments of headers, and runs them as one program.

An example is the indented block that follows a line `/// Example:`. It is the body of a function in a program that says
`using namespace geobound`. To try those of some headers only: python3 tests/docs/header_examples.py HEADER...
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GEOBOUND_BUILD", ROOT / "build")).resolve()
EXAMPLE = re.compile(r"^/// Example:\n///\n((?:///(?:     .*)?\n)+)", re.MULTILINE)


def examples_in(header):
    """The first line and the code of each example."""
    text = header.read_text()
    found = [(text.count("\n", 0, match.start(1)) + 1, re.sub(r"^///", "", match[1], flags=re.MULTILINE))
             for match in EXAMPLE.finditer(text)]
    assert len(found) == text.count("/// Example"), f"{header}: an example is not laid out as in kd_tree.hpp"
    return found


def program_for(headers):
    lines = [f"#include <{name}>" for name in ("algorithm", "cassert", "vector")]
    lines += [f"#include <geobound/{header.relative_to(ROOT)}>" for header in headers]
    lines += ["using namespace geobound;", "int main() {"]
    for header in headers:
        lines += [f'{{\n#line {line} "{header}"\n{code}}}' for line, code in examples_in(header)]
    return "\n".join([*lines, "}\n"])


def run_program(text, folder):
    """Compiles it against the library alone. Returns the run of the compiler if that fails, or else of the program."""
    (folder / "geobound").symlink_to(ROOT)
    (folder / "main.cpp").write_text(text)
    command = ["c++", "-std=c++20", "-ffp-contract=off", "-DGEOBOUND_NO_RELEASED_NAMES", "-I", folder, "main.cpp",
               BUILD / "algorithms/libgeobound_algorithms.a", "-ltbb", "-lhwy", "-lhwy_contrib", "-fopenmp"]
    compiled = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    (folder / "geobound").unlink()
    return compiled if compiled.returncode != 0 else subprocess.run(folder / "a.out", capture_output=True, text=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        run = run_program(program_for([Path(name).resolve() for name in sys.argv[1:]]), Path(scratch))
    print(run.stderr or "the examples hold", file=sys.stderr)
    sys.exit(run.returncode != 0)
