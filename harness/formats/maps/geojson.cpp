#include "geobound/harness/formats/maps/geojson.hpp"

#include <algorithm>
#include <utility>

#include "geobound/harness/formats/maps/coordinate_system.hpp"
#include "geobound/harness/formats/maps/geojson_coordinates.hpp"
#include "geobound/harness/formats/maps/map_attributes.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

/// Each type of object has one member that holds its content.
enum class Content : std::uint8_t { kNone, kFeatures, kGeometry, kGeometries, kCoordinates };
constexpr std::array<std::string_view, 5> kContentKeys{"", "features", "geometry", "geometries", "coordinates"};

Content content_of_key(std::string_view key) {
  const auto* const found = std::ranges::find(kContentKeys, key);
  return found == kContentKeys.end() ? Content::kNone : static_cast<Content>(found - kContentKeys.begin());
}

std::string quoted_key(Content content) {
  return '"' + std::string(kContentKeys[static_cast<std::size_t>(content)]) + '"';
}

/// What is known so far about an object whose members are being read. They may come in any order.
struct GeoJsonObject {
  std::size_t line = 0;
  Content wanted = Content::kNone;  // By its type.
  Content found = Content::kNone;
  const GeoJsonShape* shape = nullptr;
  bool has_coordinates = false;
  bool has_esri_member = false;
  bool has_stray_content = false;  // Such as the coordinates of a Feature, outside any geometry.
};

/// Passes each feature to `take` as soon as its closing brace is read.
class GeoJsonReader {
 public:
  GeoJsonReader(LineReader& lines, FunctionRef<const GeoFeature&> take)
      : lines_(&lines), label_(lines.options().label), json_(lines), take_(take), evidence_(lines) {}

  void read_file() {
    try {
      while (json_.next_in_sequence()) json_.peek() == '[' ? read_list(true) : read_object(true);
    } catch (const RecordError& error) {
      fail(json_.line(), error.what());
    }
    if (!label_.empty() && !has_label_ && builder_.position() > 0) throw no_such_attribute(*lines_, attributes_);
    evidence_.finish();
  }

 private:
  /// A property of the exact name is better than one in another letter case, which is better than the feature's id.
  enum class Match : std::uint8_t { kNone, kId, kOtherCase, kExact };

  [[noreturn]] void fail(std::size_t line, const std::string& cause) const {
    throw InputError(lines_->name(), line, cause);
  }

  void read_list(bool of_features) {
    if (json_.peek() != '[') fail(json_.line(), "expected an array");
    json_.elements([&] { read_object(of_features); });
  }

  /// Where a feature is expected, a bare geometry or a null counts as one.
  void read_object(bool is_feature) {
    const int first = json_.peek();
    GeoJsonObject object{.line = json_.line()};
    if (first == '{') {
      bool is_empty = true;
      json_.members([&](std::string_view key) {
        is_empty = false;
        read_member(key, is_feature, object);
      });
      if (is_feature || !is_empty) finish_object(object);  // Some programs write {} for a null geometry.
    } else if (first != 'n' || json_.scalar() != "null") {
      if (first != 'n') json_.skip_value();  // If this is not even JSON, that is the better message.
      fail(object.line, "expected an object with a \"type\"");
    }
    if (is_feature && object.wanted != Content::kFeatures) deliver(object.line);
  }

  void read_member(std::string_view key, bool is_feature, GeoJsonObject& object) {
    if (key == "type") return read_type(is_feature, object);
    const Content content = content_of_key(key);
    if (content != Content::kNone && (object.wanted == Content::kNone || object.wanted == content))
      return read_content(content, is_feature, object);
    if (key == "crs") return read_system();
    if (is_feature && !label_.empty() && object.wanted != Content::kFeatures) {
      if (key == "id") return read_attribute(key, true);
      if (key == "properties") return read_properties();
    }
    object.has_stray_content |= content != Content::kNone;
    object.has_esri_member |= key == "rings" || key == "paths" || key == "points" || key == "attributes" ||
                              key == "geometryType" || key == "spatialReference" || (key == "x" && !is_feature);
    json_.skip_value();
  }

  void read_type(bool is_feature, GeoJsonObject& object) {
    if (json_.peek() != '"') fail(object.line, "expected an object with a \"type\"");
    const std::string_view type = json_.scalar();
    object.shape = geojson_shape(type);
    if (object.shape != nullptr) {
      object.wanted = Content::kCoordinates;
    } else if (type == "GeometryCollection") {
      object.wanted = Content::kGeometries;
    } else if (type == "Feature" || type == "FeatureCollection") {
      object.wanted = type == "Feature" ? Content::kGeometry : Content::kFeatures;
      if (!is_feature && object.wanted == Content::kFeatures)
        fail(json_.line(), "a collection of features is no geometry");
    } else {
      fail(json_.line(), excerpt(type) + " is not a GeoJSON type" +
                             (type == "Topology" ? "; this is TopoJSON, which ogr2ogr can convert" : ""));
    }
  }

