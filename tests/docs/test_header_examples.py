"""Every public class of the library states its contract, and has an example that holds."""

import re

from header_examples import ROOT, examples_in, program_for, run_program

HEADERS = sorted(path for path in (ROOT / "algorithms").rglob("*.hpp") if not {"detail", "simd"} & set(path.parts))
HIDDEN = re.compile(r"^namespace (?:geobound::)?detail \{$.*?^\}  // namespace (?:geobound::)?detail$", re.M | re.S)
# A class, or a struct that only holds the static function of a method.
CLASS = re.compile(r"^class (?:alignas\(\w+\) )?(\w+).*\{$|"
                   r"^struct (\w+) \{\n(?:  (?:///|template) .*\n)*  static (?!constexpr)", re.M)


def public_classes(header):
    return {first or second for first, second in CLASS.findall(HIDDEN.sub("", header.read_text()))}


def test_every_public_class_has_a_contract_and_an_example():
    assert sum(len(public_classes(header)) for header in HEADERS) > 60
    faults = []
    for header in filter(public_classes, HEADERS):
        text = header.read_text()
        faults += [f"{header}: no {part}" for part in ("Requires:", "Throws:", "Bounds:") if f"/// {part}" not in text]
        examples = "".join(code for _, code in examples_in(header) if "assert(" in code)
        for name in public_classes(header):
            aliases = re.findall(rf"^using (\w+) =[^;]*\b{name}\b", text, re.M)
            if not re.search(rf"\b({'|'.join([name, *aliases])})\b", examples):
                faults.append(f"{header}: no example of {name}")
    assert not faults, "\n".join(faults)


def test_the_examples_compile_and_hold(tmp_path):
    run = run_program(program_for(HEADERS), tmp_path)
    assert run.returncode == 0, run.stderr[-5000:]


def test_a_false_example_is_noticed(tmp_path):
    program = program_for([ROOT / "algorithms/ranges/kd_tree.hpp"])
    assert "Assertion" in run_program(program.replace("== 2)", "== 3)"), tmp_path).stderr
