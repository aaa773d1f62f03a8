#include "geobound/harness/formats/genome/table_columns.hpp"

#include <algorithm>
#include <set>

#include "geobound/harness/formats/genome/column_names.hpp"
#include "geobound/harness/formats/genome/table_top.hpp"
#include "geobound/harness/formats/tables/number_reader.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound::genome {
namespace {

constexpr const char* kChromosomeOptions = "--chromosome-column or --query-chromosome-column";
constexpr const char* kPositionOptions = "--columns or --query-columns";

bool is_strand(std::string_view field) { return field == "+" || field == "-" || field == "." || field == "*"; }

bool is_declared_bed(const LineReader& lines, const Sample& sample) {
  const auto extensions = {".bed",      ".bed3", ".bed4", ".bed5",       ".bed6",      ".bed12",     ".tagalign",
                           ".bedgraph", ".bg",   ".bdg",  ".narrowpeak", ".broadpeak", ".gappedpeak"};
  return sample.has_preamble("track") || sample.has_preamble("browser") ||
         std::ranges::any_of(extensions, [&](const char* extension) { return lines.has_extension(extension); });
}

class ColumnFinder {
 public:
  ColumnFinder(const LineReader& lines, const Sample& sample, const Expectation& expected,
               std::vector<std::string>& warnings)
      : lines_(&lines),
        expected_(&expected),
        warnings_(&warnings),
        top_(split_top(sample, expected.columns)),
        is_declared_bed_(is_declared_bed(lines, sample)),
        line_(top_.header_line != nullptr ? top_.header_line->number
              : sample.rows.empty()       ? 1
                                          : sample.rows[0].number) {}

  std::optional<Layout> layout() {
    if (top_.width() == 0) return is_declared_bed_ ? std::optional(Layout()) : std::nullopt;
    const std::optional<std::size_t> chromosome = find_chromosome();
    if (!chromosome) {
      warn_of_ignored_columns();
      return std::nullopt;
    }
    layout_.chromosome = *chromosome;
    expected_->columns.empty() ? find_positions() : choose_positions();
    if (layout_.start == layout_.chromosome || layout_.end == layout_.chromosome)
      throw error("the column " + describe(layout_.chromosome) + " cannot hold both chromosomes and positions");
    layout_.start == layout_.end ? find_variant_columns() : find_first_base();
    if (top_.doubts_row_names) {
      note(std::string("the rows have one field more than the header, which is taken for ") +
           (name(0).empty() ? "a row name" : "a last column") + "; name every column to be sure");
    }
    describe_rows();
    return layout_;
  }

 private:
  [[nodiscard]] InputError error(const std::string& cause) const { return {lines_->name(), line_, cause}; }
  void note(const std::string& message) { warnings_->emplace_back(error(message).what()); }

  [[nodiscard]] std::string_view name(std::size_t column) const { return field_at(top_.header, column); }
  [[nodiscard]] std::string describe(std::size_t column) const {
    return name(column).empty() ? std::to_string(column + 1) : excerpt(name(column));
  }
  [[nodiscard]] std::size_t chosen(const std::string& choice) const {
    if (const auto column = chosen_column(top_.header, top_.width(), choice)) return *column;
    throw error("there is no column " + excerpt(choice));
  }
  [[nodiscard]] bool is_chosen(std::size_t column) const {
    return std::ranges::any_of(expected_->columns, [&](const std::string& choice) {
      return chosen_column(top_.header, top_.width(), choice) == column;
    });
  }

  std::optional<std::size_t> find_chromosome() {
    if (const std::string& choice = lines_->options().chromosome_column; !choice.empty()) return chosen(choice);
    std::vector<std::size_t> candidates = chromosome_columns(top_.header);
    std::erase_if(candidates, [&](std::size_t column) { return is_chosen(column); });
    const bool is_named = !candidates.empty();
    if (!is_named && is_bed_without_header()) return 0;
    for (std::size_t column = 0; !is_named && column < top_.width(); ++column) {
      if (are_chromosomes(top_.values(column))) candidates.push_back(column);
    }
    if (candidates.empty() && expected_->likely_chromosome) candidates.push_back(*expected_->likely_chromosome);
    if (candidates.empty()) {
      const bool is_first = is_declared_bed_ && !is_chosen(0) && (expected_->columns.empty() || !top_.header.empty());
      return is_first ? std::optional<std::size_t>(0) : std::nullopt;
    }
    // Of several, the one just before the chosen positions belongs to them.
    std::size_t best = candidates[0];
    for (const std::size_t column : candidates) {
      if (!expected_->columns.empty() && column < chosen(expected_->columns[0])) best = column;
    }
    if (candidates.size() > 1 || (!is_named && !top_.header.empty()) || expected_->likely_chromosome) {
      note("the column " + describe(best) + " is taken for the chromosome; " + kChromosomeOptions + " names another");
    }
    return best;
  }

