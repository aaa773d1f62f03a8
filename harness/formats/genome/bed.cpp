#include "geobound/harness/formats/genome/bed.hpp"

#include "geobound/harness/formats/genome/column_names.hpp"
#include "geobound/harness/formats/genome/reader.hpp"
#include "geobound/harness/formats/genome/sample.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {

void refuse_chromosome_column(LineReader& lines) {
  if (!lines.next_record()) return;
  lines.put_back();
  const genome::Fields names = genome::fields_of(lines.line(), guess_separator(lines.line()));
  if (const auto columns = genome::chromosome_columns(names); !columns.empty()) {
    throw lines.error("the column " + excerpt(names[columns[0]]) + " would be ignored; give the file as BED");
  }
}

bool looks_like_bed(LineReader& lines, bool expected) {
  if (lines.has_extension(".bed")) return true;
  if (!lines.next_record()) return false;
  lines.put_back();
  if (genome::is_browser_line(lines.line())) return true;
  const genome::Fields fields = genome::fields_of(lines.line(), genome::Layout::kLoose);
  if (fields.size() < 3 || fields[0].find_first_of(",;") != std::string_view::npos) return false;
  if (genome::begins_like_bed(fields)) return expected || !parse_number(fields[0]);
  return genome::is_bed_header(fields[0], fields[1], fields[2]);
}

Buffer<Genome::Record> Genome::read(LineReader& lines, bool single_bases) {
  const genome::Records ranges = genome::read_ranges(lines, {}, single_bases, chromosomes_);
  Buffer<Record> records(ranges.bases.size());
  for (std::size_t i = 0; i < records.size(); ++i) records[i] = {ranges.chromosomes[i], ranges.bases[i]};
  return records;
}

Buffer<Interval> Genome::lay_out(const Buffer<Record>& records) const {
  const std::vector<double> offsets = chromosomes_.offsets();
  Buffer<Interval> intervals;
  intervals.reserve(records.size());
  for (const auto& [chromosome, bases] : records) {
    intervals.push_back({offsets[chromosome] + bases.lo, offsets[chromosome] + bases.hi});
  }
  return intervals;
}

}  // namespace geobound
