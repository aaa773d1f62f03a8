/// The command `list`: describes the registry as text or as JSON.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "geobound/harness/cli/commands.hpp"
#include "geobound/harness/results/text_table.hpp"

namespace geobound {
namespace {

using OrderedJson = nlohmann::ordered_json;

/// The name and the prediction of each row that a claim gets in claims.csv.
std::vector<TextRow> claim_rows(const Claim& claim) {
  std::vector<TextRow> rows;
  rows.reserve(claim.bounds.size() + claim.limits.size() + claim.tails.size());
  for (const Bound& bound : claim.bounds) rows.push_back({row_name(claim, bound.name), prediction_text(bound)});
  for (const Limit& limit : claim.limits) rows.push_back({row_name(claim, limit.name), prediction_text(limit)});
  for (const Tail& tail : claim.tails) rows.push_back({row_name(claim, tail.name), tail.text});
  return rows;
}

OrderedJson describe(const Problem& problem) {
  OrderedJson json{{"name", problem.name},
                   {"summary", problem.summary},
                   {"workloads", OrderedJson::array()},
                   {"structures", OrderedJson::array()}};
  for (const Generator& workload : problem.workloads) {
    const auto& [name, summary, k] = workload.info;
    json["workloads"].push_back({{"name", name}, {"summary", summary}, {"k", k ? OrderedJson(*k) : OrderedJson()}});
  }
  for (const Structure& structure : problem.structures) {
    const StructureInfo& info = structure.info;
    json["structures"].push_back({{"name", info.name},
                                  {"kind", name_of(info.kind)},
                                  {"default", &structure == &problem.default_structure()},
                                  {"summary", info.summary},
                                  {"bounds", {{"space", info.space}, {"build", info.build}, {"query", info.query}}}});
    for (const auto& [name, summary, least, most] : structure.settings) {
      json["structures"].back()["settings"].push_back(
          {{"name", name}, {"summary", summary}, {"least", least}, {"most", most}});
    }
  }
  return json;
}

}  // namespace

std::string listing_json(const Registry& registry) {
  OrderedJson json{{"problems", OrderedJson::array()}, {"claims", OrderedJson::array()}};
  for (const Problem& problem : registry.problems()) json["problems"].push_back(describe(problem));
  for (const Claim& claim : registry.claims()) {
    OrderedJson bounds = OrderedJson::array();
    for (const TextRow& row : claim_rows(claim)) bounds.push_back({{"name", row[0]}, {"prediction", row[1]}});
    json["claims"].push_back({{"name", claim.id},
                              {"problem", claim.problem},
                              {"structure", claim.structure},
                              {"control", claim.control},
                              {"bounds", bounds}});
  }
  return json.dump(2) + "\n";
}

std::string listing_text(const Registry& registry) {
  std::string text;
  for (const Problem& problem : registry.problems()) {
    std::vector<TextRow> structures{
        {"structure", "kind", "space", problem.is_one_shot() ? "run" : "build", "query", ""}};
    for (const Structure& structure : problem.structures) {
      const StructureInfo& info = structure.info;
      const std::string kind = name_of(info.kind) + (&structure == &problem.default_structure() ? ", default" : "");
      structures.push_back({info.name, kind, info.space, info.build, info.query, info.summary});
      for (const Setting& setting : structure.settings) {
        structures.push_back({"  :" + setting.name + "=N", "", "", "", "", setting.summary});
      }
    }
    std::vector<TextRow> workloads{{"workload", "k", ""}};
    for (const Generator& workload : problem.workloads) {
      const auto& [name, summary, k] = workload.info;
      workloads.push_back({name, k ? fmt::format("{}", *k) : "", summary});
    }
    text += problem.name + ": " + problem.summary + "\n" + aligned(structures) + "\n" + aligned(workloads) + "\n";
  }
  std::vector<TextRow> claims;
  for (const Claim& claim : registry.claims()) {
    for (TextRow row : claim_rows(claim)) {
      row.emplace_back(claim.control ? "control: must be refuted" : "");
      claims.push_back(std::move(row));
    }
  }
  return text + "claims\n" + aligned(claims);
}

}  // namespace geobound
