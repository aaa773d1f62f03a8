#include "harness/formats/geojson.hpp"

#include <algorithm>

#include "harness/formats/fields.hpp"
#include "harness/formats/json_tree.hpp"

namespace geobound {
namespace {

struct GeometryType {
  std::string_view name;
  int levels_above_paths;
  bool of_points;
  bool of_rings;
};

constexpr std::array<GeometryType, 6> kGeometryTypes{{{"Point", 0, true, false},
                                                      {"MultiPoint", 1, true, false},
                                                      {"LineString", 0, false, false},
                                                      {"MultiLineString", 1, false, false},
                                                      {"Polygon", 1, false, true},
                                                      {"MultiPolygon", 2, false, true}}};

class GeoJsonWalker {
 public:
  GeoJsonWalker(std::string file, FunctionRef<const GeoPath&> take) : file_(std::move(file)), take_(take) {}

  void visit(const JsonValue& object) {
    const JsonValue* type = object.member("type");
    if (type == nullptr || type->type != JsonValue::Type::kString) fail(object, "expected an object with a \"type\"");
    if (type->text == "FeatureCollection") {
      for (const JsonValue& feature : elements(required(object, "features"))) {
        visit(feature);
        ++feature_;
      }
    } else if (type->text == "Feature") {
      const JsonValue& geometry = required(object, "geometry");
      if (geometry.type != JsonValue::Type::kNull) visit(geometry);
    } else if (type->text == "GeometryCollection") {
      for (const JsonValue& geometry : elements(required(object, "geometries"))) visit(geometry);
    } else {
      const auto* known = std::ranges::find(kGeometryTypes, type->text, &GeometryType::name);
      if (known == kGeometryTypes.end()) fail(*type, excerpt(type->text) + " is not a GeoJSON type");
      visit_coordinates(required(object, "coordinates"), *known, known->levels_above_paths);
    }
  }

 private:
  [[noreturn]] void fail(const JsonValue& value, const std::string& cause) const {
    throw InputError(file_, value.line, cause);
  }

  [[nodiscard]] const JsonValue& required(const JsonValue& object, const std::string& name) const {
    const JsonValue* member = object.member(name);
    if (member == nullptr) fail(object, "the member \"" + name + "\" is missing");
    return *member;
  }

  [[nodiscard]] const std::vector<JsonValue>& elements(const JsonValue& array) const {
    if (array.type != JsonValue::Type::kArray) fail(array, "expected an array");
    if (!array.numbers.empty()) fail(array, "found numbers where an array should be nested deeper");
    return array.children;
  }

  [[nodiscard]] Point2 position(const JsonValue& array) const {
    if (array.numbers.size() < 2 || !array.children.empty())
      fail(array, "a position is an array of two or more numbers");
    return {array.numbers[0], array.numbers[1]};
  }

  void visit_coordinates(const JsonValue& array, const GeometryType& type, int levels) {
    if (levels > 0) {
      for (const JsonValue& part : elements(array)) visit_coordinates(part, type, levels - 1);
      return;
    }
    if (array.type == JsonValue::Type::kArray && array.children.empty() && array.numbers.empty()) return;
    std::vector<Point2> vertices;
    if (type.of_points) {
      vertices.push_back(position(array));
    } else {
      for (const JsonValue& vertex : elements(array)) vertices.push_back(position(vertex));
    }
    if (type.of_rings && vertices.front() != vertices.back()) vertices.push_back(vertices.front());
    try {
      take_({feature_, array.line, type.of_rings, vertices});
    } catch (const RecordError& error) {
      fail(array, error.what());
    }
  }

  std::string file_;
  FunctionRef<const GeoPath&> take_;
  std::size_t feature_ = 0;
};

}  // namespace

bool looks_like_geojson(LineReader& lines) {
  if (lines.has_extension(".geojson") || lines.has_extension(".json")) return true;
  if (!lines.next_record()) return false;
  lines.put_back();
  return trimmed(lines.line()).starts_with('{');
}

void read_geojson(LineReader& lines, FunctionRef<const GeoPath&> take) {
  GeoJsonWalker(lines.name(), take).visit(read_json(lines, "properties"));
}

}  // namespace geobound
