"""Tables whose chromosomes, or whose first base, must be told from small signs."""

import pytest


def solve(geobound, objects, queries, *options, problem="overlap", names=("a.txt", "b.txt"), status=0):
    geobound.write(names[0], objects)
    geobound.write(names[1], queries)
    return geobound(f"solve {problem} --input {names[0]} --queries {names[1]}", *options, status=status)


def test_a_row_too_short_for_its_positions_is_refused(geobound):
    run = solve(geobound, '#a\tb\n"2" "chr2"\n', "chr2\t1\t2\n", names=("a.bed", "b.bed"), status=2)
    assert "a.bed:2" in run.stderr and "--columns" in run.stderr


@pytest.mark.parametrize("text, warning", [
    ("chrom\tstart\tend\n1\t100\t200\t500\n2\t100\t200\t600\n", ""),
    ('"chrom" "start" "end"\n"2" 1 100 200\n"1" 2 100 200\n', ""),
    ("chrom\tstart\tend\n1\t10\t200\t5\n2\t10\t200\t6\n", "a last column"),
    ("chrom start end\n2 1 100 200\n1 2 100 200\n", "a row name"),
])
def test_numeric_chromosomes_are_told_from_row_names(geobound, text, warning):
    run = solve(geobound, text, "2\t120\t130\n")
    assert run.stdout == "1\n" and (warning in run.stderr if warning else run.stderr == "")


@pytest.mark.parametrize("name", "scaf chrm chro hg19chrc LG linkage_group ctg sseqid replicon".split())
def test_a_rare_name_for_a_chromosome(geobound, name):
    run = solve(geobound, f"{name},start,end\n1,100,200\n2,100,200\n", f"{name},start,end\n2,120,130\n")
    assert (run.stdout, run.stderr) == ("1\n", "")


def test_a_rare_name_gives_way_to_a_usual_one(geobound):
    run = solve(geobound, "LG,chr,start,end\n2,1,100,200\n1,2,100,200\n", "2\t120\t130\n")
    assert (run.stdout, run.stderr) == ("1\n", "")


@pytest.mark.parametrize("name", "target space seq sequence ref reference accession molecule".split())
def test_a_vague_column_that_both_files_share_is_used(geobound, name):
    run = solve(geobound, f"{name},start,end\nA,100,200\nB,100,200\n", f"{name},start,end\nB,120,130\n")
    assert run.stdout == "1\n" and f"'{name}' is taken for the chromosome" in run.stderr


def test_a_column_that_holds_the_chromosomes_of_the_other_file_is_used(geobound):
    table, bed = "id,NAME,start,end\nx,A,100,200\ny,B,100,200\n", "B\t120\t130\n"
    assert solve(geobound, table, bed).stdout == "1\n"
    assert solve(geobound, bed, table).stdout == "\n0\n"
    assert solve(geobound, table, bed, "--chromosome-column", "none").stdout == "0 1\n"


@pytest.mark.parametrize("name, values, warns", [("name", "ab", False), ("NAME", "aa", True), ("region", "aa", True),
                                                 ("seq", "12", True)])
def test_a_column_that_may_hold_ids_leaves_the_table_plain(geobound, name, values, warns):
    table = "{},start,end\n{},1,5\n{},5,6\n".format(name, *values)
    run = solve(geobound, table, table)
    assert run.stdout == "0 1\n0 1\n" and ("--chromosome-column" in run.stderr if warns else run.stderr == "")


@pytest.mark.parametrize("text, from_one", [
    ("seqid source type start end score strand phase attributes\nchr1 me gene 101 200 . + . ID=a\n", True),
    ("GeneID Chr Start End Strand\ng chr1 101 200 +\n", True),
    ("PeakID chr start end strand\np chr1 101 200 +\n", True),
    ("#PeakID chr start end strand\np chr1 101 200 +\n", True),
    ("qseqid sseqid qstart qend sstart send\nq chr1 1 100 101 200\n", True),
    ("Chromosome Source Feature Start End Score Strand Frame\nchr1 me gene 100 200 . + .\n", False),
    ("gene_id chr start end strand\ng chr1 100 200 +\n", False),
])
def test_a_header_tells_the_first_base(geobound, text, from_one):
    run = solve(geobound, text.replace(" ", "\t"), "chr1 100\nchr1 101\nchr1 200\nchr1 201\n", problem="stab")
    assert run.stdout == "\n0\n0\n\n" and run.stderr.count("read as 1-based") == from_one


@pytest.mark.parametrize("text", [
    "CHROM,POS,ID,REF,ALT\nchr1,101,a,ACGT,A\nchr1,100,b,NA,A\n",
    "CHROM\tPOS\tREF\tALT\nchr1\t101\tACGT\tA\nchr1\t100\n",
    "CHROM,POS,REF,ALT,INFO\nchr1,101,N,<DEL>,END=104\nchr1,100,A,T,.\n",
])
def test_a_variant_in_a_table_spans_its_reference(geobound, text):
    assert solve(geobound, text, "chr1 100\nchr1 101\nchr1 104\nchr1 105\n", problem="stab").stdout == "1\n0\n0\n\n"


@pytest.mark.parametrize("name, text", [
    ("b.txt", "CHR BP\n0 0\n1 101\n2 200\n"),
    ("b.csv", "chr,pos\n0,0\n1,101\n2,200\n"),
    ("b.bim", "1\trs0\t0\t0\tA\tG\n1\trs1\t0\t101\tA\tG\n2\trs2\t0.5\t200\tA\tG\n"),
    ("b.map", "1 7 0 -150\n1 8 0 101\n2 9 0 200\n"),
    ("b.map", "0 rs0 0\n1 rs1 101\n2 rs2 200\n"),
    ("b.txt", "0\t0\n1\t101\n2\t200\n"),
])
def test_the_variants_of_plink(geobound, name, text):
    run = solve(geobound, "1\t100\t200\n2\t100\t200\n", text, problem="stab", names=("a.bed", name))
    assert run.stdout == "\n0\n1\n" and "no location" in run.stderr


@pytest.mark.parametrize("other, warns", [("1", True), ("23", False)])
def test_23_may_be_x(geobound, other, warns):
    run = solve(geobound, f"{other}\t1\t9\nX\t1\t9\n", "CHR BP\n1 5\n23 5\n", problem="stab")
    assert ("'X' against '23'" in run.stderr) == warns


def test_fractions_are_not_on_chromosomes(geobound):
    table = "region,start,end\nnorth,0.5,5\nnorth,7,8\nsouth,5,6\n"
    assert solve(geobound, table, table).stdout == "0 2\n1\n0 2\n"
