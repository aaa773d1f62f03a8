#include "geobound/harness/formats/shapes/ring_header.hpp"

#include <algorithm>

#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/tables/column_names.hpp"
#include "geobound/harness/formats/tables/number_reader.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

std::string bare_name(std::string_view name) {
  std::string bare = lower_case(name.substr(0, name.find_first_of("([")));
  std::erase_if(bare, [](char c) { return c == ' ' || c == '_' || c == '-'; });
  return bare;
}

/// 0 for a name such as x or lon, and 1 for y or lat.
std::optional<std::size_t> axis_named(const std::string& bare) {
  static const std::vector<ColumnNames> kAxes = point_columns(2);
  for (std::size_t axis = 0; axis < kAxes.size(); ++axis) {
    if (std::ranges::any_of(kAxes[axis], [&](const std::string& name) { return bare_name(name) == bare; })) return axis;
  }
  return std::nullopt;
}

/// Like axis_named(), but x1 and lat_2 count too.
std::optional<std::size_t> axis_of_corner(std::string_view name) {
  const std::string bare = bare_name(name);
  return axis_named(bare.substr(0, bare.find_last_not_of("0123456789.") + 1));
}

/// Such as POINT_X and POINT_Y. Several pairs would be several corners.
std::optional<std::array<std::size_t, 2>> only_qualified_pair(std::span<const std::string> names) {
  try {
    const auto pair = find_coordinate_columns(std::vector<std::string_view>(names.begin(), names.end()));
    return pair && pair->warning.empty() ? std::optional(std::array{pair->x, pair->y}) : std::nullopt;
  } catch (const AmbiguousColumns&) {
    return std::nullopt;
  }
}

}  // namespace

RingHeader::RingHeader(std::string_view line) : separator_(guess_separator(line)) {
  std::vector<std::string_view> fields;
  try {
    if (split_fields(line, separator_, fields)) names_.assign(fields.begin(), fields.end());
  } catch (const RecordError&) {
    names_.clear();  // A title or a comment may have any quotes.
  }
}

std::optional<std::size_t> RingHeader::find(const std::vector<std::string>& names) const {
  for (const std::string& name : names) {
    const auto found = std::ranges::find(names_, bare_name(name), bare_name);
    if (found != names_.end()) return found - names_.begin();
  }
  return std::nullopt;
}

bool RingHeader::names_coordinates() const {
  const auto xs = std::ranges::count(names_, 0U, axis_of_corner);
  const auto ys = std::ranges::count(names_, 1U, axis_of_corner);
  return xs > 0 && ys > 0 && !is_sentence();
}

bool RingHeader::is_sentence() const { return separator_ == kBlanks && find({"and", "in", "of", "the"}); }

std::optional<std::array<std::size_t, 2>> RingHeader::vertex_axes() const {
  if (!names_coordinates()) return is_sentence() ? std::nullopt : only_qualified_pair(names_);
  const auto plain_axis = [](const std::string& name) { return axis_named(bare_name(name)); };
  std::array<std::size_t, 2> axes{};
  for (const std::size_t axis : {0U, 1U}) {
    if (std::ranges::count(names_, axis, plain_axis) != 1 || std::ranges::count(names_, axis, axis_of_corner) != 1)
      return std::nullopt;
    axes[axis] = std::ranges::find(names_, axis, plain_axis) - names_.begin();
  }
  return axes;
}

void RingHeader::check_comment(std::string_view comment) const {
  if (comment.empty() || comment.starts_with(' ')) return;
  const std::vector<std::string> fields = RingHeader(comment).names_;
  if (fields.size() == names_.size() && std::ranges::count_if(fields, is_number) > 1 && names_one_vertex()) {
    throw RecordError("the line " + excerpt("#" + std::string(comment)) +
                      " may be a comment or a vertex of a ring; put a blank after the #, or quote the label");
  }
}

bool RingHeader::names_units() const {
  constexpr std::array kUnits{"", "m", "km", "cm", "mm", "ft", "px", "deg", "degrees", "°"};
  return std::ranges::all_of(names_,
                             [&](const std::string& name) { return std::ranges::count(kUnits, bare_name(name)) > 0; });
}

void RingHeader::check_pairs(std::size_t first, std::size_t end) const {
  if (!names_coordinates()) return;
  for (std::size_t i = 0; i < std::min(end, names_.size()); ++i) {
    const std::string& name = names_[i];
    // A header cannot name every corner of a long ring, so it may end in a mark such as three dots.
    if (name.empty() || name.starts_with("..") || name == "…" || name.starts_with("etc") || name == "xn") break;
    const std::optional<std::size_t> axis = axis_of_corner(name);
    if (i < first ? !axis : axis == (i - first) % 2) continue;
    throw RecordError("the header has " + excerpt(name) + " as column " + std::to_string(i + 1) + ", but a " +
                      (first > 0 ? "ring is label " : "polygon is ") + "x1 y1 x2 y2 ...");
  }
}

}  // namespace geobound
