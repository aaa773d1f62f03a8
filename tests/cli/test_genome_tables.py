"""BED, and tables with a chromosome column, as people and their programs save them."""

import random

import pytest

# Against the ranges [100, 200) on two chromosomes, these probe each end from both sides.
PROBES = "{0}\t99\t100\n{0}\t100\t101\n{1}\t199\t200\n{1}\t200\t201\n"
ANSWER = "\n0\n1\n\n"


def overlap(geobound, name, text, *options, chromosomes=("chr1", "chr2"), status=0):
    geobound.write(name, text)
    geobound.write("probes.bed", PROBES.format(*chromosomes))
    return geobound(f"solve overlap --input {name} --queries probes.bed", *options, status=status)


@pytest.mark.parametrize("name, text", [
    ("a.csv", "chrom,start,end\nchr1,100,200\nchr2,100,200\n"),
    ("a.csv", "chr_name,start,end\nchr1,100,200\nchr2,100,200\n"),
    ("a.csv", "End;note;Scaffold;Start\n200;\"a;\nb\";chr1;100\n200;;chr2;100\n"),
    ("a.csv", "chr1,100,200\nchr2,100,200\n"),
    ("a.csv", "100,200,chr1\n100,200,chr2\n"),
    ("a.csv", "Peaks from start to end\n\ngene_chr,peak_start,peak_end\nchr1,100,200\nchr2,100,200\n"),
    ("a.csv", ",contig_id,begin,stop\n0,chr1,100.0,200.0\n1,chr2,1e2,2.0E+02\n"),
    ("a.csv", "name,chr,start,end\n#1 peak,chr1,100,200\n# note\nb,chr2,100,200\n,,,\n"),
    ("a.csv", "chrom,start,end\nchr1,100,200,\nchr2,100,200,\n"),
    ("a.tsv", "track\tseqnames\tstart\tend\tx\nmy track\tchr1\t100\t200\t\n\tchr2\t100\t200\t\n"),
    ("a.tsv", "#bin\tname\tchrom\tstrand\ttxStart\ttxEnd\tcdsStart\tcdsEnd\n"
              "5\ta\tchr1\t+\t100\t200\t120\t130\n5\t\tchr2\t-\t100\t200\t120\t130\n"),
    ("a.txt", "585\tchr1\t100\t200\n585\tchr2\t100\t200\n"),
    ("a.txt", '"chrom" "start" "end"\n"1" "chr1" 100 200\n"2" "chr2" 100 200\n'),
    ("a.txt", "chrom start end name\nchr1 100 200 my gene\nchr2 100 200 your gene\n"),
    ("a.bed", '"chr1"\t100\t200\t5" end\n\'chr2\'\t"100"\t"200"\n'),
    ("a.bed", "chr1\t1e+02\t200.0\n  chr2\t\t100\t\t2000e-1\n"),
    ("a.bed", '"1"\t"chr1"\t100\t200\n"2"\t"chr2"\t100\t200\n'),
    ("a.bed", "chrom\tstart\tend\nchr1\t100\t200\nchrom\tstart\tend\nChr\tStart\tStop\nchr2\t100\t200\n"),
    ("a.bed", "browser hide all\ntrack name=a\n#chrom\tchromStart\tchromEnd\nchr1 100 200\ntrack name=b\nchr2 100 200"),
])
def test_a_table_with_chromosomes_is_read_as_bed(geobound, name, text):
    run = overlap(geobound, name, text)
    assert (run.stdout, run.stderr) == (ANSWER, "")


@pytest.mark.parametrize("text, warning", [
    ("where,start,end\nchr1,100,200\nchr2,100,200\n", "'where' is taken for the chromosome"),
    ('"","V1","V2","V3"\n"1","chr1",100,200\n"2","chr2",100,200\n', "'V1' is taken"),
    ("0\t1\t2\nchr1\t100\t200\nchr2\t100\t200\n", "'0' is taken"),
    ("chrom1,start1,end1,chrom2,start2,end2\nchr1,100,200,chr2,5,6\nchr2,100,200,chr1,5,6\n", "not 'start2'"),
    ("seqnames,start,end,width,strand\nchr1,101,200,100,*\nchr2,101,200,100,+\n", "read as 1-based"),
    ("Chromosome/scaffold name\tGene start (bp)\tGene end (bp)\nchr1\t100\t200\nchr2\t100\t200\n", "often 1-based"),
    ("chr1\t100\t200\t101\t+\nchr2\t100\t200\t101\t*\n", "often 1-based"),
    ("chrom,start,end\nchr1,100,200\n,,\nchr2,100,200\n", "a.txt:3: an empty row"),
])
def test_a_guess_is_reported(geobound, text, warning):
    run = overlap(geobound, "a.txt", text)
    assert run.stdout == ANSWER and warning in run.stderr


