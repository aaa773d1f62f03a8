/// The JSON form of cases and measurements, in result files and between the runner and its child processes.
#pragma once

#include <nlohmann/json.hpp>

#include "geobound/harness/model/case.hpp"

namespace geobound {

using Json = nlohmann::json;

void to_json(Json& json, const Case& spec);
void from_json(const Json& json, Case& spec);
void to_json(Json& json, const Limits& limits);
void from_json(const Json& json, Limits& limits);

/// Leaves out Measurement::benchmarks, which results.json keeps in a separate list.
void to_json(Json& json, const Measurement& measurement);
void from_json(const Json& json, Measurement& measurement);
void to_json(Json& json, const CaseResult& result);
void from_json(const Json& json, CaseResult& result);

/// The JSON as one line of text. Bytes that are not valid UTF-8, as in some file names, become U+FFFD.
std::string dump(const Json& json);

}  // namespace geobound
