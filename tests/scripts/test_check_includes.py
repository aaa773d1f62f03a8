"""Tests scripts/check-includes on small source trees with one #include each."""

import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "scripts/check-includes"


def check(root, source, header, spelled=None):
    for path in (header, source):
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).touch()
    (root / source).write_text(f'#include <vector>\n#include {spelled or f"<geobound/{header}>"}\n')
    return subprocess.run([SCRIPT, root], capture_output=True, text=True)


@pytest.mark.parametrize("source, header", [
    ("harness/judge/a.cpp", "harness/model/b.hpp"),
    ("harness/formats/a.cpp", "harness/errors.hpp"),
    ("harness/model/a.hpp", "algorithms/base/query/b.hpp"),
    ("harness/model/a.hpp", "generators/workload.hpp"),
    ("harness/families/hull/peers/a.cpp", "harness/families/hull/b.hpp"),
    ("harness/families/hull/a.cpp", "harness/families/common/b.hpp"),
    ("harness/families/sweep/a.cpp", "algorithms/intervals/tuned/b.hpp"),
    ("harness/families/standard_registry.cpp", "harness/families/hull/family.hpp"),
    ("algorithms/windowing/tuned/a.hpp", "algorithms/ranges/tuned/b.hpp"),
])
def test_an_include_with_the_flow_passes(tmp_path, source, header):
    run = check(tmp_path, source, header)
    assert (run.returncode, run.stderr) == (0, "")


@pytest.mark.parametrize("source, header, cause", [
    ("harness/model/a.hpp", "harness/judge/b.hpp", "harness/judge is above harness/model"),
    ("harness/runner/a.cpp", "harness/results/b.hpp", "harness/results is above harness/runner"),
    ("harness/gate/a.cpp.in", "harness/families/hull/b.hpp", "is above"),
    ("algorithms/base/query/a.hpp", "algorithms/hull/b.hpp", "is above"),
    ("algorithms/hull/a.hpp", "harness/errors.hpp", "is above"),
    ("algorithms/hull/a.hpp", "algorithms/hull/tuned/b.hpp", "textbook"),
    ("generators/a.cpp", "algorithms/hull/b.hpp", "only the base"),
    ("harness/formats/a.cpp", "algorithms/hull/b.hpp", "knows no family"),
    ("harness/model/a.hpp", "generators/clouds.hpp", "knows no family"),
    ("harness/cli/a.cpp", "harness/families/hull/b.hpp", "knows no family"),
    ("harness/families/common/a.hpp", "harness/families/hull/b.hpp", "knows no family"),
    ("harness/families/sweep/a.cpp", "harness/families/hull/b.hpp", "two families"),
    ("harness/new/a.cpp", "harness/model/b.hpp", "no layer"),
])
def test_an_include_against_the_flow_fails_with_its_line(tmp_path, source, header, cause):
    run = check(tmp_path, source, header)
    assert run.returncode == 1
    assert run.stderr.startswith(f"{source}:2: ") and cause in run.stderr


@pytest.mark.parametrize("spelled", ['"harness/judge/b.hpp"', "<harness/judge/b.hpp>", '"../judge/b.hpp"',
                                     '"geobound/harness/claims/b.hpp"', '"geobound/harness/model/../judge/b.hpp"'])
def test_no_other_spelling_gets_past_the_check(tmp_path, spelled):
    run = check(tmp_path, "harness/model/a.hpp", "harness/judge/b.hpp", spelled)
    assert run.returncode == 1 and "current path" in run.stderr
