"""Claims that a suite file declares."""

import pytest

CLAIM = """[[claim]]
id = "mine"
problem = "range"
structure = "kd-tree"
metric = "report"      # or space, build, count, solve
bound = "sqrt n"
workload = ["thin"]
"""
QUICK = '[claims]\nsizes = "quick"\n'
SEGMENT_TREE = """seed = 7
[[claim]]
id = "mine"
problem = "stab"
structure = "segment-tree"
metric = "space"
bound = "n log n"
workload = "long"
n = "2^3..2^11"

[[claim.limit]]
shape = "leaves"
at-most = "5n - n + 1"

[[claim.limit]]
name = "few"
shape = "leaves"
at-most = "4n - 3n"
""" + QUICK


@pytest.fixture(autouse=True)
def without_reports(monkeypatch):
    monkeypatch.setenv("GEOBOUND_PYTHON", "true")


def verdicts(geobound, folder="out"):
    return {row["claim"]: row["verdict"] for row in geobound.rows(f"{folder}/claims.csv")}


def test_a_suite_runs_only_the_claims_that_it_declares(geobound):
    geobound.write("s.toml", CLAIM)
    lines = geobound("run s.toml --dry-run").stdout.splitlines()[1:-1]
    assert len(lines) == 17 and all("claim/range/kd-tree/thin/" in line for line in lines)
    geobound.write("s.toml", CLAIM.replace("sqrt n", "sqrt n + k").replace('"thin"', '"squares"') + "seeds = 3\n"
                   + QUICK + 'ids = ["slabs"]\n')
    cases = geobound("run s.toml --dry-run").stdout
    assert "claim/locate/" in cases and "kd-tree/squares/n:65536/k:64/seed:1/seeds:3/" in cases


def test_a_claim_and_its_control_are_judged_and_reported(geobound, monkeypatch):
    monkeypatch.delenv("GEOBOUND_PYTHON")
    claim = CLAIM + 'n = "2^4..2^14"\n'
    geobound.write("s.toml", claim + claim.replace("mine", "no").replace("sqrt n", "1") + "control = true\n" + QUICK)
    geobound("run s.toml --out out")
    assert verdicts(geobound) == {"mine": "confirmed", "no": "refuted"}
    assert geobound.rows("out/claims.csv")[0]["command"] == "geobound run s.toml"
    assert "mine" in (geobound.folder / "out/report.html").read_text()


def test_declared_claims_are_resumed_sharded_merged_and_compared(geobound):
    geobound.write("s.toml", SEGMENT_TREE)
    geobound("run s.toml --out out", status=1)
    assert verdicts(geobound) == {"mine.space": "confirmed", "mine.leaves": "confirmed", "mine.few": "refuted"}
    assert {row["seed"] for row in geobound.rows()} == {"7"}
    geobound("run s.toml --shard 1/2 --out a")
    geobound("run s.toml --shard 2/2 --out b")

    geobound.write("s.toml", SEGMENT_TREE.replace("4n - 3n", "5n"))
    assert "resuming: 9 of 9" in geobound("run s.toml --out out").stderr
    (geobound.folder / "s.toml").rename(geobound.folder / "t.toml")
    geobound("merge a b --out merged", status=1)
    assert verdicts(geobound, "merged") == {**verdicts(geobound), "mine.few": "refuted"}
    assert "1 regressed" in geobound("compare out merged", status=1).stdout
    geobound("run t.toml --shard 2/2 --out b")
    assert "declares other claims" in geobound("merge a b --out other", status=2).stderr


@pytest.mark.parametrize("old, new, line, cause", [
    ("problem =", "problme =", 3, "unknown key 'problme'"),
    ('problem = "range"\n', "", 1, "needs the key 'problem'"),
    ('"mine"', '"kd-tree"', 2, "exists already"),
    ('"mine"', '"a/b"', 2, "is not a name"),
    ('"range"', '"rnage"', 3, "there is no problem 'rnage'"),
    ('"kd-tree"', '"kd"', 4, "there is no range structure 'kd'"),
    ('"kd-tree"', '"kd-tree:r=2"', 4, "has no settings"),
    ('"report"', '"time"', 5, "there is no metric 'time'"),
    ('"report"', '"shape"', 1, "needs a 'shape'"),
    ('"sqrt n"', '"fast"', 6, "cannot read the bound 'fast'"),
    ('"sqrt n"', '"log^99 n"', 6, "cannot read the bound"),
    ('"thin"', '"fat"', 7, "there is no range workload 'fat'"),
    ('"]\n', '"]\nn = "100..1000"\n', 8, "between powers of two"),
    ('"]\n', '"]\nseeds = 0\n', 8, "number of seeds"),
    ('"]\n', '"]\n' + CLAIM, 9, "exists already"),
    ('"]\n', '"]\n[[claim.part]]\nmetric = "report"\nbound = "n"\n', 8, "two parts are called 'report'"),
    ('"]\n', '"]\n[[claim.limit]]\nshape = "x"\nat-most = "n"\n', 9, "has no shape value 'x'"),
])
def test_a_mistake_names_its_file_line_and_cause(geobound, old, new, line, cause):
    geobound.write("s.toml", CLAIM.replace(old, new))
    message = geobound("run s.toml --out out", status=2).stderr
    assert message.startswith(f"geobound: s.toml:{line}: ") and cause in message
    assert not (geobound.folder / "out").exists()


@pytest.mark.parametrize("suite, cause", [
    (SEGMENT_TREE.replace("4n - 3n", "4v"), "s.toml:18: cannot read the limit"),
    (SEGMENT_TREE.replace('name = "few"', "mean = true"), "s.toml:15: 'mean' and 'of' need"),
    (CLAIM.replace("range", "hull").replace("kd-tree", "default").replace("thin", "all"), "s.toml:5: hull has no"),
])
def test_what_cannot_be_judged_is_refused(geobound, suite, cause):
    geobound.write("s.toml", suite)
    assert cause in geobound("run s.toml --dry-run", status=2).stderr