  /// Numbers such as `1 100 200` could also be a table with an id, so they need more evidence than `chr1 100 200`.
  bool is_bed_without_header() {
    if (!top_.header.empty() || is_chosen(0)) return false;
    if (top_.holds_positions(0) && are_chromosomes(top_.values(1))) return false;  // A row name or UCSC's bin.
    if (is_declared_bed_) return true;
    if (!top_.holds_positions(1) || !top_.holds_positions(2) || top_.width() < 3) return false;
    const Fields first = top_.values(0);
    const bool has_strand = is_strand(field_at(top_.rows[0], 5));
    if (has_strand || are_chromosomes(first)) return true;
    if (!expected_->columns.empty() || first.empty()) return false;
    if (expected_->chromosomes) return true;
    if (!parse_number(first[0])) return top_.separator != ',' && top_.separator != ';';
    const bool repeats = std::set(first.begin(), first.end()).size() < first.size();
    const bool is_like_bedgraph = top_.width() >= 4 && top_.holds_positions(0) && (repeats || top_.separator == '\t');
    if (is_like_bedgraph) note("the file is read as BED, with the numbers in its first column as chromosomes");
    return is_like_bedgraph;
  }

  void warn_of_ignored_columns() {
    for (std::size_t column = 0; column < top_.width(); ++column) {
      const Fields values = top_.values(column);
      // If the other file has chromosomes, any text may be their names.
      const bool is_suspect_text = expected_->chromosomes && !values.empty() && !is_number(values[0]);
      if (is_suspect_text || may_name_chromosomes(name(column)) || std::ranges::any_of(values, mentions_chromosome)) {
        return note("the column " + describe(column) + " is ignored; if it holds chromosomes, name it with " +
                    kChromosomeOptions);
      }
    }
  }

  void use(std::size_t start, std::size_t end) {
    layout_.start = start;
    layout_.end = end;
    // A position counts from 1, as in VCF. A start counts from 0, as in BED.
    const bool is_bed_start = top_.header.empty() ? start == layout_.chromosome + 1 && top_.holds_positions(start + 1)
                                                  : names_start(name(start));
    layout_.counts_from_one = start == end ? !is_bed_start : !is_declared_bed_ && position_column({name(start)});
  }

  void choose_positions() {
    const std::vector<std::string>& columns = expected_->columns;
    if (columns.size() > 2)
      throw error("choose a start and an end, or one position; " + std::string(kChromosomeOptions) +
                  " names the chromosome");
    use(chosen(columns.front()), chosen(columns.back()));
  }

  void find_positions() {
    std::vector<BoundColumns> bounds = bound_columns(top_.header);
    // BLAST lists the range on the query before the range on the subject.
    if (name(layout_.chromosome) == "sseqid")
      std::ranges::stable_partition(bounds, [&](BoundColumns pair) { return name(pair.start) == "sstart"; });
    const std::optional<std::size_t> position = position_column(top_.header);
    const std::size_t next = layout_.chromosome + 1;
    if (is_declared_bed_ && next == 1 && top_.holds_positions(1) && top_.holds_positions(2) &&
        (bounds.empty() ? !position : top_.header_line->text.starts_with('#'))) {
      return use(1, 2);
    }
    if (position && (bounds.empty() || (expected_->single_bases && *position != bounds[0].start)))
      return use(*position, *position);
    if (bounds.size() > 1) {
      note("the positions are taken from " + describe(bounds[0].start) + " and " + describe(bounds[0].end) + ", not " +
           describe(bounds[1].start) + " and " + describe(bounds[1].end) + "; " + kPositionOptions + " chooses others");
    }
    if (!bounds.empty()) return use(bounds[0].start, bounds[0].end);
    if (expected_->single_bases && names_start(name(next))) return use(next, next);
    if (top_.header.empty() || is_placeholder_name(name(next))) {
      const bool has_end = top_.width() > next + 1 && (top_.holds_positions(next + 1) || !expected_->single_bases);
      if (top_.width() == 3 && next == 3) return use(0, 1);
      if (has_end && (next == 1 || top_.holds_positions(next))) return use(next, next + 1);
      if (is_declared_bed_ && (next == 1 || next + 1 < top_.width())) return use(next, next + 1);
      if (top_.holds_positions(next)) return use(next, next);
    }
    throw error("the column " + describe(layout_.chromosome) +
                " holds chromosomes, but it is not clear which hold start and end; choose them with " +
                kPositionOptions);
  }

