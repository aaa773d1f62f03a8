"""The command `solve`: its input formats, its output and its errors."""

import gzip
import json
import random

import pytest


def answers(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def test_every_problem_has_a_baseline_and_one_tuned_default(geobound):
    problems = json.loads(geobound("list --json").stdout)["problems"]
    assert {"stab", "overlap", "range"} <= {problem["name"] for problem in problems}
    text = geobound("list").stdout
    for problem in problems:
        assert [s["kind"] for s in problem["structures"] if s["default"]] == ["tuned"]
        assert "baseline" in [s["kind"] for s in problem["structures"]]
        assert all(entry["name"] in text for entry in problem["structures"] + problem["workloads"])


@pytest.mark.parametrize("options", ["--threads 1", "--threads 3", "--threads 2 --runtime tbb", "--structure default"])
def test_answers_are_closed_sorted_and_one_line_each(geobound, options):
    geobound.write("in.txt", "2 5\n0 2\n2 2\n")
    command = f"solve stab --input in.txt --queries - {options}"
    assert geobound(command, stdin="2\n7\n-0.0\n").stdout == "0 1 2\n\n1\n"
    assert geobound(command + " --count", stdin="2\n7\n-0.0\n").stdout == "3\n0\n1\n"


def test_gzipped_bed_on_many_chromosomes_matches_half_open_overlap(geobound):
    rng = random.Random(1)

    def records(count):
        starts = [rng.choice([0, 2**33]) + rng.randrange(40) for _ in range(count)]
        return [(rng.choice(["1", "2", "X", "chrUn_1"]), start, start + rng.randint(1, 5)) for start in starts]

    objects, queries = records(300), records(100) + [("unseen", 0, 2**34)]
    for name, rows in [("a.bed.gz", objects), ("b.gz", queries)]:
        geobound.write(name, gzip.compress("".join(f"{c}\t{s}\t{e}\tname\n" for c, s, e in rows).encode()))
    expected = [[i for i, (c, s, e) in enumerate(objects) if c == qc and s < qe and qs < e] for qc, qs, qe in queries]
    assert geobound("solve overlap --input a.bed.gz --queries b.gz").stdout == answers(expected)


def test_bed_mixes_with_numbers_only_on_one_chromosome(geobound):
    geobound.write("one.bed", "chr1\t10\t20\n")
    geobound.write("two.bed", "chr1\t10\t20\nchr2\t10\t20\n")
    assert geobound("solve stab --input one.bed --queries -", stdin="9\n10\n19\n20\n").stdout == "\n0\n0\n\n"
    assert "no chromosome" in geobound("solve stab --input two.bed --queries -", stdin="10\n", status=2).stderr
    assert geobound("solve stab --input two.bed --queries -", stdin="chr2 19 20\n").stdout == "1\n"
    assert "one.bed:1: " in geobound("solve stab --input two.bed --queries one.bed", status=2).stderr


def test_a_chromosome_column_is_never_ignored(geobound):
    geobound.write("a.tsv", "chrom\tstart\tend\nchr1\t10\t20\nchr2\t10\t20\n")
    geobound.write("a.csv", "start,end,chrom\n10,20,chr1\n")
    assert geobound("solve overlap --input a.tsv --queries a.tsv").stdout == "0\n1\n"
    assert geobound("solve overlap --input a.csv --queries a.tsv").stdout == "0\n\n"


def test_csv_columns_are_found_by_name_or_chosen(geobound):
    geobound.write("places.csv", 'name,latitude,longitude\n"A, B",40,-110\nC,-110,40\n')
    command = "solve range --input places.csv --queries -"
    assert geobound(command, stdin="-125 30 -100 45\n").stdout == "0\n"
    assert geobound(command + " --columns latitude,longitude", stdin="-125 30 -100 45\n").stdout == "1\n"


@pytest.mark.parametrize("arguments, message", [
    ("solve stab --input in.txt --queries bad.txt", "bad.txt:2: 'inf' is not a finite number"),
    ("solve stab --input cut.gz --queries q.txt", "cut short"),
    ("solve stab --input gone.txt --queries q.txt", "gone.txt: cannot open"),
    ("solve stab --input . --queries q.txt", "cannot read"),
    ("solve stab --input in.txt", "needs --queries"),
    ("solve stab --input - --queries -", "standard input"),
    ("solve stab --input in.txt --queries q.txt --structure oak", "choose from scan"),
    ("solve stab --input in.txt --queries q.txt --threads 0", "--threads"),
    ("solve stab --input in.txt --queries q.txt --memory-limit lots", "--memory-limit"),
    ("solve stabb --input in.txt --queries q.txt", "choose from stab"),
    ("generate stab --n -5 --out g", "--n"),
    ("generate stab --workload long --k 3 --n 5 --out g", "fixes k"),
    ("frobnicate", "frobnicate"),
    ("", "Usage"),
])
def test_bad_usage_or_input_is_status_2_with_no_output(geobound, arguments, message):
    geobound.write("in.txt", "0 1\n")
    geobound.write("q.txt", "0\n")
    geobound.write("bad.txt", "0\ninf\n")
    geobound.write("cut.gz", gzip.compress(b"0 1\n" * 1000)[:-10])
    run = geobound(arguments, status=2)
    assert message in run.stderr
    assert run.stdout == ""


def test_a_structure_over_the_memory_limit_is_status_3(geobound):
    geobound("generate stab --workload nested --n 2e4 --out .")
    command = "solve stab --input input.txt --queries queries.txt --memory-limit 50MB"
    assert "memory limit" in geobound(command + " --structure leaf-lists", status=3).stderr
    assert geobound(command).stdout.count("\n") == 1000
