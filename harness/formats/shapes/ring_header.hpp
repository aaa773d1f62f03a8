/// What the header of a file of rings or polygons says about the rows below it.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace geobound {

/// The names in a line of header. Case, blanks, hyphens, underscores and a unit in brackets do not matter.
class RingHeader {
 public:
  RingHeader() = default;

  /// A line that cannot be split gives no names.
  explicit RingHeader(std::string_view line);

  /// The position of the column with the first of these names that occurs.
  [[nodiscard]] std::optional<std::size_t> find(const std::vector<std::string>& names) const;

  /// Whether it names an x and a y, with a number or without, as in `lon,lat` or `label x1 y1`.
  [[nodiscard]] bool names_coordinates() const;

  /// The columns of x and y, if it has exactly one of each, and they have no number. Then a row may be a single vertex.
  [[nodiscard]] std::optional<std::array<std::size_t, 2>> vertex_axes() const;
  [[nodiscard]] bool names_one_vertex() const { return vertex_axes().has_value(); }

  /// Throws RecordError if it names coordinates, but not in the order x, y, x, y in the columns [first, end).
  void check_pairs(std::size_t first, std::size_t end) const;

  /// Throws RecordError if the text after a comment's # fits a table of vertices. Skipping the rows of a label such as
  /// #ff0000 would lose its ring.
  void check_comment(std::string_view comment) const;

  /// Whether the line only gives units, as in `-,m,m`. Such a line may follow a header.
  [[nodiscard]] bool names_units() const;

  [[nodiscard]] std::span<const std::string> names() const { return names_; }  // As the file spells them.
  [[nodiscard]] char separator() const { return separator_; }

 private:
  [[nodiscard]] bool is_sentence() const;

  std::vector<std::string> names_;
  char separator_ = ' ';
};

}  // namespace geobound
