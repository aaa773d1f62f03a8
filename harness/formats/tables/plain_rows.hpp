/// The fast parser for the ordinary rows of a table. See parallel_lines.hpp for how it shares the work.
#pragma once

#include "geobound/harness/formats/tables/table_layout.hpp"
#include "geobound/harness/formats/text/parallel_lines.hpp"

namespace geobound {

struct RowPiece : LinePiece {
  std::vector<double> numbers;         // Of the rows that have a location.
  std::vector<std::size_t> unlocated;  // The other rows, counted from the start of the piece.
  std::vector<std::string> names;      // Of all rows, if a column gives labels.

  void clear();
};

/// Accepts a row only if the careful parser would read it the same way, and would learn nothing from it.
class PlainRows {
 public:
  static constexpr std::size_t kMostNumbers = 8;

  /// What the careful parser has seen so far.
  struct Precedents {
    char decimal_mark = 0;  // 0 while it is open which one the file has.
    bool has_unlocated = false;
  };

  /// `check` may be null, and otherwise throws RecordError for an illegal row.
  PlainRows(const TableLayout& layout, void (*check)(std::span<const double>));

  /// Requires: the layout has at most kMostNumbers positions, none of them twice.
  bool add(std::string_view line, Precedents precedents, RowPiece& piece) const {
    return (has_only_numbers_ && add_bare_numbers(line, precedents.decimal_mark, piece)) ||
           add_fields(line, precedents, piece);
  }

 private:
  class Cursor;

  static constexpr std::size_t kUnused = kMostNumbers;

  bool add_bare_numbers(std::string_view line, char decimal_mark, RowPiece& piece) const;
  bool add_fields(std::string_view line, Precedents precedents, RowPiece& piece) const;
  [[nodiscard]] bool is_legal(std::span<const double> row) const;

  TableLayout layout_;
  void (*check_)(std::span<const double>);
  std::vector<std::size_t> slots_;  // For each field, its place among the numbers of a record, or kUnused.
  std::size_t least_fields_;
  bool has_only_numbers_;  // The fields are the numbers of a record, in their order.
};

}  // namespace geobound
