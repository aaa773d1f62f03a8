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

/// Without Measurement::benchmarks, which result files keep elsewhere.
void to_json(Json& json, const Measurement& measurement);
void from_json(const Json& json, Measurement& measurement);
void to_json(Json& json, const CaseResult& result);
void from_json(const Json& json, CaseResult& result);

/// One line. Bytes that are not UTF-8, as a file name may have, are replaced.
std::string dump(const Json& json);

}  // namespace geobound
