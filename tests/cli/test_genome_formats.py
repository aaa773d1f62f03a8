"""GFF, GTF, VCF, SAM and their binary forms, with bedtools and bcftools as oracles."""

import gzip
import random
import shutil
import subprocess

import pytest

VCF_HEADER = """##fileformat=VCFv4.2
##contig=<ID=chr1>
##contig=<ID=chr2>
##INFO=<ID=END,Number=1,Type=Integer,Description="">
##INFO=<ID=SVLEN,Number=.,Type=Integer,Description="">
##INFO=<ID=GENE,Number=1,Type=String,Description="">
##FORMAT=<ID=GT,Number=1,Type=String,Description="">
#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tme
"""
GFF = "chr1\tme\tgene\t11\t20\t.\t+\t.\tID=g1;Name=a%3Bb\n"
GTF = 'chr1\tme\texon\t11\t20\t.\t-\t0\tgene_id "g;1"; level 2;\n'
READ = "r1\t0\tchr1\t11\t60\t3S2M1I2D3N2=1X4H\t*\t0\t0\t*\t*\tNM:i:7\n"


def variant(position, reference="A", alternative="T", info=".", chromosome="chr1"):
    return f"{chromosome}\t{position}\trs{position}\t{reference}\t{alternative}\t.\t.\t{info}\tGT\t0/1\n"


def tool(geobound, line):
    if not shutil.which(line.split()[0]):
        pytest.skip(f"{line.split()[0]} is not installed")
    return subprocess.run(line.split(), cwd=geobound.folder, capture_output=True, check=True).stdout


def need_htslib(geobound):
    geobound.write("probe.bam", b"BAM\1")
    if "needs htslib" in geobound("solve overlap --input probe.bam --queries probe.bam", status=2).stderr:
        pytest.skip("built without htslib")


def covered(geobound, name, text):
    """The bases of chr1, from 1, that the file covers."""
    geobound.write(name, text)
    bases = "".join(f"chr1\t{base}\t{base + 1}\n" for base in range(40))
    lines = geobound(f"solve stab --input {name} --queries -", stdin=bases).stdout.splitlines()
    return [base for base, line in enumerate(lines, 1) if line]


@pytest.mark.parametrize("name, text", [
    ("a.gff3", GFF + "###\n##FASTA\n>chr1\nACGT\n"),
    ("a.txt", "##gff-version 3\n" + GFF.replace("\t", " ") + ">chr1\nACGT\n"),
    ("a.txt", GFF),
    ("a.txt", "#!genome-build x\n" + GTF),
    ("a.GTF.gz", gzip.compress(GTF.encode())),
    ("a.txt", VCF_HEADER + variant(11, "ACGTACGTAC", "A")),
    ("a.txt", variant(11, "ACGTACGTAC", "A")),
    ("a.vcf", VCF_HEADER + variant(11, "A", "<NON_REF>", "CIEND=-5,5;END=20")),
    ("a.vcf", VCF_HEADER + variant(11, "A", "<DEL>", "SVLEN=-9")),
    ("a.vcf", VCF_HEADER + variant(11, "A", "<INS>,<DUP:TANDEM>", "SVLEN=25,9")),
    ("a.txt", "@HD\tVN:1.6\n@SQ\tSN:chr1\tLN:99\n" + READ),
    ("a.txt", READ + "r2\t4\tchr1\t30\t0\t*\t*\t0\t0\t*\t*\n"),
    ("a.interval_list", "@HD\tVN:1.6\nchr1\t11\t20\t+\tname\n"),
    ("a.txt", "##gff-version 3\nchr1\t10\t20\n"),
])
def test_each_format_has_its_convention(geobound, name, text):
    assert covered(geobound, name, text) == list(range(11, 21))


@pytest.mark.parametrize("record, bases", [
    (variant(5, "A", "ACGT"), [5]),
    (variant(5, "A", "<INS>", "SVLEN=20"), [5]),
    (variant(5, "A", "<TRA>", "CHR2=chr2;END=30"), [5]),
    (variant(5, "AC", "A", "END=2"), [5, 6]),
    (variant(0, "N", ".[chr2:5["), [1]),
    (variant(0, "N", "<DEL>", "END=2"), [1, 2]),
])
def test_odd_variants(geobound, record, bases):
    assert covered(geobound, "a.vcf", VCF_HEADER + record) == bases


@pytest.mark.parametrize("text, label, value", [
    (GFF, "Name", "a;b"), (GFF, "id", "g1"), (GFF, "type", "gene"), (GTF, "gene_id", "g;1"), (GTF, "level", "2"),
    (variant(15, info="DB;GENE=x"), "ID", "rs15"), (variant(15, info="DB;GENE=x"), "GENE", "x"),
    (variant(15, info="ID=x"), "INFO/ID", "x"), (READ, "name", "r1"), (READ, "NM", "7"),
    (GTF + GFF, "level", "2 ."),
])
def test_labels(geobound, text, label, value):
    geobound.write("a.txt", text)
    assert geobound(f"solve stab --input a.txt --queries - --label {label}", stdin="chr1 15\n").stdout == value + "\n"


