#include "geobound/harness/formats/shapes/vertex_table.hpp"

#include <fmt/format.h>

#include <map>
#include <numeric>
#include <unordered_set>

#include "geobound/harness/formats/maps/ring_nesting.hpp"
#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/shapes/vertex_columns.hpp"

namespace geobound {
namespace {

using VertexRow = std::span<const std::string_view>;

std::string fields_as_key(VertexRow row, std::span<const std::size_t> columns) {
  std::string key;
  for (const std::size_t column : columns) key.append(row[column]).push_back('\n');
  return key;
}

/// R writes TRUE for a hole, and its package terra writes the hole's number.
RingRole role_from_hole_field(std::string_view field) {
  if (const auto number = parse_label(field)) return *number == 0 ? RingRole::kOuter : RingRole::kHole;
  const std::string word = lower_case(field);
  if (word == "true" || word == "t" || word == "yes") return RingRole::kHole;
  return word == "false" || word == "f" || word == "no" ? RingRole::kOuter : RingRole::kUnknown;
}

/// Follows a column that could be the label, through the rows of one region.
class RivalLabel {
 public:
  /// Whether a second value has lasted long enough for a ring. The ids of single vertices never do.
  bool names_second_region(std::string_view field) {
    if (field != value_) rows_ = 0;
    value_ = field;
    return ++rows_ == 3 && !is_missing_value(field) && is_second_value();
  }

 private:
  bool is_second_value() {
    if (first_.empty()) first_ = value_;
    return value_ != first_;
  }

  std::string first_;
  std::string value_;
  std::size_t rows_ = 0;
};

/// Gathers rows into rings, rings into polygons, and polygons into regions.
class VertexRings {
 public:
  VertexRings(const LineReader& lines, const RingHeader& header, VertexColumns columns, char separator)
      : lines_(&lines), header_(&header), columns_(std::move(columns)), numbers_(lines, separator) {}

  void add(VertexRow row, std::size_t line) {
    const auto [x, y] = columns_.coordinates;
    const bool is_gap = is_missing_coordinate(row[x]) && is_missing_coordinate(row[y]);
    if (is_gap && !columns_.label) return pass_separator();
    const bool is_new_region = labels_.empty() || (columns_.label ? row[*columns_.label] != labels_.back() : is_gap_);
    if (is_new_region) start_region(row, is_gap, line);
    if (is_gap != is_gap_) throw RecordError("only some vertices of ring " + excerpt(labels_.back()) + " are missing");
    if (is_gap) return;
    check_rival_labels(row);

    RingKeys keys{fields_as_key(row, columns_.parts), fields_as_key(row, columns_.rings),
                  columns_.hole ? role_from_hole_field(row[*columns_.hole]) : RingRole::kUnknown};
    if (keys != keys_) end_ring();
    keys_ = std::move(keys);

    const Point2 corner{numbers_(row[x]), numbers_(row[y])};
    if (columns_.order) check_order(row[*columns_.order]);
    if (corners_.empty()) first_line_ = line;
    if (!corners_.empty() && corner == corners_.back()) return;
    if (corners_.size() < 3 || corner != corners_.front()) return corners_.push_back(corner);
    end_ring(true);
  }

  RingFile finish(Numbering numbering) {
    end_region();
    numbers_.finish();
    if (labels_.empty() && has_separators_) throw RecordError("every vertex is missing, so there is no ring");
    if (open_line_ != 0)
      warn(lines_->name(), open_line_, "a ring is not closed; each missing vertex is taken to end a ring");
    std::vector<std::int64_t> numbers;
    for (const std::string& label : labels_) {
      if (const auto number = parse_label(label)) numbers.push_back(*number);
    }
    // Names are looked up by position, so --label needs positions too.
    if (numbering == Numbering::kPositions || columns_.name || numbers.size() < labels_.size()) {
      numbers.resize(labels_.size());
      std::iota(numbers.begin(), numbers.end(), 0);
    }
    label_polygons(numbers);
    return std::move(file_);
  }

 private:
  struct RingKeys {
    std::string part;
    std::string ring;
    RingRole role = RingRole::kUnknown;

    bool operator==(const RingKeys&) const = default;
  };

  /// Where there is no label, R puts a row of NA between one region and the next.
  void pass_separator() {
    has_separators_ = true;
    is_gap_ = true;
    end_region();
  }

  void start_region(VertexRow row, bool is_gap, std::size_t line) {
    end_region();
    const std::string label = columns_.label ? std::string(row[*columns_.label]) : std::to_string(labels_.size());
    if (label.empty() || (is_gap && is_missing_coordinate(label)))
      throw RecordError("the vertex has no label, so it is in no ring");
    if (!seen_.emplace(label).second) {
      throw RecordError(
          fmt::format("the rows of ring {} are not together; sort the table first, or if the wrong "
                      "column labels the rings, {}",
                      excerpt(label), kVertexAdvice));
    }
    if (is_gap) note_unlocated(lines_->options(), labels_.size(), line, "the coordinates are missing");
    is_gap_ = is_gap;
    labels_.push_back(label);
    rivals_.assign(columns_.rival_labels.size(), {});
    if (FileNotes* notes = lines_->options().notes; notes != nullptr && columns_.name) {
      notes->names.emplace_back(row[*columns_.name]);
      notes->has_names = true;
    }
  }

