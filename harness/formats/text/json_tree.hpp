/// A JSON tree in which each value remembers its line, so that an error message about a value can give the line number.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geobound/algorithms/base/parallel/function_ref.hpp"
#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

struct JsonValue {
  enum class Type : std::uint8_t { kNull, kObject, kArray, kString, kOther };

  Type type = Type::kNull;
  std::size_t line = 0;
  std::string key;  // The value's name, if it is a member of an object.
  std::string text;
  std::vector<double> numbers;  // An array's numbers; its other elements are children.
  std::vector<JsonValue> children;

  /// Null if there is no such member.
  [[nodiscard]] const JsonValue* member(const std::string& name) const;
};

inline constexpr std::size_t kMaxJsonDepth = 100;

/// Parses the rest of the file. Members named `ignored` are parsed but not kept. Throws InputError if the text is not
/// JSON, and LimitExceeded if it is nested deeper than kMaxJsonDepth.
JsonValue read_json(LineReader& lines, const std::string& ignored);

/// As above, but each element of the root's array named `streamed` is passed to `take` as soon as it is parsed, and is
/// then dropped. A large GeoJSON file thus needs a tree for only one feature at a time.
JsonValue read_json(LineReader& lines, const std::string& ignored, const std::string& streamed,
                    FunctionRef<const JsonValue&> take);

}  // namespace geobound