  /// A variant covers its REF, unless a single position was asked for.
  void find_variant_columns() {
    layout_.is_plink = name(layout_.start) == "BP";
    const std::optional<std::size_t> reference = reference_allele_column(top_.header);
    if (!reference || *reference == layout_.chromosome || expected_->single_bases || !expected_->columns.empty())
      return;
    layout_.variant =
        Layout::VariantColumns{*reference, chosen_column(top_.header, 0, "ALT"), chosen_column(top_.header, 0, "INFO")};
  }

  /// Whether the column is end - start + 1 in every row that has all three.
  [[nodiscard]] bool counts_both_ends(std::size_t column) const {
    bool found = false;
    for (const Fields& row : top_.rows) {
      if (row.size() <= std::max({column, layout_.start, layout_.end})) continue;
      const auto start = whole_number(row[layout_.start]);
      const auto end = whole_number(row[layout_.end]);
      const auto width = whole_number(row[column]);
      if (start && end && width && *start + *width != *end + 1) return false;
      found |= start && end && width;
    }
    return found;
  }

  /// A table is read as BED unless its own numbers or its header show that it counts from 1.
  void find_first_base() {
    for (std::size_t column = 0; column < top_.header.size(); ++column) {
      if (!names_width(name(column)) || !counts_both_ends(column)) continue;
      layout_.counts_from_one = true;
      return note("the column " + describe(column) +
                  " is end - start + 1, so the table is read as 1-based, ends included");
    }
    const auto format =
        lines_->has_extension(".saf") ? "featureCounts' SAF" : format_counting_from_one(top_.header, layout_.start);
    if (format) {
      layout_.counts_from_one = true;
      return note("the columns are those of " + *format + ", so the table is read as 1-based, ends included");
    }
    const bool is_like_granges =
        top_.header.empty() && is_strand(field_at(top_.rows[0], layout_.end + 2)) && counts_both_ends(layout_.end + 1);
    if (!layout_.counts_from_one && (is_like_granges || hints_at_counting_from_one(name(layout_.start)))) {
      note(
          "the table is read as BED, which counts from 0, but such tables are often 1-based; if this one is, subtract "
          "1 from each start");
    }
  }

  void describe_rows() {
    const bool is_bed = layout_.has_bed_columns();
    layout_.separator =
        is_bed && (top_.separator == '\t' || top_.separator == kBlanks) ? Layout::kLoose : top_.separator;
    if (!is_bed || layout_.separator != Layout::kLoose) layout_.width = top_.width();
    if (top_.header.empty()) {
      if (!is_bed) layout_.names.clear();
      return;
    }
    layout_.names.assign(top_.header.begin(), top_.header.end());
    layout_.header = top_.header_line->text;
    layout_.lines_of_header = top_.header_line->number;
  }

  const LineReader* lines_;
  const Expectation* expected_;
  std::vector<std::string>* warnings_;
  TableTop top_;
  bool is_declared_bed_;  // By its name, or by a line for a genome browser.
  std::size_t line_;      // Of the header, or else of the first row.
  Layout layout_;
};

}  // namespace

std::optional<Layout> table_layout(const LineReader& lines, const Sample& sample, const Expectation& expected,
                                   std::vector<std::string>& warnings) {
  return ColumnFinder(lines, sample, expected, warnings).layout();
}

}  // namespace geobound::genome
