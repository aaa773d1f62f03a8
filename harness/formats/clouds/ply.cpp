/// Stanford's PLY: a header that lists elements and their properties, then the values as text or binary.
#include "geobound/harness/formats/clouds/cloud_rows.hpp"
#include "geobound/harness/formats/clouds/mesh_text.hpp"
#include "geobound/harness/formats/clouds/point_cloud.hpp"

namespace geobound {
namespace {

struct PlyType {
  std::string_view name;
  std::string_view sized_name;
  std::size_t bytes;
};

constexpr std::array<PlyType, 10> kPlyTypes{{{"char", "int8", 1},
                                             {"uchar", "uint8", 1},
                                             {"short", "int16", 2},
                                             {"ushort", "uint16", 2},
                                             {"int", "int32", 4},
                                             {"uint", "uint32", 4},
                                             {"int64", "int64", 8},
                                             {"uint64", "uint64", 8},
                                             {"float", "float32", 4},
                                             {"double", "float64", 8}}};

struct PlyProperty {
  std::string name;
  PlyType type;
  std::optional<PlyType> length;  // Set only for a list: the type in which its length is stored.
};

struct PlyElement {
  std::string name;
  std::size_t count;
  std::vector<PlyProperty> properties;
};

struct PlyHeader {
  std::string format;
  std::vector<PlyElement> elements;
};

PlyType ply_type(std::string_view name) {
  for (const PlyType& type : kPlyTypes) {
    if (name == type.name || name == type.sized_name) return type;
  }
  throw RecordError(excerpt(name) + " is not a type of PLY");
}

PlyHeader read_ply_header(LineReader& lines) {
  if (!lines.next() || trimmed(lines.line()) != "ply") throw RecordError("a PLY file starts with the line 'ply'");
  PlyHeader header;
  Words words;
  while (lines.next_record()) {
    split_words(lines.line(), words);
    const bool is_property = words[0] == "property" && !header.elements.empty();
    if (words[0] == "end_header") {
      if (header.format.empty()) throw RecordError("the header names no format");
      return header;
    }
    if (words[0] == "format" && words.size() == 3 &&
        (words[1] == "ascii" || words[1] == "binary_little_endian" || words[1] == "binary_big_endian")) {
      header.format = words[1];
    } else if (words[0] == "element" && words.size() == 3) {
      header.elements.push_back({std::string(words[1]), parse_element_count(words[2]), {}});
    } else if (is_property && words.size() == 3) {
      header.elements.back().properties.push_back({lower_case(words[2]), ply_type(words[1]), std::nullopt});
    } else if (is_property && words.size() == 5 && words[1] == "list") {
      header.elements.back().properties.push_back({"", ply_type(words[3]), ply_type(words[2])});
    } else if (words[0] != "comment" && words[0] != "obj_info") {
      throw RecordError(excerpt(lines.line()) + " is not a line of a PLY header");
    }
  }
  throw RecordError("the file ends before 'end_header'");
}

/// Reads the values that follow the header, as text or binary. Throws RecordError if they do not match the header.
class PlyValues {
 public:
  PlyValues(LineReader& lines, const std::string& format)
      : lines_(&lines), is_text_(format == "ascii"), is_big_endian_(format == "binary_big_endian") {}

  /// Reads one instance of the element, and sets one value per property. For a list, the value is its length, and the
  /// items are skipped.
  void read(const PlyElement& element, std::size_t index, std::vector<double>& values) {
    if (is_text_ ? !lines_->next_record() : lines_->peek(1).empty()) {
      throw RecordError(cut_short(index, element.count, "of the element " + excerpt(element.name)));
    }
    if (is_text_) split_words(lines_->line(), words_);
    taken_ = 0;
    values.clear();
    for (const PlyProperty& property : element.properties) {
      const double value = values.emplace_back(next(property.length.value_or(property.type)));
      if (!property.length) continue;
      if (!(value >= 0 && value < 0x1p32)) throw RecordError("a list has a bad length");
      for (auto left = static_cast<std::size_t>(value); left > 0; --left) next(property.type);
    }
    if (taken_ < words_.size()) throw RecordError("the line has more values than the header says");
  }

 private:
  double next(const PlyType& type) {
    if (!is_text_) return next_binary(type);
    if (taken_ == words_.size()) throw RecordError("the line has fewer values than the header says");
    const std::string_view word = words_[taken_++];
    const std::optional<double> value = parse_number(word);
    if (!value) throw RecordError(excerpt(word) + " is not a number");
    return *value;
  }

  double next_binary(const PlyType& type) {
    const std::string_view bytes = lines_->take(type.bytes);
    if (bytes.size() < type.bytes) throw RecordError("the file ends inside it");
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      bits = bits << 8 | static_cast<unsigned char>(bytes[is_big_endian_ ? i : bytes.size() - 1 - i]);
    }
    if (type.name == "double") return std::bit_cast<double>(bits);
    if (type.name == "float") return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    if (type.name.starts_with('u')) return static_cast<double>(bits);
    const std::uint64_t sign = std::uint64_t{1} << (8 * type.bytes - 1) % 64;
    return static_cast<double>(static_cast<std::int64_t>((bits ^ sign) - sign));
  }

  LineReader* lines_;
  bool is_text_;
  bool is_big_endian_;
  Words words_;
  std::size_t taken_ = 0;
};

std::size_t ply_column(const PlyElement& vertex, const std::string& name) {
  const auto found = std::ranges::find(vertex.properties, name, &PlyProperty::name);
  if (found == vertex.properties.end()) throw RecordError("the element 'vertex' has no property " + excerpt(name));
  return static_cast<std::size_t>(found - vertex.properties.begin());
}

}  // namespace

Buffer<Point3> read_ply(LineReader& lines) {
  const PlyHeader header = read_ply_header(lines);
  const auto vertex = std::ranges::find(header.elements, "vertex", &PlyElement::name);
  if (vertex == header.elements.end()) throw RecordError("the header has no element 'vertex'");
  const std::array columns{ply_column(*vertex, "x"), ply_column(*vertex, "y"), ply_column(*vertex, "z")};
  PlyValues source(lines, header.format);
  Buffer<Point3> points;
  std::vector<double> values;
  for (const PlyElement& element : header.elements) {
    for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i) {
      try {
        source.read(element, i, values);
        if (&element != &*vertex) continue;
        const Point3 point{values[columns[0]], values[columns[1]], values[columns[2]]};
        if (is_located(lines, point, i)) points.push_back(point);
      } catch (const RecordError& error) {
        if (header.format == "ascii") throw;
        throw InputError(lines.name() + ": " + element.name + " " + std::to_string(i + 1) + ": " + error.what());
      }
    }
  }
  if (header.format == "ascii" && lines.next_record()) throw RecordError("there are more lines than the header says");
  return points;
}

}  // namespace geobound