@pytest.mark.parametrize("name, text", [
    ("a.narrowPeak", "1\t100\t200\n2\t100\t200\n"),
    ("a.bedGraph", "1\t100\t200\t0.5\n2\t100\t200\t0.5\n"),
    ("a.txt", "1\t100\t200\tp\t0\t.\t5.1\t-1\t-1\t50\n2\t100\t200\tq\t0\t.\t5.1\t-1\t-1\t50\n"),
    ("a.txt", "1\t100\t200\t0.5\n2\t100\t200\t0.5\n"),
    ("a.txt", "track type=bedGraph\n1 100 200 0.5\n2 100 200 0.5\n"),
    ("a.txt", "chr start end\n7 1 100 200\n8 2 100 200\n"),
    ("a.csv", "chr,start,end\n1.0,100.0,200.0\n2.0,100.0,200.0\n"),
    ("a.csv", "start,end,Chromosome\n100,200,1\n100,200,2\n"),
])
def test_numeric_chromosomes_need_no_help_from_the_other_file(geobound, name, text):
    assert overlap(geobound, name, text, chromosomes="12").stdout == ANSWER
    assert geobound(f"solve overlap --input {name} --queries {name}").stdout == "0\n1\n"


@pytest.mark.parametrize("text, options", [
    ("group,start,end\n1,100,200\n2,100,200\n", "--chromosome-column group"),
    ("chrom,a,b\n1,100,200\n2,100,200\n", "--columns a,b"),
    ("chrom,a,b\n1,100,200\n2,100,200\n", "--columns 2,3"),
    ("200 x 1 100\n200 y 2 100\n", "--columns 4,1 --chromosome-column 3"),
    ("chr1,s1,e1,chr2,s2,e2\n2,5,6,1,100,200\n1,5,6,2,100,200\n", "--columns s2,e2"),
])
def test_columns_can_be_chosen(geobound, text, options):
    assert overlap(geobound, "a.txt", text, *options.split(), chromosomes="12").stdout == ANSWER


def test_chromosomes_are_ignored_only_on_request_or_with_a_warning(geobound):
    geobound.write("a.csv", "chrom,start,end\nchr1,1,5\nchr2,1,5\n")
    line = "solve overlap --input a.csv --queries a.csv"
    assert geobound(line + " --columns start,end --query-columns 2,3").stdout == "0\n1\n"
    assert geobound(line + " --chromosome-column none --query-chromosome-column none").stdout == "0 1\n0 1\n"
    geobound.write("a.csv", "locus,start,end\nchr1:1-5,1,5\nchr2:1-5,1,5\n")
    assert "'locus' is ignored" in geobound(line).stderr
    geobound.write("a.csv", "name,start,end\nchristmas,1,5\nchrome,5,6\n")
    run = geobound(line)
    assert (run.stdout, run.stderr) == ("0 1\n0 1\n", "")


@pytest.mark.parametrize("text, options", [
    ("SNP,CHR,BP\na,chr1,100\nb,chr1,101\nc,chr1,200\nd,chr1,201\n", ""),
    ("#CHROM\tPOS\nchr1\t100\nchr1\t101\nchr1\t200\nchr1\t201\n", ""),
    ("chr1 100\nchr1 101\nchr1 200\nchr1 201\n", ""),
    ("chr,start\nchr1,99\nchr1,100\nchr1,199\nchr1,200\n", ""),
    ("g,site\nchr1,100\nchr1,101\nchr1,200\nchr1,201\n", "--query-columns site --query-chromosome-column g"),
])
def test_a_position_counts_from_one_and_a_start_from_zero(geobound, text, options):
    geobound.write("a.bed", "chr1\t100\t200\nchr2\t0\t900\n")
    assert geobound("solve stab --input a.bed --queries - " + options, stdin=text).stdout == "\n0\n0\n\n"


@pytest.mark.parametrize("name, text", [
    ("a.bed", "chr1\t1\t5\nchr1\tNA\tNA\nchr1\t\t\n.\t-1\t-1\nchr2\t1\t5\n"),
    ("a.csv", "id,chr,start,end\na,chr1,1,5\nb,chr1,,\nc,NA,1,5\nd,chr2,1,NaN\ne,chr2,1,5\n"),
])
def test_a_record_without_a_location_keeps_its_id_and_its_line(geobound, name, text):
    geobound.write(name, text)
    run = geobound(f"solve overlap --input {name} --queries {name}")
    assert run.stdout == "0\n\n\n\n4\n" and "3 records have no location" in run.stderr
    assert "--strict" in geobound(f"solve overlap --input {name} --queries {name} --strict", status=2).stderr


