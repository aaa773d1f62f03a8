"""Draws reports from synthetic result folders, and checks the page and the figures."""

import csv
import html
import re
from xml.etree import ElementTree

import pytest

from geobound_report.__main__ import main
from result_folders import CONTEXT, growth_points, write_folder


def report(folder, *rows, **tables):
    assert main([str(write_folder(folder, rows, **tables))]) == 0
    return (folder / "report.html").read_text(encoding="utf-8")


def section(page, anchor):
    return page.split(f'<h2 id="{anchor}">')[1].split("<h2")[0]


def figure_text(path):
    return " ".join(ElementTree.parse(path).getroot().itertext())


def figure_data(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    folder = tmp_path_factory.mktemp("full")
    page = report(
        folder, dict(n=100), dict(seconds_min=9e-4, seconds_max=2e-3), dict(threads=2), dict(threads=2, runtime="tbb"),
        dict(structure="liar", status="wrong", seconds=1e-9, note="query 3 differs"),
        dict(purpose="claim", status="timeout", seconds="", note="over 60 s"),
        claims=[{}, dict(claim="control", expected="refuted", verdict="refuted"),
                dict(claim="depth", verdict="refuted")],
        sweeps=[{}, dict(variable="k", constant=""), dict(claim="depth", form="limit", prediction="≤ 9", constant=1)],
        points=growth_points() + [dict(variable="k", x=0, cost=0, predicted=0), dict(variable="k", x=8),
                                  dict(claim="depth", x=64, cost=18, predicted=9)],
        planned=10,
    )
    return folder / "figures", page


def test_every_figure_is_embedded_and_saved_three_ways(full):
    figures, page = full
    names = ["claim_tree.space", "claim_depth"] + [f"{kind}_stabbing_uniform" for kind in ("bars", "sizes", "threads")]
    assert {path.name for path in figures.iterdir()} == {f"{n}.{s}" for n in names for s in ("svg", "pdf", "csv")}
    assert [source[:5] for source in re.findall(r'src="([^"]*)"', page)] == ["data:"] * len(names)
    assert set(re.findall(r'href="#([^"]*)"', page)) <= set(re.findall(r'id="([^"]*)"', page))


def test_the_ledger_marks_controls_and_leads_with_surprises(full):
    depth, space, control = section(full[1], "ledger").split("<tr")[2:]
    assert "depth" in depth and "unexpected" in depth
    assert "unexpected" not in space + control
    assert '">control</span>' in control and "control" not in space


def test_a_prediction_is_scaled_and_a_limit_is_not(full):
    figures, _ = full
    first = figure_data(figures / "claim_tree.space.csv")[0]
    assert (float(first["curve"]), float(first["ratio"])) == (3 * 256 * 8, 3)
    assert float(figure_data(figures / "claim_depth.csv")[0]["curve"]) == 9
    assert "limit: ≤ 9" in figure_text(figures / "claim_depth.svg")


def test_failures_are_listed_but_not_drawn(full):
    figures, page = full
    assert "query 3 differs" in section(page, "failures") and "over 60 s" in section(page, "failures")
    assert "liar" not in figure_text(figures / "bars_stabbing_uniform.svg")


def test_runtimes_are_told_apart(full):
    text = figure_text(full[0] / "threads_stabbing_uniform.svg")
    assert all(word in text for word in ("OpenMP", "oneTBB", "ideal"))


def test_the_page_says_how_it_came_about(full):
    assert "unfinished: it holds 6 of 10" in full[1]
    facts = [CONTEXT[key] for key in ("cpu", "compiler", "flags", "commit", "command")] + ["16 GiB", "<dd>7</dd>"]
    assert all(fact in section(full[1], "provenance") for fact in facts)


@pytest.mark.parametrize("tables, rows, anchors, figures", [
    ({}, [], [], 0),
    ({}, [dict(status="crashed", seconds="", queries="")], ["head-to-head"], 0),
    ({}, [dict(n=0, phase="build", bytes=0), dict(n=0, queries=0, seconds=0)], ["head-to-head"], 1),
    (dict(claims=[dict(verdict="inconclusive")], sweeps=[{}]), [dict(purpose="claim")], ["ledger", "evidence"], 0),
])
def test_absent_parts_are_left_out(tmp_path, capsys, tables, rows, anchors, figures):
    page = report(tmp_path, *rows, **tables)
    assert capsys.readouterr().out == f"{tmp_path / 'report.html'}\n"
    assert re.findall(r'<h2 id="([^"]*)"', page) == anchors + ["failures", "provenance"]
    assert page.count("<img") == figures and "unfinished" not in page


@pytest.mark.parametrize("workload, shown", [
    ('../<script>"&$\\frac{$,.txt', '../<script>"&$\\frac{$,.txt'),
    ("地図\n\x01\udcff", "地図\\n\\x01\\xff"),
])
def test_a_file_name_stays_text(tmp_path, workload, shown):
    page = report(tmp_path, dict(workload=workload))
    [figure] = tmp_path.rglob("*.svg")
    assert figure.parent.name == "figures" and re.fullmatch(r"[a-z0-9_.-]+", figure.name)
    assert shown in figure_text(figure)
    assert page.count("<script") == 1 and shown in html.unescape(page)


def test_a_new_report_removes_only_its_own_stale_figures(tmp_path):
    (tmp_path / "figures").mkdir()
    for name in ("bars_old_uniform.svg", "mine.svg"):
        (tmp_path / "figures" / name).touch()
    report(tmp_path)
    assert [path.name for path in (tmp_path / "figures").iterdir()] == ["mine.svg"]


@pytest.mark.parametrize("kind", ["peer", "tuned"])
def test_the_alert_says_when_only_peers_were_wrong(tmp_path, kind):
    write_folder(tmp_path, [dict(kind="peer", status="wrong"), dict(structure="other", kind=kind, status="wrong")])
    assert main([str(tmp_path)]) == 0
    assert ("all by peer libraries" in (tmp_path / "report.html").read_text()) == (kind == "peer")
