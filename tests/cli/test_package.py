"""geobound outside its checkout: the Debian package, and the example project."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, Program

ROOT = Path(__file__).parents[2]
SUITE = """
    repetitions = 1
    min-time = 0.001
    [[bench]]
    problem = "range"
    structure = ["default", "strip"]
    n = 1000
    [claims]
    ids = "strip"
    sizes = "quick"
"""


def call(*command, cwd=None):
    run = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-3000:] + run.stderr[-3000:]
    return run.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """The unpacked package, with a mark in its template that shows whose scripts drew a report."""
    folder = tmp_path_factory.mktemp("package")
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder, cwd=folder)
    [package] = folder.glob("geobound_*.deb")
    assert all(name in call("dpkg-deb", "--field", package, "Depends") for name in ("libtbb", "matplotlib"))
    call("dpkg-deb", "--extract", package, folder / "root")
    template = folder / "root/usr/share/geobound/geobound_report/templates/report.html"
    template.write_text(template.read_text() + "<!-- installed -->")
    return folder / "root/usr"


def run_example(example, folder, *options):
    call("cmake", "-S", example, "-B", folder / "build", *options)
    call("cmake", "--build", folder / "build", "--target", "my-geobound", "--parallel", str(os.cpu_count()))
    program = Program(folder / "build/my-geobound", folder)
    program.write("s.toml", SUITE)
    ranked = {line.split()[1] for line in program("run s.toml --out out").stdout.splitlines()
              if line.startswith(("  1 ", "  2 "))}
    assert ranked == {"strip", "slab-tree"}
    assert all(row["status"] == "ok" and int(row["checked"]) > 0 for row in program.rows() if row["phase"] == "report")
    assert [(row["claim"], row["verdict"]) for row in program.rows("out/claims.csv")] == [("strip", "confirmed")]
    assert (folder / "out/figures/claim_strip.svg").exists()
    return (folder / "out/report.html").read_text()


def test_the_packaged_program_runs_a_campaign_and_draws_its_report(prefix, tmp_path):
    program = Program(prefix / "bin/geobound", tmp_path)
    program.write("s.toml", SUITE.split("[claims]")[0].replace("strip", "kd-tree"))
    program("run s.toml --out out")
    assert "<!-- installed -->" in (tmp_path / "out/report.html").read_text()


def test_the_example_finds_the_package(prefix, tmp_path):
    example = prefix / "share/doc/geobound/examples/own-structure"
    assert sum(len(path.read_text().splitlines()) for path in example.iterdir()) < 60
    assert "<!-- installed -->" in run_example(example, tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")


def test_the_example_fetches_a_git_repository(tmp_path):
    clone = tmp_path / "repository"
    shutil.copytree(ROOT, clone, ignore=shutil.ignore_patterns(".*", "build", "build-*", "data", "out", "results.*"))
    for arguments in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "A copy"]):
        call("git", "-c", "user.name=test", "-c", "user.email=test@localhost", *arguments, cwd=clone)
    # No optimisation and no peers, to keep this build short.
    page = run_example(clone / "examples/own-structure", tmp_path, f"-DGEOBOUND_GIT_URL={clone.as_uri()}",
                       "-DGEOBOUND_PEERS=OFF")
    assert "strip" in page
