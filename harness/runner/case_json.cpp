#include "geobound/harness/runner/case_json.hpp"

namespace geobound {

NLOHMANN_JSON_SERIALIZE_ENUM(Kind, {{Kind::kBaseline, "baseline"},
                                    {Kind::kTextbook, "textbook"},
                                    {Kind::kTuned, "tuned"},
                                    {Kind::kPeer, "peer"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Effort, repetitions, min_seconds, oracle_tests, instances, seeds,
                                                counted_operations)

namespace {

/// Calls visit(key, field) for each field that may be absent, so that writing and reading share one list.
void for_each_optional(auto& measurement, const auto& visit) {
  visit("seconds", measurement.seconds);
  visit("seconds_min", measurement.seconds_min);
  visit("seconds_max", measurement.seconds_max);
  visit("spread", measurement.spread);
  visit("repetitions", measurement.repetitions);
  visit("queries", measurement.queries);
  visit("k", measurement.k);
  visit("checked", measurement.checked);
  visit("latency_p50", measurement.latency_p50);
  visit("latency_p99", measurement.latency_p99);
  visit("bytes", measurement.bytes);
  visit("peak_bytes", measurement.peak_bytes);
  visit("operations", measurement.operations);
  visit("span", measurement.span);
  visit("counted_queries", measurement.counted_queries);
  visit("counted_k", measurement.counted_k);
}

/// Calls visit(key, field) for each choice of InputFiles that is stored only if it was made. Leaving out the others
/// keeps the digest of a stored campaign the same, so that its folder can still be resumed and merged.
void for_each_choice(auto& files, const auto& visit) {
  visit("layer", files.layer);
  visit("query_layer", files.query_layer);
  visit("chromosome_column", files.chromosome_column);
  visit("query_chromosome_column", files.query_chromosome_column);
}

template <class T>
void read_if_present(const Json& json, const char* key, std::optional<T>& field) {
  if (json.contains(key) && !json[key].is_null()) field = json[key].get<T>();
}

}  // namespace

void to_json(Json& json, const InputFiles& files) {
  json = {{"input", files.input},
          {"queries", files.queries},
          {"columns", files.columns},
          {"query_columns", files.query_columns}};
  for_each_choice(files, [&](const char* key, const std::string& choice) {
    if (!choice.empty()) json[key] = choice;
  });
}

void from_json(const Json& json, InputFiles& files) {
  files.input = json.value("input", "");
  files.queries = json.value("queries", "");
  files.columns = json.value("columns", std::vector<std::string>{});
  files.query_columns = json.value("query_columns", std::vector<std::string>{});
  for_each_choice(files, [&](const char* key, std::string& choice) { choice = json.value(key, ""); });
}

void to_json(Json& json, const Case& spec) {
  json = {{"problem", spec.problem},
          {"structure", spec.structure},
          {"workload", spec.workload},
          {"n", spec.n},
          {"available_queries", spec.queries},
          {"seed", spec.seed},
          {"threads", spec.threads},
          {"runtime", name_of(spec.runtime)},
          {"purpose", spec.for_claim ? "claim" : "bench"},
          {"effort", spec.effort}};
  for (const Phase phase : spec.phases) json["phases"].push_back(name_of(phase));
  if (spec.k) json["requested_k"] = *spec.k;
  if (!spec.files.input.empty()) json.update({{"files", spec.files}, {"fingerprint", spec.fingerprint}});
  if (!spec.skip_reason.empty()) json["skip_reason"] = spec.skip_reason;
}

void from_json(const Json& json, Case& spec) {
  json.at("problem").get_to(spec.problem);
  json.at("structure").get_to(spec.structure);
  json.at("workload").get_to(spec.workload);
  json.at("n").get_to(spec.n);
  json.at("available_queries").get_to(spec.queries);
  json.at("seed").get_to(spec.seed);
  json.at("threads").get_to(spec.threads);
  json.at("effort").get_to(spec.effort);
  spec.runtime = runtime_named(json.at("runtime"));
  spec.for_claim = json.at("purpose") == "claim";
  for (const Json& phase : json.at("phases")) spec.phases.push_back(phase_named(phase));
  read_if_present(json, "requested_k", spec.k);
  spec.files = json.value("files", InputFiles{});
  spec.fingerprint = json.value("fingerprint", "");
  spec.skip_reason = json.value("skip_reason", "");
}

void to_json(Json& json, const Limits& limits) { json = {{"seconds", limits.seconds}, {"bytes", limits.bytes}}; }

void from_json(const Json& json, Limits& limits) { limits = {json.at("seconds"), json.at("bytes")}; }

void to_json(Json& json, const Measurement& measurement) {
  json = {{"phase", name_of(measurement.phase)}, {"status", name_of(measurement.status)}};
  if (!measurement.note.empty()) json["note"] = measurement.note;
  if (!measurement.shape.empty()) json["shape"] = measurement.shape;
  if (!measurement.samples.empty()) json["samples"] = measurement.samples;
  for_each_optional(measurement, [&](const char* key, const auto& field) {
    if (field) json[key] = *field;
  });
}

void from_json(const Json& json, Measurement& measurement) {
  measurement.phase = phase_named(json.at("phase"));
  measurement.status = status_named(json.at("status"));
  measurement.note = json.value("note", "");
  measurement.shape = json.value("shape", Shape{});
  if (json.contains("samples")) json["samples"].get_to(measurement.samples);
  for_each_optional(measurement, [&](const char* key, auto& field) { read_if_present(json, key, field); });
}

void to_json(Json& json, const CaseResult& result) {
  json = result.spec;
  json.update({{"case", result.spec.id()},
               {"kind", result.kind},
               {"default", result.is_default},
               {"limits", result.limits},
               {"measurements", result.measurements}});
  if (result.wall_seconds) json["wall_seconds"] = *result.wall_seconds;
  if (!result.machine.empty()) json["machine"] = result.machine;
}

void from_json(const Json& json, CaseResult& result) {
  json.get_to(result.spec);
  json.at("kind").get_to(result.kind);
  json.at("default").get_to(result.is_default);
  json.at("limits").get_to(result.limits);
  json.at("measurements").get_to(result.measurements);
  read_if_present(json, "wall_seconds", result.wall_seconds);
  result.machine = json.value("machine", "");
}

std::string dump(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

}  // namespace geobound
