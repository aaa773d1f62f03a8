/// A JSON document whose values know their line, so that a complaint about its meaning can name one.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geobound/algorithms/base/parallel/function_ref.hpp"
#include "geobound/harness/formats/line_reader.hpp"

namespace geobound {

struct JsonValue {
  enum class Type : std::uint8_t { kNull, kObject, kArray, kString, kOther };

  Type type = Type::kNull;
  std::size_t line = 0;
  std::string key;  // If it is a member of an object.
  std::string text;
  std::vector<double> numbers;  // An array's numbers; its other elements are children.
  std::vector<JsonValue> children;

  /// Null if there is no such member.
  [[nodiscard]] const JsonValue* member(const std::string& name) const;
};

inline constexpr std::size_t kMaxJsonDepth = 100;

/// Reads the rest of the file. Members named `ignored` are parsed but not kept.
JsonValue read_json(LineReader& lines, const std::string& ignored);

/// To save memory, the elements of the root's array `streamed` go to `take` as they are read, and are not kept either.
JsonValue read_json(LineReader& lines, const std::string& ignored, const std::string& streamed,
                    FunctionRef<const JsonValue&> take);

}  // namespace geobound
