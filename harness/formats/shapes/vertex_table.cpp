#include "geobound/harness/formats/shapes/vertex_table.hpp"

#include <fmt/format.h>

#include <numeric>
#include <unordered_set>

#include "geobound/harness/formats/records.hpp"

namespace geobound {
namespace {

constexpr const char* kVertexAdvice = "--columns or --query-columns chooses others, as LABEL,X,Y";

/// Where a row has what. Without a label, the table is one ring.
struct VertexColumns {
  std::optional<std::size_t> label;
  std::array<std::size_t, 2> coordinates{};
  std::vector<std::size_t> parts;    // A change in any of these starts a new ring.
  std::optional<std::size_t> order;  // Counts the vertices.
  std::optional<std::size_t> name;   // For --label.
};

std::size_t column_chosen_as(const std::string& choice, const RingHeader& header, std::size_t width) {
  const std::optional<std::int64_t> number = parse_label(choice);
  if (number && *number >= 1 && std::cmp_less_equal(*number, width)) return static_cast<std::size_t>(*number) - 1;
  if (const auto position = header.find({choice})) return *position;
  throw RecordError(
      fmt::format("there is no column {}; the table has {}", excerpt(choice),
                  header.names().empty() ? "no header" : fmt::to_string(fmt::join(header.names(), ", "))));
}

std::optional<std::size_t> find_label_column(const RingHeader& header) {
  // ggplot's fortify() gives each piece of a region, even a hole, a group of its own. The region is its id.
  if (header.find({"piece"}) && header.find({"id"})) return header.find({"id"});
  return header.find({"group", "feature_id", "shape_id", "polygon_id", "poly_id", "polygon", "label", "id", "fid",
                      "region", "name", "ring_id", "ring"});
}

VertexColumns find_vertex_columns(const RingHeader& header, std::size_t width, const std::vector<std::string>& chosen,
                                  const std::string& attribute) {
  VertexColumns columns;
  if (chosen.empty()) {
    columns.label = find_label_column(header);
    for (const std::size_t axis : {0U, 1U}) columns.coordinates[axis] = header.find(point_columns(2)[axis]).value_or(0);
    if (!columns.label && width > 2)
      throw RecordError(
          fmt::format("no column, such as id or group, says which ring a vertex is in; {}", kVertexAdvice));
  } else {
    if (chosen.size() != 3) throw RecordError("a table of the vertices of rings takes three columns: LABEL,X,Y");
    columns.label = column_chosen_as(chosen[0], header, width);
    columns.coordinates = {column_chosen_as(chosen[1], header, width), column_chosen_as(chosen[2], header, width)};
  }
  for (const char* part : {"group", "subgroup", "subid", "piece", "part", "part_id", "hole", "ring", "ring_id",
                           "polygon_id", "linestring_id", "L1", "L2", "vertex_part", "vertex_part_ring"}) {
    if (const auto position = header.find({part})) columns.parts.push_back(*position);
  }
  columns.order = header.find({"order", "vertex_index", "vertex", "sequence", "seq"});
  if (!attribute.empty()) columns.name = column_chosen_as(attribute, header, width);
  return columns;
}

/// Gathers rows into rings, and rings into regions.
class VertexRings {
 public:
  VertexRings(const LineReader& lines, VertexColumns columns, char separator)
      : lines_(&lines), columns_(std::move(columns)), numbers_(lines, separator) {}

  void add(std::span<const std::string_view> row, std::size_t line) {
    const std::string_view label = columns_.label ? row[*columns_.label] : "0";
    std::string part;
    for (const std::size_t column : columns_.parts) part.append(row[column]).push_back('\n');
    const bool is_new_region = labels_.empty() || label != labels_.back();
    if (is_new_region || part != part_) end_ring();
    if (is_new_region) start_region(label, columns_.name ? row[*columns_.name] : "");
    part_ = std::move(part);

    const Point2 corner{numbers_(row[columns_.coordinates[0]]), numbers_(row[columns_.coordinates[1]])};
    if (columns_.order) check_order(row[*columns_.order]);
    if (corners_.empty()) first_line_ = line;
    if (!corners_.empty() && corner == corners_.back()) return;
    if (corners_.size() < 3 || corner != corners_.front()) return corners_.push_back(corner);
    end_ring(true);
  }

