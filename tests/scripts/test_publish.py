"""The summary of a run that scripts/publish writes."""

import csv

from geobound_report.publish import main
from result_folders import write_folder


def race(workload, default, peer, textbook):
    return [dict(workload=workload, structure="ours", kind="tuned", default="true", seconds=default),
            dict(workload=workload, structure="theirs", kind="peer", seconds=peer),
            dict(workload=workload, structure="slower", kind="peer", seconds=100),
            dict(workload=workload, structure="cheat", kind="peer", seconds=1e-9, status="wrong"),
            dict(workload=workload, structure="classic", seconds=textbook),
            dict(workload=workload, structure="scan", kind="baseline", seconds=1e-3)]


def test_wins_losses_verdicts_and_failures_are_published(tmp_path):
    rows = race("won", 1, 8, 2) + race("close", 1.4, 1, 1) + race("a|<b>", 6, 3, 2)
    write_folder(tmp_path / "run", rows, claims=[{}], sweeps=[{}], points=[{}])
    assert main([str(tmp_path / "run"), str(tmp_path / "out")]) == 0
    page = (tmp_path / "out/README.md").read_text()
    assert "| stabbing | report | 3 | 1,000 | 0.5 on a\\|\\<b\\> | 8 on won |\n" in page
    losses = page.split("## Where a default loses")[1].split("##")[0].strip().splitlines()
    assert losses[4:] == ["| stabbing | a\\|\\<b\\> | 1,000 | report: 3, classic |"]
    assert "| tree.space | n log n | 3 | 1.10 (1.08 to 1.12) | confirmed |\n" in page
    assert "| stabbing | cheat | wrong | 3 |" in page and "| Commit | abc1234 |" in page
    with open(tmp_path / "out/figures/races.csv") as file:
        assert [round(float(row["speed_up"]), 2) for row in csv.DictReader(file)] == [8, 0.71, 0.5]
    assert (tmp_path / "out/results.csv").read_bytes() == (tmp_path / "run/results.csv").read_bytes()


def test_every_size_is_published_with_its_latency_and_the_queries_that_repay_a_slower_build(tmp_path):
    def entry(structure, kind, n, build, query, latency):
        common = dict(structure=structure, kind=kind, n=n, default=str(kind == "tuned").lower())
        return [common | dict(phase="build", seconds=build),
                common | dict(seconds=query, queries=1, latency_p50=latency)]

    rows = (entry("ours", "tuned", 10, 1, 1, 2) + entry("theirs", "peer", 10, 2, 3, 8)
            + entry("calm", "peer", 10, 9, 4, 6) + entry("ours", "tuned", 99, 10, 1, 2)
            + entry("theirs", "peer", 99, 2, 3, 1) + entry("scan", "baseline", 99, 1, 7, 7))
    write_folder(tmp_path / "run", rows)
    assert main([str(tmp_path / "run"), str(tmp_path / "out")]) == 0
    page = (tmp_path / "out/README.md").read_text()
    assert "| stabbing/uniform | 10 | 1 s | theirs | 3 | 3 | – | 2 | – | – |\n" in page
    assert "| stabbing/uniform | 99 | 1 s | theirs | 3 | **0.5** | – | **0.2** | 4 | 7 |\n" in page


def test_thread_gains_are_medians_over_the_seeds_beside_the_predicted_speed_up(tmp_path):
    ours = dict(structure="ours", kind="tuned", default="true", phase="build", operations=6500, span=100)
    rows = [ours | dict(seed=seed, threads=threads, seconds=seconds)
            for seed, alone in enumerate((1.2, 1.8, 9)) for threads, seconds in ((1, alone), (2, 1))]
    write_folder(tmp_path / "run", rows)
    assert main([str(tmp_path / "run"), str(tmp_path / "out")]) == 0
    page = (tmp_path / "out/README.md").read_text()
    assert "| stabbing/uniform | 1,000 | 2 | 1.8 | – | – | 24 | 6,500 | 100 | 32.5 |\n" in page


def test_an_unfinished_run_is_refused_and_no_run_is_overwritten(tmp_path, capsys):
    write_folder(tmp_path / "part", [{}], planned=2)
    assert main([str(tmp_path / "part"), str(tmp_path / "out")]) == 2
    assert "only 1 of 2" in capsys.readouterr().err and not (tmp_path / "out").exists()
    write_folder(tmp_path / "whole", [{}])
    assert main([str(tmp_path / "whole"), str(tmp_path / "part")]) == 2
    assert "a run of its own" in capsys.readouterr().err