  void read_content(Content content, bool is_feature, GeoJsonObject& object) {
    if (content == Content::kCoordinates && !std::exchange(object.has_coordinates, true))
      return coordinates_.read(json_);
    if (content == Content::kCoordinates || object.found != Content::kNone ||
        (content == Content::kFeatures && !is_feature)) {
      fail(json_.line(), "the member " + quoted_key(content) + " is repeated or out of place");
    }
    object.found = content;
    if (content == Content::kFeatures) match_ = Match::kNone;  // An id so far was that of the collection.
    content == Content::kGeometry ? read_object(false) : read_list(content == Content::kFeatures);
  }

  void finish_object(const GeoJsonObject& object) {
    if (object.wanted == Content::kNone) {
      fail(object.line, object.has_esri_member ? "this is Esri JSON, not GeoJSON; ogr2ogr can convert it"
                                               : "expected an object with a \"type\"; this is not GeoJSON");
    }
    if (object.found != Content::kNone && object.found != object.wanted)
      fail(object.line, "the member " + quoted_key(object.found) + " does not belong to an object of this type");
    const bool may_be_bare =
        object.wanted == Content::kGeometry && !object.has_coordinates && !object.has_stray_content;
    if (object.shape != nullptr ? !object.has_coordinates : object.found == Content::kNone && !may_be_bare)
      fail(object.line, "the member " + quoted_key(object.wanted) + " is missing");
    if (object.shape != nullptr) coordinates_.add_paths(*object.shape, builder_);
    if (object.wanted == Content::kFeatures) match_ = Match::kNone;
  }

  void deliver(std::size_t line) {
    has_label_ |= match_ != Match::kNone;
    const bool has_name = std::exchange(match_, Match::kNone) != Match::kNone;
    try {
      builder_.deliver(line, has_name ? name_ : std::string_view(), [&](const GeoFeature& feature) {
        evidence_.add_coordinates(feature);
        take_(feature);
      });
    } catch (const RecordError& error) {
      fail(line, error.what());
    }
  }

  void read_properties() {
    if (json_.peek() != '{') return json_.skip_value();
    json_.members([&](std::string_view key) { read_attribute(key, false); });
  }

  void read_attribute(std::string_view key, bool is_id) {
    constexpr std::size_t kMostAttributes = 256;
    if (!has_label_ && attributes_.size() < kMostAttributes && std::ranges::count(attributes_, key) == 0)
      attributes_.emplace_back(key);
    if (key.size() != label_.size() || lower_case(key) != lower_case(label_)) return json_.skip_value();
    const Match of_property = key == label_ ? Match::kExact : Match::kOtherCase;
    const Match match = is_id ? Match::kId : of_property;
    if (match < match_) return json_.skip_value();
    match_ = match;
    const int first = json_.peek();
    if (first == '{' || first == '[') fail(json_.line(), "--label: " + excerpt(label_) + " is not a text or a number");
    name_ = as_utf8(json_.scalar());
    if (first != '"' && (name_ == "null" || name_ == "NaN")) name_.clear();
  }

  /// The older GeoJSON of 2008 has {"type": "name", "properties": {"name": "EPSG:3857"}}, or a "code" for the "name".
  void read_system() {
    if (json_.peek() == '"') return add_system();
    if (json_.peek() != '{') return json_.skip_value();
    json_.members([&](std::string_view key) {
      if (key == "properties") return read_system();
      const bool is_name = key == "name" || key == "code";
      is_name && (json_.peek() == '"' || JsonScanner::starts_number(json_.peek())) ? add_system() : json_.skip_value();
    });
  }

  void add_system() { evidence_.add_name(json_.scalar(), json_.line()); }

  const LineReader* lines_;
  std::string label_;
  JsonScanner json_;
  FunctionRef<const GeoFeature&> take_;
  SystemEvidence evidence_;
  GeoJsonCoordinates coordinates_{lines_->name()};
  FeatureBuilder builder_;
  std::string name_;
  Match match_ = Match::kNone;
  bool has_label_ = false;
  std::vector<std::string> attributes_;  // Those seen while the label was not found, for the error message.
};

}  // namespace

void read_geojson_features(LineReader& lines, FunctionRef<const GeoFeature&> take) {
  GeoJsonReader(lines, take).read_file();
}

}  // namespace geobound