  void check_rival_labels(VertexRow row) {
    for (std::size_t i = 0; i < rivals_.size(); ++i) {
      const std::size_t column = columns_.rival_labels[i];
      if (!rivals_[i].names_second_region(row[column])) continue;
      throw RecordError(
          fmt::format("the column {} changes within region {}, so it is not clear which column labels "
                      "the regions; say so with --columns or --query-columns, as LABEL,X,Y",
                      excerpt(header_->names()[column]), excerpt(labels_.back())));
    }
  }

  /// Until label_polygons(), the label of a ring is the position of its polygon in the file.
  void end_region() {
    end_ring();
    const std::span<Ring> rings = std::span(file_.rings).last(region_keys_.size());
    std::vector<LooseRing> loose;
    std::map<std::string, std::size_t> parts;
    for (std::size_t i = 0; i < rings.size(); ++i) {
      const std::size_t part = parts.try_emplace(region_keys_[i].part, parts.size()).first->second;
      loose.push_back({rings[i].corners, region_keys_[i].role, part});
    }
    // Only a table that numbers both parts and rings says which rings form a polygon.
    if (columns_.hole || (!columns_.parts.empty() && columns_.rings.empty())) find_polygons(loose);
    const std::size_t first = region_of_polygon_.size();
    for (std::size_t i = 0; i < rings.size(); ++i) {
      rings[i].label = static_cast<Id>(first + loose[i].polygon);
      if (rings[i].label >= region_of_polygon_.size())
        region_of_polygon_.resize(rings[i].label + 1, labels_.size() - 1);
    }
    region_keys_.clear();
  }

  /// RingFile::labels must ascend, but the numbers of the regions need not.
  void label_polygons(std::span<const std::int64_t> numbers) {
    const auto number_of = [&](Id polygon) { return numbers[region_of_polygon_[polygon]]; };
    std::vector<Id> sorted(region_of_polygon_.size());
    std::iota(sorted.begin(), sorted.end(), 0);
    std::ranges::stable_sort(sorted, {}, number_of);
    std::vector<Id> ranks(sorted.size());
    for (const Id polygon : sorted) {
      ranks[polygon] = static_cast<Id>(file_.labels.size());
      file_.labels.push_back(number_of(polygon));
    }
    for (Ring& ring : file_.rings) ring.label = ranks[ring.label];
    file_.features = labels_.size();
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
    const bool is_in_doubt = !columns_.label && !is_closed;
    if (is_in_doubt && open_line_ == 0) open_line_ = first_line_;
    if (is_in_doubt && (!has_separators_ || lines_->options().strict)) {
      throw InputError(lines_->name(), first_line_,
                       "this looks like a table of points; a ring needs a column such as id, or must end with its "
                       "first vertex");
    }
    checked_object_count(corner_count_ += corners_.size());
    file_.rings.push_back({0, std::exchange(corners_, {})});
    region_keys_.push_back(keys_);
    file_.lines.push_back(first_line_);
  }

  const LineReader* lines_;
  const RingHeader* header_;
  VertexColumns columns_;
  NumberReader numbers_;
  RingFile file_;
  std::vector<std::string> labels_;  // Of the regions so far, in the order of the file.
  std::unordered_set<std::string> seen_;
  std::size_t corner_count_ = 0;
  std::vector<std::size_t> region_of_polygon_;
  std::size_t open_line_ = 0;  // Of the first ring that has no label and is not closed.
  bool has_separators_ = false;

  // The region that is being read.
  std::vector<RingKeys> region_keys_;  // Of its finished rings.
  std::vector<RivalLabel> rivals_;
  bool is_gap_ = false;  // Whether the last row had no coordinates.

  // The ring that is being read.
  std::vector<Point2> corners_;
  RingKeys keys_;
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
    // A stray field makes a row just as long as a row name does. So names without quotes must count 1, 2, 3.
    const bool must_count = has_row_names && !trimmed(lines.line()).starts_with('"');
    std::size_t rows = 0;
    VertexRings rings(lines, header, find_vertex_columns(header, width, chosen, lines.options().label), separator);
    while (true) {
      // Files that were joined repeat their header.
      if (filled_width(fields) > 0 && !std::ranges::equal(fields, header.names())) {
        if (must_count && fields.front() != std::to_string(++rows))
          throw RecordError("the rows of the rings have one more field than the header has names");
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
