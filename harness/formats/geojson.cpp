#include "geobound/harness/formats/geojson.hpp"

#include <algorithm>
#include <cmath>

#include "geobound/harness/formats/feature_builder.hpp"
#include "geobound/harness/formats/fields.hpp"
#include "geobound/harness/formats/json_tree.hpp"

namespace geobound {
namespace {

struct GeometryType {
  std::string_view name;
  int levels_above_paths;  // How many arrays enclose each path: a MultiPolygon is a list of lists of rings, so 2.
  bool of_points;
  bool of_rings;
};

constexpr std::array<GeometryType, 6> kGeometryTypes{{{"Point", 0, true, false},
                                                      {"MultiPoint", 1, true, false},
                                                      {"LineString", 0, false, false},
                                                      {"MultiLineString", 1, false, false},
                                                      {"Polygon", 1, false, true},
                                                      {"MultiPolygon", 2, false, true}}};

/// Walks down the GeoJSON objects and passes each path to `take`. Throws InputError at a value that is not valid
/// GeoJSON.
class GeoJsonWalker {
 public:
  GeoJsonWalker(std::string file, FunctionRef<const GeoFeature&> take) : file_(std::move(file)), take_(take) {}

  void visit(const JsonValue& object) {
    const JsonValue* type = object.member("type");
    if (type == nullptr || type->type != JsonValue::Type::kString) fail(object, "expected an object with a \"type\"");
    if (type->text == "FeatureCollection") {
      for (const JsonValue& feature : elements(required(object, "features"))) visit_feature(feature);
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

  void visit_feature(const JsonValue& feature) {
    visit(feature);
    try {
      builder_.deliver(feature.line, {}, take_);
    } catch (const RecordError& error) {
      fail(feature, error.what());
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

  void add_position(const JsonValue& array) {
    if (array.numbers.size() < 2 || !array.children.empty())
      fail(array, "a position is an array of two or more numbers");
    builder_.add({array.numbers[0], array.numbers[1]}, array.numbers.size() > 2 ? array.numbers[2] : NAN);
  }

  void visit_coordinates(const JsonValue& array, const GeometryType& type, int levels, bool is_first = true) {
    if (levels > 0) {
      for (const JsonValue& part : elements(array))
        visit_coordinates(part, type, levels - 1, &part == array.children.data());
      return;
    }
    if (array.type == JsonValue::Type::kArray && array.children.empty() && array.numbers.empty()) return;
    if (type.of_points) {
      add_position(array);
    } else {
      for (const JsonValue& vertex : elements(array)) add_position(vertex);
    }
    try {
      using enum FeatureBuilder::Path;
      builder_.end_path(!type.of_rings ? kOpen : is_first ? kOuterRing : kHole, array.line);
    } catch (const RecordError& error) {
      fail(array, error.what());
    }
  }

  std::string file_;
  FunctionRef<const GeoFeature&> take_;
  FeatureBuilder builder_;
};

}  // namespace

bool looks_like_geojson(LineReader& lines) {
  if (lines.has_extension(".geojson") || lines.has_extension(".json")) return true;
  if (!lines.next_record()) return false;
  lines.put_back();
  return trimmed(lines.line()).starts_with('{');
}

void read_geojson_features(LineReader& lines, FunctionRef<const GeoFeature&> take) {
  GeoJsonWalker walker(lines.name(), take);
  const JsonValue root =
      read_json(lines, "properties", "features", [&](const JsonValue& feature) { walker.visit_feature(feature); });
  root.member("features") != nullptr ? walker.visit(root) : walker.visit_feature(root);
}

}  // namespace geobound