@pytest.mark.parametrize("text, message", [
    ("chr1\t1\t2\nchr1\t1\t2.5\n", "a.txt:2: '2.5' is not a position"),
    ("chr1\t1\t2\nchr1\t1\t2.00000000000000000001\n", "not a position"),
    ("chr1\t1\t2\nchr1\t1\t9007199254740992\n", "from 0 to 2^53 - 1"),
    ("chr1\t1\t2\nchr1\t1\t1e999999999999999999999\n", "not a position"),
    ("chr1\t1\t9e15\nchr2\t1\t9e15\n", "a.txt:2: the chromosomes together"),
    ("chrom,start,end\nchr1,1,2\nchr1,1,2,000\n", "a.txt:3: expected 3 fields"),
    ("chrom,start,end\nchr1,1,2\nchrom,end,start\nchr1,4,4\n", "a.txt:3: 'end' is not a position"),
    ("chrom,depth,score\nchr1,1,2\n", "choose them with --columns"),
    ("group,start,end\na,1,2\n", "--chromosome-column"),
])
def test_what_is_not_understood_is_refused(geobound, text, message):
    assert message in overlap(geobound, "a.txt", text, status=2).stderr


def test_a_first_record_without_a_location_is_no_header(geobound):
    run = overlap(geobound, "a.bed", "X\tNA\tNA\tstart_codon\nchr1\t100\t200\tx\n")
    assert run.stdout == "\n1\n\n\n"


def test_a_text_column_is_suspect_if_the_other_file_has_chromosomes(geobound):
    run = overlap(geobound, "a.csv", "group,start,end\nalpha,1,2\nbeta,1,2\n", chromosomes=("gamma", "gamma"))
    assert "'group' is ignored" in run.stderr


def test_labels(geobound):
    assert overlap(geobound, "a.bed", "chr1\t100\t200\ta\nchr1\tNA\tNA\tb\nchr2\t100\t200\tc\n",
                   "--label", "name").stdout == "\na\nc\n\n"
    table = "Gene,chr,start,end\na,chr1,100,200\nc,chr2,100,200\n"
    assert overlap(geobound, "a.csv", table, "--label", "gene").stdout == "\na\nc\n\n"
    assert "'Gene', 'chr'" in overlap(geobound, "a.csv", table, "--label", "name", status=2).stderr


@pytest.mark.parametrize("names, warning", [
    ("12", "share no chromosome, such as '1' against 'chr1'"),
    (("a", "b"), "share no chromosome, such as 'a' against 'chr1'"),
    (("chr1", "MT"), "differently, such as 'MT' against 'chrM'"),
    (("chr1", "chr3"), None),
])
def test_chromosomes_that_cannot_meet_are_reported(geobound, names, warning):
    run = overlap(geobound, "a.bed", "{}\t1\t2\n{}\t1\t2\n".format(*names), chromosomes=("chr1", "chrM"))
    assert warning in run.stderr if warning else run.stderr == ""


def test_a_long_file_with_odd_lines_reads_the_same_on_any_number_of_threads(geobound):
    chance = random.Random(1)
    names = ["1", "chr2", "chrUn_7", "chrUn_77", "a_long_scaffold_name", "é"]
    rows = [(chance.choice(names), 7 * i * 10 ** (i % 7)) for i in range(40_000)]
    rows = list(dict.fromkeys(rows))
    forms = ["{}\t{}\t{}\n", "{}\t{}\t{}\tname\r\n", "{} {} {}\n", '"{}"\t{}.0\t{}e0\n', "#\n{}\t{}\t{}\n"]
    rows.sort(key=lambda row: row[0] == "é")
    geobound.write("a.bed", "".join(chance.choices(forms, [9000, 900, 90, 9, 1])[0].format(name, start, start + 1)
                                    for name, start in rows))
    geobound.write("q.csv", "pos,chr\n" + "".join(f"{start + 1},{name}\n" for name, start in rows))
    for threads in 1, 2:
        run = geobound(f"solve stab --input a.bed --queries q.csv --threads {threads}")
        assert run.stdout.split("\n")[:-1] == [str(i) for i in range(len(rows))]