  RingFile finish(Numbering numbering) {
    end_ring();
    numbers_.finish();
    std::vector<std::int64_t> numbers;
    for (const std::string& label : labels_) {
      if (const auto number = parse_label(label)) numbers.push_back(*number);
    }
    // Names are looked up by position, so --label needs positions too.
    if (numbering == Numbering::kPositions || columns_.name || numbers.size() < labels_.size()) {
      numbers.resize(labels_.size());
      std::iota(numbers.begin(), numbers.end(), 0);
    }
    Buffer<std::int64_t> ring_labels;
    for (const Ring& ring : file_.rings) ring_labels.push_back(numbers[ring.label]);
    set_labels(file_, ring_labels);
    return std::move(file_);
  }

 private:
  void start_region(std::string_view label, std::string_view name) {
    if (label.empty()) throw RecordError("the vertex has no label, so it is in no ring");
    if (!seen_.emplace(label).second)
      throw RecordError("the rows of ring " + excerpt(label) + " are not together; sort the table first");
    labels_.emplace_back(label);
    if (FileNotes* notes = lines_->options().notes; notes != nullptr && columns_.name) {
      notes->names.emplace_back(name);
      notes->has_names = true;
    }
  }

  /// Joining two tables often shuffles the rows, which would give another shape.
  void check_order(std::string_view field) {
    const std::optional<double> before = std::exchange(order_, parse_number(field));
    if (!corners_.empty() && before && order_ && *order_ < *before)
      throw RecordError("the vertices of the ring are out of order; sort the table first");
  }

  void end_ring(bool is_closed = false) {
    if (corners_.empty()) return;
    if (corners_.size() < 3) {
      throw InputError(lines_->name(), first_line_,
                       fmt::format("read as a table of vertices, ring {} has fewer than three corners; if the wrong "
                                   "column labels the rings, {}",
                                   excerpt(labels_.back()), kVertexAdvice));
    }
    if (!columns_.label && !is_closed) {
      throw InputError(lines_->name(), first_line_,
                       "this looks like a table of points; a ring needs a column such as id, or must end with its "
                       "first vertex");
    }
    checked_object_count(corner_count_ += corners_.size());
    file_.rings.push_back({static_cast<Id>(labels_.size() - 1), std::exchange(corners_, {})});
    file_.lines.push_back(first_line_);
  }

  const LineReader* lines_;
  VertexColumns columns_;
  NumberReader numbers_;
  RingFile file_;
  std::vector<std::string> labels_;  // Of the regions so far, in the order of the file.
  std::unordered_set<std::string> seen_;
  std::size_t corner_count_ = 0;

  // The ring that is being read.
  std::vector<Point2> corners_;
  std::string part_;
  std::optional<double> order_;
  std::size_t first_line_ = 0;
};

}  // namespace

bool is_vertex_table(const RaggedRows& rows, const LineReader& lines, const std::vector<std::string>& chosen) {
  if (!chosen.empty()) return true;
  const RingHeader& header = rows.header();
  std::vector<std::string_view> fields;
  // Long rows under `label x y` are whole rings. One spare field is a row name from R.
  return header.names_one_vertex() && split_fields(lines.line(), header.separator(), fields) && fields.size() > 1 &&
         filled_width(fields) <= header.names().size() + 1;
}

RingFile read_vertex_table(LineReader& lines, const RingHeader& header, const std::vector<std::string>& chosen,
                           Numbering numbering) {
  const char separator = header.names().empty() ? guess_separator(lines.line()) : header.separator();
  std::string joined;
  std::vector<std::string_view> fields;
  std::size_t line = lines.line_number();
  try {
    split_record(lines, separator, joined, fields);
    const std::size_t width = header.names().empty() ? fields.size() : header.names().size();
    const bool has_row_names = separator == kBlanks && fields.size() == width + 1;
    const std::size_t skipped = has_row_names ? 1 : 0;
    VertexRings rings(lines, find_vertex_columns(header, width, chosen, lines.options().label), separator);
    while (true) {
      // Files that were joined repeat their header.
      if (filled_width(fields) > 0 && !std::ranges::equal(fields, header.names())) {
        if (fields.size() < width + skipped || filled_width(fields) > width + skipped)
          throw RecordError(fmt::format("a vertex of a ring has {} fields, not {}", fields.size(), width + skipped));
        rings.add(std::span(fields).subspan(skipped), line);
      }
      const bool more = lines.next_record();
      if (lines.line_number() > line + 1 || !more) header.check_comment(lines.last_comment());
      if (!more) return rings.finish(numbering);
      line = lines.line_number();
      split_record(lines, separator, joined, fields);
    }
  } catch (const RecordError& error) {
    throw InputError(lines.name(), line, error.what());
  }
}

}  // namespace geobound
