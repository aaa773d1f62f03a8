#include "geobound/harness/formats/genome/column_names.hpp"

#include <algorithm>
#include <cctype>
#include <initializer_list>
#include <map>

#include "geobound/harness/formats/text/fields.hpp"

namespace geobound::genome {
namespace {

using Words = std::initializer_list<std::string_view>;

bool is_one_of(std::string_view word, Words words) { return std::ranges::count(words, word) > 0; }

/// The name in lower case, without punctuation and without a unit in brackets: `Gene start (bp)` is `genestart`.
std::string bare_name(std::string_view name) {
  std::string text = lower_case(name.substr(0, name.find_first_of("([")));
  std::erase_if(text, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
  return text;
}

/// The words of a name in lower case: `hg38_chromName` has `hg`, `chrom` and `name`.
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  unsigned char previous = ' ';
  for (const unsigned char c : name) {
    if (std::isalpha(c) != 0) {
      if (std::isalpha(previous) == 0 || (std::islower(previous) != 0 && std::isupper(c) != 0)) words.emplace_back();
      words.back() += static_cast<char>(std::tolower(c));
    }
    previous = c;
  }
  return words;
}

bool is_usual_chromosome_name(std::string_view name) {
  const std::string bare = bare_name(name);
  for (const std::string_view stem : {"chr", "chrom", "chromosome", "scaffold", "contig", "chromosomescaffold"}) {
    if (bare.starts_with(stem) && is_one_of(bare.substr(stem.size()), {"", "s", "name", "id", "no", "num", "number"}))
      return true;
  }
  // R writes the name `#chrom` as `X.chrom`.
  return is_one_of(bare, {"xchrom", "seqname", "seqnames", "seqid", "seqregionname", "rname", "genoname", "tname"});
}

/// Such as `gene_chr` or `chrom1`, but not `chrom_start` or `contig_length`.
bool is_compound_chromosome_name(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  const auto has = [&](Words wanted) {
    return std::ranges::any_of(words, [&](const std::string& word) { return is_one_of(word, wanted); });
  };
  return has({"chr", "chrom", "chromosome", "scaffold", "contig", "seqname", "seqnames", "seqid"}) &&
         !has({"start",  "begin", "from", "end",   "stop", "to",     "pos",  "position", "bp",   "loc",   "location",
               "length", "len",   "size", "count", "n",    "strand", "band", "arm",      "type", "depth", "coverage"});
}

/// Rarer names. They give way to the others, since a genetic map has both `chr` and `LG`.
bool is_rare_chromosome_name(std::string_view name) {
  const std::string bare = bare_name(name);
  for (const std::string_view stem :
       {"scaf", "scaff", "ctg", "chrm", "chro", "lg", "linkagegroup", "replicon", "sseqid"}) {
    if (bare.starts_with(stem) && is_one_of(bare.substr(stem.size()), {"", "name", "id"})) return true;
  }
  return bare.ends_with("chrc");  // As in hg19chrc.
}

std::optional<std::size_t> first_named(const std::vector<std::string>& bare, Words names) {
  for (const std::string_view name : names) {
    if (const auto found = std::ranges::find(bare, name); found != bare.end()) return found - bare.begin();
  }
  return std::nullopt;
}

std::vector<std::string> bare_names(const Fields& header) {
  std::vector<std::string> names;
  for (const std::string_view name : header) names.push_back(bare_name(name));
  return names;
}

/// Pairs each name that contains "start" with the name that has "end" in its place, and likewise for other words.
std::vector<BoundColumns> pairs_by_wording(const std::vector<std::string>& bare) {
  std::map<std::string, std::size_t> columns;
  for (std::size_t i = 0; i < bare.size(); ++i) columns.emplace(bare[i], i);
  using Wording = std::pair<std::string_view, std::string_view>;
  std::vector<BoundColumns> pairs;
  for (std::size_t i = 0; i < bare.size(); ++i) {
    for (const auto& [first, last] : {Wording("start", "end"), Wording("start", "stop"), Wording("begin", "end"),
                                      Wording("beg", "end"), Wording("from", "to"), Wording("left", "right")}) {
      const std::size_t at = bare[i].find(first);
      if (at == std::string::npos) continue;
      const auto end = columns.find(std::string(bare[i]).replace(at, first.size(), last));
      if (end != columns.end()) pairs.push_back({i, end->second});
    }
  }
  return pairs;
}

}  // namespace

std::optional<std::size_t> chosen_column(const Fields& header, std::size_t width, const std::string& choice) {
  if (const auto number = whole_number(choice); number && *number >= 1 && *number <= width) return *number - 1;
  if (const auto exact = std::ranges::find(header, choice); exact != header.end()) return exact - header.begin();
  const std::string wanted = bare_name(choice);
  return wanted.empty() ? std::nullopt : first_named(bare_names(header), {wanted});
}

std::vector<std::size_t> chromosome_columns(const Fields& header) {
  std::vector<std::size_t> columns;
  for (const auto suits : {is_usual_chromosome_name, is_compound_chromosome_name, is_rare_chromosome_name}) {
    for (std::size_t i = 0; i < header.size(); ++i) {
      if (suits(header[i])) columns.push_back(i);
    }
    if (!columns.empty()) break;
  }
  return columns;
}

bool may_name_chromosomes(std::string_view name) {
  return is_one_of(bare_name(name), {"ref", "refname", "refid", "refseq", "reference", "referencename", "seq",
                                     "sequence", "sequenceid", "sequencename", "accession", "molecule"});
}

bool could_name_chromosomes(std::string_view name) {
  return may_name_chromosomes(name) || is_one_of(bare_name(name), {"target", "targetname", "targetid", "space"});
}

std::vector<BoundColumns> bound_columns(const Fields& header) {
  const std::vector<std::string> bare = bare_names(header);
  for (const std::string prefix : {"chrom", "", "chr", "geno", "tx"}) {
    const auto start = first_named(bare, {prefix + "start", prefix + "begin"});
    const auto end = first_named(bare, {prefix + "end", prefix + "stop"});
    if (start && end) return {{*start, *end}};
  }
  if (std::vector<BoundColumns> pairs = pairs_by_wording(bare); !pairs.empty()) return pairs;
  const auto start = first_named(bare, {"start", "chromstart", "begin", "from", "lo", "low", "min", "x1", "xmin",
                                        "pos1", "bp1", "pos", "position"});
  const auto end =
      first_named(bare, {"end", "chromend", "stop", "to", "hi", "high", "max", "x2", "xmax", "pos2", "bp2", "endpos"});
  if (start && end) return {{*start, *end}};
  return {};
}

bool is_bed_header(std::string_view chromosome, std::string_view start, std::string_view end) {
  if (whole_number(start) || chromosome_columns({chromosome}).empty()) return false;
  const std::vector<BoundColumns> bounds = bound_columns({start, end});
  return !bounds.empty() && bounds[0].start == 0;
}

std::optional<std::size_t> position_column(const Fields& header) {
  return first_named(bare_names(header), {"pos", "position", "bp", "chrpos", "chrompos", "chromosomeposition", "genpos",
                                          "basepairlocation", "posbp", "positionbp", "coordinate", "coord"});
}

std::optional<std::size_t> reference_allele_column(const Fields& header) {
  return first_named(bare_names(header), {"ref", "refallele", "referenceallele"});
}

std::optional<std::string> format_counting_from_one(const Fields& header, std::size_t start) {
  const auto before = [&](std::size_t steps) {
    return steps <= start ? lower_case(field_at(header, start - steps)) : "";
  };
  // PyRanges keeps the order of GFF, but calls the first column Chromosome and counts from 0.
  if (before(2) == "source" && is_one_of(before(1), {"type", "feature"}) && before(3) != "chromosome") return "GFF";
  if (before(1) == "chr" && lower_case(field_at(header, start + 2)) == "strand") {
    if (before(2) == "geneid") return "featureCounts' SAF";
    if (before(2).starts_with("peakid") || before(2).starts_with("#peakid")) return "HOMER";
  }
  if (before(0) == "sstart") return "BLAST";
  return std::nullopt;
}

bool names_start(std::string_view name) { return bare_name(name).find("start") != std::string::npos; }

bool names_width(std::string_view name) { return is_one_of(bare_name(name), {"width", "length", "len", "size"}); }

bool hints_at_counting_from_one(std::string_view name) {
  return is_one_of(bare_name(name), {"startposition", "seqregionstart"}) || lower_case(name).ends_with("start (bp)");
}

bool is_placeholder_name(std::string_view name) {
  const std::string bare = bare_name(name);
  const std::size_t digits = bare.find_first_of("0123456789");
  return digits != std::string::npos && is_one_of(bare.substr(0, digits), {"", "v", "x", "col", "column", "field"});
}

}  // namespace geobound::genome
