/// The careful parser for the rows of a table. It reads every legal row, and reports the faults of the others.
#pragma once

#include "geobound/harness/formats/tables/number_reader.hpp"
#include "geobound/harness/formats/tables/plain_rows.hpp"
#include "geobound/harness/formats/tables/r_rows.hpp"

namespace geobound {

/// Counts the records, and keeps the file's notes: which records have no location, and their labels.
///
/// Requires: the arguments outlive this object, and finish() is called after the last row.
/// Throws: InputError for a malformed row, or if `take` throws RecordError.
class TableRows {
 public:
  TableRows(LineReader& lines, TableLayout layout, const std::vector<ColumnNames>& columns, bool columns_are_implied,
            FunctionRef<std::span<const double>> take);

  /// Reads the row that starts at the current line.
  void read_row();

  /// Takes note of rows that the fast parser has read.
  void count_in(RowPiece& piece);

  void finish() const;

  /// The records up to the first with a location need the careful parser. They may show that rows have names, which
  /// changes the layout, and what the coordinates mean.
  [[nodiscard]] bool has_located_records() const { return records_ > unlocated_; }
  [[nodiscard]] const TableLayout& layout() const { return layout_; }

  /// False if every row needs the careful parser.
  [[nodiscard]] bool may_be_plain() const;
  [[nodiscard]] PlainRows::Precedents precedents() const { return {read_number_.decimal_mark(), unlocated_ > 0}; }

 private:
  bool is_comment(std::string_view line);
  void note_empty_row(std::string_view line, std::size_t line_number);
  void look_for_row_names(bool starts_with_quote);
  void learn_from_first_point() const;
  void check_row_number() const;
  void read_fields(std::size_t line_number);
  void add_records(std::size_t count);

  LineReader* lines_;
  TableLayout layout_;
  const std::vector<ColumnNames>* columns_;
  bool columns_are_implied_;
  FunctionRef<std::span<const double>> take_;
  NumberReader read_number_;

  std::string joined_;
  std::vector<std::string_view> fields_;
  std::vector<double> numbers_;

  std::size_t records_ = 0;
  std::size_t unlocated_ = 0;
  std::size_t first_record_line_ = 0;
  std::string first_cause_;  // Why the first record has no location.
  bool first_gap_is_nan_ = false;
  RowNames row_names_ = RowNames::kNone;

  std::size_t first_empty_line_ = 0;
  std::size_t empty_rows_ = 0;  // Since the first record.
  std::size_t empty_rows_between_records_ = 0;
};

}  // namespace geobound
