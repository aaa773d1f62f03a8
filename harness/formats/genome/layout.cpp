#include "geobound/harness/formats/genome/layout.hpp"

#include <algorithm>

#include "geobound/harness/formats/genome/column_names.hpp"
#include "geobound/harness/formats/genome/sample.hpp"
#include "geobound/harness/formats/genome/table_columns.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound::genome {
namespace {

Layout gff_layout() {
  return {.format = Format::kGff,
          .start = 3,
          .end = 4,
          .counts_from_one = true,
          .names = {"seqid", "source", "type", "start", "end", "score", "strand", "phase"}};
}

Layout vcf_layout(bool is_binary = false) {
  return {.format = Format::kVcf,
          .is_binary = is_binary,
          .end = 1,
          .counts_from_one = true,
          .names = {"CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER"}};
}

Layout sam_layout(bool is_binary = false) {
  return {.format = Format::kSam,
          .is_binary = is_binary,
          .chromosome = 2,
          .start = 3,
          .end = 3,
          .counts_from_one = true,
          .names = {"QNAME", "FLAG", "RNAME", "POS", "MAPQ", "CIGAR"}};
}

/// Picard's list has the header of SAM above a table that counts from 1.
Layout interval_list_layout() {
  return {.counts_from_one = true, .names = {"chrom", "start", "end", "strand", "name"}};
}

bool is_letter_of(std::string_view field, std::string_view letters) {
  return field.size() == 1 && letters.find(field[0]) != std::string_view::npos;
}

bool is_gff_record(const Fields& fields) {
  return fields.size() >= 8 && whole_number(fields[3]) && whole_number(fields[4]) && is_letter_of(fields[6], "+-.?") &&
         is_letter_of(fields[7], "012.") && !whole_number(fields[1]);
}

bool is_vcf_record(const Fields& fields) {
  return fields.size() >= 8 && whole_number(fields[1]) && !whole_number(fields[2]) && !fields[3].empty() &&
         fields[3].find_first_not_of("ACGTNacgtn") == std::string_view::npos;
}

bool is_sam_record(const Fields& fields) {
  return fields.size() >= 11 && whole_number(fields[1]) && whole_number(fields[3]) && whole_number(fields[4]) &&
         (fields[5] == "*" || (fields[5].size() > 1 && whole_number(fields[5].substr(0, 1)) &&
                               is_letter_of(fields[5].substr(fields[5].size() - 1), "MIDNSHP=X")));
}

/// PLINK lists the chromosome, the id, perhaps the centimorgans, and the position. A .bim file adds two alleles.
std::optional<Layout> plink_layout(const LineReader& lines, const Fields& first) {
  const bool is_bim = lines.has_extension(".bim");
  if (!is_bim && !lines.has_extension(".map")) return std::nullopt;
  std::vector<std::string> names{"CHR", "SNP", "CM", "BP"};
  if (is_bim) names.insert(names.end(), {"A1", "A2"});
  const bool lacks_centimorgans = first.size() + 1 == names.size() && !begins_like_bed(first);
  if (lacks_centimorgans) std::erase(names, "CM");
  // Other programs also call their files .map.
  if (first.size() != names.size() || !parse_number(first[2])) return std::nullopt;
  const std::size_t position = lacks_centimorgans ? 2 : 3;
  if (!parse_number(first[position])) return std::nullopt;
  return Layout{.start = position,
                .end = position,
                .counts_from_one = true,
                .is_plink = true,
                .names = names,
                .width = names.size()};
}

/// Whether the line begins with the columns of VCF. Tools that print only some columns keep the `#CHROM`.
bool is_vcf_header(const SampleLine& line) {
  const std::string text = lower_case(line.text);
  const Fields fields = fields_of(text, Layout::kLoose);
  return fields.size() >= 5 && fields[0].ends_with("chrom") && fields[1] == "pos" && fields[2] == "id" &&
         fields[3] == "ref" && fields[4] == "alt" && (fields.size() == 5 || fields[5] == "qual");
}

std::optional<Layout> binary_layout(LineReader& lines) {
  const std::string_view magic = lines.peek(4);
  if (magic == "BAM\1") return sam_layout(true);
  if (magic == "BCF\2") return vcf_layout(true);
  if (magic == "CRAM" && lines.peek(5).back() < '\t') {
    throw lines.error("CRAM is not read, since it refers to other files; convert it with `samtools view -b`");
  }
  if (const std::string_view big = lines.peek(4); big == "\xEB\xF2\x89\x87" || big == "\x26\xFC\x8F\x88") {
    throw lines.error("bigBed and bigWig are not read; convert the file with bigBedToBed or bigWigToBedGraph");
  }
  return std::nullopt;
}

/// What the file says about itself comes first, then its name, and then the look of its first record.
std::optional<Layout> standard_layout(const LineReader& lines, const Sample& sample) {
  const Fields first = sample.rows.empty() ? Fields() : fields_of(sample.rows[0].text, Layout::kLoose);
  // Tools that turn GFF or VCF into a table often leave the comments in place.
  if (sample.has_preamble("##gff-version") && !begins_like_bed(first)) return gff_layout();
  if (std::ranges::any_of(sample.preamble, is_vcf_header)) return vcf_layout();
  if (sample.has_preamble("##fileformat=VCF") && !begins_like_bed(first)) return vcf_layout();
  if (!sample.rows.empty() && is_vcf_header(sample.rows[0])) {
    Layout layout = vcf_layout();
    layout.header = sample.rows[0].text;
    return layout;
  }
  if (sample.has_preamble("@"))
    return begins_like_bed(first) && !is_sam_record(first) ? interval_list_layout() : sam_layout();
  for (const char* extension : {".gff", ".gff2", ".gff3", ".gtf"}) {
    if (lines.has_extension(extension)) return gff_layout();
  }
  if (auto plink = plink_layout(lines, first)) return plink;
  if (lines.has_extension(".vcf") || is_vcf_record(first)) return vcf_layout();
  if (lines.has_extension(".sam") || is_sam_record(first)) return sam_layout();
  if (is_gff_record(first)) return gff_layout();
  return std::nullopt;
}

}  // namespace

std::optional<Layout> find_layout(LineReader& lines, const Expectation& expected, std::vector<std::string>& warnings) {
  const std::string& chromosome_column = lines.options().chromosome_column;
  if (chromosome_column == "none") return std::nullopt;
  std::optional<Layout> layout = binary_layout(lines);
  if (!layout) {
    const Sample sample = take_sample(lines);
    layout = standard_layout(lines, sample);
    if (!layout) return table_layout(lines, sample, expected, warnings);
  }
  // Choosing the very columns that the format has does no harm.
  const Fields names(layout->names.begin(), layout->names.end());
  const auto picks = [&](const std::string& choice, std::size_t column) {
    return chosen_column(names, names.size(), choice) == column;
  };
  if ((!chromosome_column.empty() && !picks(chromosome_column, layout->chromosome)) ||
      (!expected.columns.empty() &&
       !(picks(expected.columns.front(), layout->start) && picks(expected.columns.back(), layout->end)))) {
    throw lines.error("GFF, GTF, VCF, SAM and PLINK's files have fixed columns, so others cannot be chosen");
  }
  return layout;
}

}  // namespace geobound::genome
