"""The table of docs/theorems.md must agree with the program's registry and with the headers."""

import functools
import json
import re
import subprocess
from typing import NamedTuple

import pytest

from header_examples import BUILD, ROOT

PAGE = ROOT / "docs/theorems.md"


class Row(NamedTuple):
    topic: str
    statement: str
    source: str
    problem: str
    entry: str
    code: str
    claim: str


def read_rows():
    lines = [line for line in PAGE.read_text(encoding="utf-8").splitlines() if line.startswith("|")]
    heading, _, *rows = (Row(*(cell.strip(" `") for cell in line.strip("|").split("|"))) for line in lines)
    assert heading == Row._fields
    return rows


ROWS = read_rows()
each_row = pytest.mark.parametrize("row", ROWS, ids=lambda row: row.topic)


@functools.cache
def output_of(*arguments):
    return subprocess.run([BUILD / "geobound", *arguments], capture_output=True, text=True, check=True).stdout


def registry():
    return json.loads(output_of("list", "--json"))


def measured_by(claim):
    """The pairs (problem, entry) among the claim's cases. `list` shows only its main entry, not the variants."""
    return set(re.findall(r"\bclaim/([\w-]+)/([\w-]+)", output_of("reproduce", claim, "--dry-run")))


def defines(header, name):
    """Whether the header has a class, an alias or a function of this name, outside any class."""
    definition = rf"^(?:(?:class|struct) {name}\b[^;\n]*\{{|using {name} =|\w[\w:<> ]* {name}\()"
    return re.search(definition, header.read_text(encoding="utf-8"), flags=re.MULTILINE) is not None


@each_row
def test_the_entry_exists(row):
    entries = {problem["name"]: [entry["name"] for entry in problem["structures"]]
               for problem in registry()["problems"]}
    assert row.entry in entries[row.problem]


@pytest.mark.parametrize("row", [row for row in ROWS if row.claim != "none"], ids=lambda row: row.topic)
def test_the_claim_measures_the_entry(row):
    controls = {claim["name"]: claim["control"] for claim in registry()["claims"]}
    assert row.claim in controls
    assert (row.problem, row.entry) in measured_by(row.claim)
    assert controls[row.claim] == ("control" in row.statement)


@each_row
def test_the_header_defines_the_code(row):
    name, header = re.fullmatch(r"\[`(\w+)`\]\((.+\.hpp)\)", row.code).groups()
    assert defines(PAGE.parent / header, name)


def test_every_claim_has_a_row_unless_it_is_a_control_or_about_a_default():
    claims = {claim["name"] for claim in registry()["claims"]
              if not claim["control"] and not claim["name"].startswith("default-")}
    assert claims - {row.claim for row in ROWS} == set()


def test_the_page_on_claims_names_every_claim():
    text = (ROOT / "docs/claims.md").read_text(encoding="utf-8")
    assert [claim["name"] for claim in registry()["claims"] if f"`{claim['name']}`" not in text] == []


def test_the_list_of_structures_names_the_right_headers():
    text = (ROOT / "docs/structures.md").read_text(encoding="utf-8")
    rows = re.findall(r"\| `(\w+)[^|]*\| \[([\w/]+\.hpp)\]\(\.\./algorithms/\2\) \|", text)
    assert len(rows) == text.count(".hpp]") > 0
    assert [(name, header) for name, header in rows if not defines(ROOT / "algorithms" / header, name)] == []
