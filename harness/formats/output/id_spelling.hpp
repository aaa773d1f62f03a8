/// How `solve` prints the id that a structure reports.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

/// A structure numbers the objects that it was given. The user wants to see the record's position in the file, which
/// differs if some records have no location; or a region's label; or, with --label, an attribute.
///
/// Requires: the spans outlive this object.
class IdSpelling {
 public:
  IdSpelling() = default;

  /// labels[id] is the number to print for an id, or there are no labels and ids stand for themselves. Labels ascend,
  /// and repeat where one record gave several objects, as a feature of several polygons does. If there are `names`,
  /// names[number] is printed in place of the number.
  IdSpelling(std::span<const std::int64_t> labels, std::span<const std::string> names);

  void append(Id id, std::string& text) const;

  /// Appends the ids in ascending order, each label once, with no line end. `sorted` is scratch space.
  void append_all(std::span<const Id> ids, std::vector<Id>& sorted, std::string& text) const;

  /// How many items append_all() would print.
  [[nodiscard]] std::size_t count(std::span<const Id> ids, std::vector<Id>& sorted) const;

  /// Whether several ids share a label. Then a structure's own count is too high.
  [[nodiscard]] bool merges_ids() const { return merges_ids_; }

  /// What goes between two items on a line: a blank, or a tab if some name contains a blank.
  [[nodiscard]] char separator() const { return separator_; }

 private:
  void sort_distinct(std::span<const Id> ids, std::vector<Id>& sorted) const;

  std::span<const std::int64_t> labels_;
  std::span<const std::string> names_;
  bool merges_ids_ = false;
  char separator_ = ' ';
};

}  // namespace geobound
