"""The installed library, used as the manual says and as programs written for release 0.1 use it."""

import hashlib
import re
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, Program

ROOT = Path(__file__).parents[2]
RELEASED = {row.split()[0]: row.split()[1:] for row in (ROOT / "tests/released/names.txt").read_text().splitlines()
            if not row.startswith("#")}
HARNESS_PACKAGES = ["CLI11", "tomlplusplus", "benchmark", "fmt", "FastFloat", "nlohmann_json", "ZLIB", "GEOS"]


def call(*command, cwd=None):
    run = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-3000:] + run.stderr[-3000:]
    return run.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    call("cmake", "--install", BUILD, "--prefix", folder)
    return folder


def blocks_of(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / "docs" / page).read_text(), re.M | re.S)


def write_manual_program(folder):
    [program] = [block for block in blocks_of("structures.md", "cpp") if "int main" in block]
    (folder / "main.cpp").write_text(program)


def configure(folder, lines, *options):
    lines = ["cmake_minimum_required(VERSION 3.25)", "project(a CXX)", *lines]
    (folder / "CMakeLists.txt").write_text("\n".join(lines))
    return subprocess.run(["cmake", "-S", folder, "-B", folder / "build", *options], capture_output=True, text=True)


def without(*packages):
    return [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in packages]


def test_the_program_of_the_manual_needs_only_the_include_folder(prefix, tmp_path):
    write_manual_program(tmp_path)
    manual = (ROOT / "docs/structures.md").read_text().replace("\\\n", "")
    [command] = re.findall(r"c\+\+ -std=c\+\+20 [^`\n]*", manual)
    call(*command.replace("PREFIX", str(prefix)).split(), cwd=tmp_path)
    call(tmp_path / "a.out")


def test_the_algorithms_component_needs_nothing_of_the_harness(prefix, tmp_path):
    write_manual_program(tmp_path)
    options = [f"-DCMAKE_PREFIX_PATH={prefix}", *without("Boost", *HARNESS_PACKAGES)]
    program = ["add_executable(a main.cpp)", "target_link_libraries(a PRIVATE geobound::algorithms)"]
    assert "benchmark" in configure(tmp_path, ["find_package(geobound REQUIRED)", *program], *options[:1],
                                    *without("benchmark")).stderr
    run = configure(tmp_path, ["find_package(geobound REQUIRED COMPONENTS algorithms)", *program], *options)
    assert run.returncode == 0, run.stderr
    call("cmake", "--build", tmp_path / "build")
    call(tmp_path / "build/a")


def test_the_library_configures_without_the_harness(tmp_path):
    call("cmake", "-S", ROOT, "-B", tmp_path, "-DGEOBOUND_HARNESS=OFF", *without(*HARNESS_PACKAGES))


def test_an_unknown_component_is_named(prefix, tmp_path):
    run = configure(tmp_path, ["find_package(geobound REQUIRED COMPONENTS trees)"], f"-DCMAKE_PREFIX_PATH={prefix}")
    assert run.returncode != 0 and "no component 'trees'" in run.stderr


def released_program(start):
    lines = [f"#include <{start}{header}>" for header in RELEASED]
    for number, name in enumerate(name for names in RELEASED.values() for name in names):
        lines.append(f"namespace check{number} {{ using geobound::{name}; }}")
    return "\n".join(lines) + "\n"


def test_released_paths_names_and_targets_work_through_cmake(prefix, tmp_path):
    (tmp_path / "main.cpp").write_text(released_program("") + "int main() { geobound::standard_registry(); }\n")
    targets = " ".join(f"geobound::{name}" for name in ("algorithms", "generators", "harness", "registry"))
    run = configure(tmp_path, ["find_package(geobound 0.1 REQUIRED)", "add_executable(a main.cpp)",
                               f"target_link_libraries(a PRIVATE {targets})"], f"-DCMAKE_PREFIX_PATH={prefix}")
    assert run.returncode == 0, run.stderr
    call("cmake", "--build", tmp_path / "build")
    call(tmp_path / "build/a")


@pytest.mark.parametrize("start, folder", [("", "include/geobound"), ("geobound/", "include")])
def test_each_released_header_still_leads_to_its_names(prefix, tmp_path, start, folder):
    """Compiling 270 headers one by one would take minutes, so this follows their includes as a compiler would."""
    def text_behind(spelled, seen):
        if spelled in seen:
            return ""
        seen.add(spelled)
        text = re.sub(r"//.*", "", (prefix / folder / spelled).read_text())
        return text + "".join(text_behind(inner, seen) for inner in re.findall(r'#include [<"](geobound/.*)[>"]', text))

    for header, names in RELEASED.items():
        words = set(re.findall(r"\w+", text_behind(start + header, set())))
        assert {name.split("::")[-1] for name in names} <= words, header


def test_the_released_example_is_unchanged():
    files = sorted((ROOT / "examples/own-structure").iterdir())
    assert hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16] == "c9dee941c9e50e11"


def test_the_tutorial_example_confirms_its_claim_and_refutes_its_control(prefix, tmp_path):
    call("cmake", "-S", ROOT / "examples/uniform-grid", "-B", tmp_path / "build", "-DCMAKE_BUILD_TYPE=Release",
         f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", tmp_path / "build")
    program = Program(tmp_path / "build/my-geobound", tmp_path)
    program("reproduce grid grid-anywhere --suite quick --out out")
    assert [row["verdict"] for row in program.rows("out/claims.csv")] == ["confirmed", "confirmed", "refuted"]


def test_the_tutorial_quotes_its_example_correctly():
    def squeezed(code):
        return " ".join(code.split())

    sources = squeezed("".join(path.read_text() for path in (ROOT / "examples/uniform-grid").glob("*pp")))
    quoted = blocks_of("tutorial.md", "cpp")
    assert quoted and all(squeezed(block) in sources for block in quoted)
