import pytest

# The quick sizes do not separate these from a bound with one more log factor.
NEED_FULL_SIZES = {"range-tree.query", "window-ortho.query-priority", "trapezoid-map.query",
                   "trapezoid-guaranteed.query"}


def test_every_claim_and_control_comes_out_as_expected(geobound):
    geobound("reproduce --suite quick --threads 2 --out out")
    for row in geobound.rows("out/claims.csv"):
        may_stay_open = row["claim"] in NEED_FULL_SIZES
        assert row["verdict"] in {row["expected"], "inconclusive" if may_stay_open else None}, row
    assert {row["status"] for row in geobound.rows()} == {"ok"}


@pytest.mark.parametrize("claim, verdict", [("scan-is-fast", "refuted"), ("true-control", "confirmed")])
def test_a_refuted_claim_or_a_confirmed_control_fails_the_run(faulty, claim, verdict):
    assert "UNEXPECTED" in faulty(f"reproduce {claim} --suite quick --out out", status=1).stdout
    assert [row["verdict"] for row in faulty.rows("out/claims.csv")] == [verdict]


def test_a_suite_file_runs_benchmarks_and_claims_and_draws_the_report(geobound):
    geobound.write("suite/a.bed", "chr1\t0\t5\n")
    geobound.write("suite/mine.toml", """
        repetitions = 1
        min-time = 0.001
        [[bench]]
        problem = "range"
        structure = ["default", "scan"]
        n = [100, "1e3"]
        threads = [1, 2]
        [[bench]]
        problem = "overlap"
        structure = "default"
        input = "a.bed"
        queries = "a.bed"
        [[bench]]
        problem = "overlap"
        structure = "default"
        input = "absent.bed"
        queries = "a.bed"
        optional = true
        [claims]
        ids = "leaf-lists"
        sizes = "quick"
    """)
    assert geobound("run suite/mine.toml --out out").stdout.endswith("report: out/report.html\n")
    assert {(row["workload"], row["status"]) for row in geobound.rows()} == {
        ("squares", "ok"), ("a.bed+a.bed", "ok"), ("absent.bed+a.bed", "skipped"), ("nested", "ok")}
    assert "resuming" in geobound("run ./suite/../suite/mine.toml --out out").stderr
    page = (geobound.folder / "out/report.html").read_text()
    assert all(word in page for word in ["leaf-lists", "slab-tree", "absent.bed"])
    assert {path.name.split("_")[0] for path in (geobound.folder / "out/figures").glob("*.svg")} == {
        "claim", "bars", "sizes", "threads"}


@pytest.mark.parametrize("text, message", [
    ('[[bench]]\nproblem = "stab"\nthread = 2\n', "s.toml:3: unknown key 'thread'"),
    ('[[bench]]\nproblem = "stab"\nn = [10,\n -4]\n', "s.toml:4: '-4' is not a count"),
    ('\n[[bench]]\nproblem = "stab"\nworkload = "nope"\n', "s.toml:2: there is no stab workload"),
    ('[claims]\nids = ["nope"]\n', "s.toml:2: there is no claim"),
    ("format = 2\n", "s.toml:1: format 2 needs a newer"),
    ("seed = 1\nname = \n", "s.toml:2: "),
    ("", "s.toml:1: the suite has no"),
])
def test_a_bad_suite_names_the_line(geobound, text, message):
    geobound.write("s.toml", text)
    assert message in geobound("run s.toml --out out", status=2).stderr


def test_report_on_a_missing_folder_is_status_2(geobound):
    assert "nowhere" in geobound("report nowhere", status=2).stderr