@pytest.mark.parametrize("name, text, options, message", [
    ("a.gff", GFF, "--label gene", "'phase', 'ID', 'Name'"),
    ("a.gff", GFF, "--columns 2,3", "fixed columns"),
    ("a.gff", GFF + GFF.replace("11", "0"), "", "a.gff:2: there is no position 0"),
    ("a.gff", GFF.replace("11", "21"), "", "reversed bounds"),
    ("a.gff", "chr1\t1\t2\n", "", "needs 8 fields"),
    ("a.vcf", VCF_HEADER + variant(5, info="END=soon"), "", "a.vcf:9: 'soon'"),
    ("a.sam", READ.replace("2M", "2Q"), "", "not a CIGAR"),
    ("a.cram", "CRAM\3\0", "", "CRAM is not read"),
])
def test_what_is_not_understood_is_refused(geobound, name, text, options, message):
    geobound.write(name, text)
    assert message in geobound(f"solve overlap --input {name} --queries {name} {options}", status=2).stderr


def write_random_files(geobound):
    chance = random.Random(2)

    def ranges():
        return [(chance.choice(["chr1", "chr2"]), chance.randrange(1, 900), chance.randrange(1, 9)) for _ in range(400)]

    geobound.write("a.bed", "".join(f"{c}\t{p}\t{p + n}\tname\t0\t+\n" for c, p, n in ranges()))
    geobound.write("a.gff", "".join(f"{c}\t.\tgene\t{p}\t{p + n - 1}\t.\t+\t.\tID=a\n" for c, p, n in ranges()))
    geobound.write("a.vcf", VCF_HEADER + "".join(variant(p, "A" * n, chromosome=c) for c, p, n in ranges()))
    deletions = [variant(p, "A", "<DEL>", f"END={p + n}", c) for c, p, n in ranges()]
    geobound.write("ends.vcf", VCF_HEADER + "".join(deletions))
    geobound.write("sizes", "chr1\t1000\nchr2\t1000\n")


def assert_counts_like_bedtools(geobound, objects, queries, objects_for_bedtools=None):
    lines = tool(geobound, f"bedtools intersect -c -a {queries} -b {objects_for_bedtools or objects}").decode()
    expected = [line.split("\t")[-1] for line in lines.splitlines()]
    assert geobound(f"solve overlap --count --input {objects} --queries {queries}").stdout.split() == expected


def test_any_two_text_formats_agree_with_bedtools(geobound):
    write_random_files(geobound)
    for objects in "a.bed", "a.gff", "a.vcf":
        for queries in "a.bed", "a.gff", "a.vcf":
            assert_counts_like_bedtools(geobound, objects, queries)


@pytest.mark.parametrize("name", ["a.vcf", "ends.vcf"])
@pytest.mark.parametrize("form", "zbu")
def test_variants_agree_with_bcftools(geobound, name, form):
    if form != "z":
        need_htslib(geobound)
    write_random_files(geobound)
    geobound.write("converted", tool(geobound, f"bcftools view -O{form} {name}"))
    geobound.write("spans.bed", tool(geobound, rf"bcftools query -f %CHROM\t%POS0\t%END\n {name}"))
    assert_counts_like_bedtools(geobound, "converted", "a.bed", "spans.bed")


def test_bam_agrees_with_bedtools_also_from_a_pipe(geobound):
    need_htslib(geobound)
    write_random_files(geobound)
    bam = tool(geobound, "bedtools bedtobam -i a.bed -g sizes")
    geobound.write("a.bam", bam)
    assert_counts_like_bedtools(geobound, "a.bam", "a.gff")
    piped = subprocess.run([geobound.path, *"solve overlap --input a.gff --queries -".split()], input=bam,
                           cwd=geobound.folder, capture_output=True, check=True)
    assert piped.stdout.decode() == geobound("solve overlap --input a.gff --queries a.bed").stdout


def test_damaged_binary_files_are_refused(geobound):
    need_htslib(geobound)
    write_random_files(geobound)
    bam = tool(geobound, "bedtools bedtobam -i a.bed -g sizes")
    for data in bam[:-200], gzip.decompress(bam)[:-9], tool(geobound, "bcftools view -Ou a.vcf")[:-9]:
        geobound.write("cut", data)
        assert "cut short" in geobound("solve overlap --input cut --queries a.bed", status=2).stderr


@pytest.mark.parametrize("magic, name", [(b"BAM\1", "BAM"), (b"BCF\2\2", "BCF")])
def test_without_htslib_the_message_says_what_to_install(geobound, monkeypatch, magic, name):
    geobound.write("broken/libhts.so.3", "")
    monkeypatch.setenv("LD_LIBRARY_PATH", str(geobound.folder / "broken"))
    geobound.write("binary", gzip.compress(magic))
    message = geobound("solve overlap --input binary --queries binary", status=2).stderr
    assert f"reading {name} needs htslib" in message and "libhts-dev" in message
    assert covered(geobound, "a.sam", READ) == list(range(11, 21))
