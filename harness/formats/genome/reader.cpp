#include "geobound/harness/formats/genome/reader.hpp"

#include <fmt/format.h>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/formats/genome/attributes.hpp"
#include "geobound/harness/formats/genome/binary_records.hpp"
#include "geobound/harness/formats/genome/column_names.hpp"
#include "geobound/harness/formats/genome/fast_lines.hpp"
#include "geobound/harness/formats/genome/sample.hpp"
#include "geobound/harness/formats/tables/table.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound::genome {
namespace {

class RangeReader {
 public:
  RangeReader(LineReader& lines, const Layout& layout, bool single_bases, Chromosomes& chromosomes)
      : lines_(&lines),
        layout_(&layout),
        single_bases_(single_bases),
        chromosomes_(&chromosomes),
        records_{lines.name()} {
    if (!lines.options().label.empty() && lines.options().notes != nullptr) labels_.emplace(lines, layout);
  }

  Records read() {
    layout_->is_binary ? read_binary() : read_text();
    if (labels_) labels_->finish();
    if (layout_->format == Format::kTable && unlocated_ > 0 && records_.bases.empty()) {
      throw InputError(lines_->name(), lines_->options().notes->first_unlocated_line,
                       "the chromosome or a position is missing, and no record of the file has a location");
    }
    checked_object_count(records_.bases.size());
    return std::move(records_);
  }

 private:
  void read_binary() {
    read_binary_records(*lines_, layout_->format, [&](std::string_view text, std::size_t number) {
      split_at(text, '\t', fields_);
      add_record(number);
    });
  }

  void read_text() {
    while (lines_->line_number() < layout_->lines_of_header && lines_->next()) {
    }
    parse_lines<Piece>(
        *lines_,
        [&](std::string_view line, Piece& piece) { return !labels_ && piece.add(line, *layout_, single_bases_); },
        [&](std::span<Piece> pieces) { join(pieces); }, [&] { return read_line(); });
  }

  std::uint32_t number_of(std::string_view name, std::uint64_t end) {
    // pandas writes the chromosome 1 as 1.0 if its column has a missing value.
    if (name.ends_with(".0") && whole_number(name)) name.remove_suffix(2);
    const std::uint32_t number = chromosomes_->number(name);
    chromosomes_->reach(number, end);
    records_.uses.resize(chromosomes_->size());
    records_.uses[number] = true;
    return number;
  }

  void join(std::span<Piece> pieces) {
    std::vector<std::vector<std::uint32_t>> numbers;
    for (const Piece& piece : pieces) {
      numbers.emplace_back();
      try {
        for (std::size_t i = 0; i < piece.ends.size(); ++i)
          numbers.back().push_back(number_of(piece.names.name(i), piece.ends[i]));
      } catch (const RecordError& error) {
        throw InputError(lines_->name(), piece.first_line, error.what());
      }
    }
    NoCounter ops;
    parallel_tasks(pieces.size(), ops, [&](std::size_t i, NoCounter& /*branch*/) {
      for (std::uint32_t& chromosome : pieces[i].chromosomes) chromosome = numbers[i][chromosome];
    });
    append_pieces(*lines_, pieces, &Piece::bases, records_.bases);
    append_pieces(*lines_, pieces, &Piece::chromosomes, records_.chromosomes);
    checked_object_count(records_.bases.size());
    report_empty_row();
  }

  /// The careful parser. Returns false where the records end.
  bool read_line() {
    const std::size_t line = lines_->line_number();
    const std::string_view text = trimmed(lines_->line());
    if (layout_->format == Format::kGff && (text.starts_with("##FASTA") || text.starts_with('>'))) return false;
    if (text.empty() && layout_->format != Format::kTable) return true;
    if (is_comment(text) || is_browser_line(text) || is_sam_header_line(text) ||
        (!text.empty() && lines_->line() == layout_->header))
      return true;
    try {
      split_line();
      if (filled_width(fields_) == 0) {
        if (empty_row_ == 0 && record_count() > 0) empty_row_ = line;
      } else if (!is_header_again()) {
        add_record(line);
        report_empty_row();
      }
    } catch (const RecordError& error) {
      throw InputError(lines_->name(), line, error.what());
    }
    return true;
  }

  void split_line() {
    if (layout_->separator != Layout::kLoose) return split_record(*lines_, layout_->separator, joined_, fields_);
    // The attributes of GFF contain blanks, so the last field must take the rest of the line.
    split_loosely(lines_->line(), fields_, layout_->format == Format::kGff ? layout_->names.size() : kAllFields);
  }

  /// A row such as `#1 peak,chr1,5,9` is a record, since it fits the table and has no blank after its #.
  [[nodiscard]] bool is_comment(std::string_view text) const {
    if (!text.starts_with('#')) return false;
    if (layout_->format != Format::kTable || std::min(layout_->chromosome, layout_->start) == 0 ||
        text.starts_with("# "))
      return true;
    const Fields fields = fields_of(text, layout_->separator);
    return fields.size() != layout_->width || !whole_number(field_at(fields, layout_->start)) ||
           !whole_number(field_at(fields, layout_->end));
  }

  /// Files that were joined repeat their header, and perhaps in other words.
  [[nodiscard]] bool is_header_again() const {
    return fields_.size() > std::max({layout_->chromosome, layout_->start, layout_->end}) &&
           is_bed_header(fields_[layout_->chromosome], fields_[layout_->start], fields_[layout_->end]);
  }

  void add_record(std::size_t line) {
    const std::optional<Range> range = range_of(fields_, *layout_);
    if (labels_) labels_->add(fields_);
    if (!range) {
      const bool is_read = layout_->format == Format::kSam;
      note_unlocated(lines_->options(), record_count(), line,
                     is_read ? "the read is not mapped" : "the chromosome or a position is missing");
      ++unlocated_;
      return;
    }
    if (single_bases_ && range->end != range->start + 1) {
      throw RecordError(
          fmt::format("a stabbing query is one base, not {}; `overlap` takes ranges", range->end - range->start));
    }
    const std::string_view name = fields_[layout_->chromosome];
    records_.chromosomes.push_back(layout_->format == Format::kGff ? number_of(percent_decoded(name), range->end)
                                                                   : number_of(name, range->end));
    records_.bases.push_back(bases_of(*range));
  }

  /// Called after a record, so that only an empty row between records is reported.
  void report_empty_row() {
    if (empty_row_ == 0 || std::exchange(has_reported_empty_row_, true)) return;
    warn(lines_->name(), empty_row_,
         "an empty row lies between records; it is no record, so it has no id and no line of output");
  }

  [[nodiscard]] std::size_t record_count() const { return records_.bases.size() + unlocated_; }

  LineReader* lines_;
  const Layout* layout_;
  bool single_bases_;
  Chromosomes* chromosomes_;
  Records records_;
  std::optional<Labels> labels_;
  std::size_t unlocated_ = 0;
  std::size_t empty_row_ = 0;
  bool has_reported_empty_row_ = false;
  Fields fields_;
  std::string joined_;
};

}  // namespace

Records read_ranges(LineReader& lines, const Layout& layout, bool single_bases, Chromosomes& chromosomes) {
  return RangeReader(lines, layout, single_bases, chromosomes).read();
}

}  // namespace geobound::genome
