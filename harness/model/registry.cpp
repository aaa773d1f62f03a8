#include "geobound/harness/model/registry.hpp"

#include <algorithm>
#include <cmath>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/model/covered_dataset.hpp"

namespace geobound {
namespace {

const std::string& key(const Problem& problem) { return problem.name; }
const std::string& key(const Claim& claim) { return claim.id; }
const std::string& key(const Structure& structure) { return structure.info.name; }
const std::string& key(const Setting& setting) { return setting.name; }
const std::string& key(const Generator& generator) { return generator.info.name; }

auto& find_named(auto& entries, const std::string& name, const std::string& what) {
  std::string known;
  for (auto& entry : entries) {
    if (key(entry) == name) return entry;
    known += (known.empty() ? "" : ", ") + key(entry);
  }
  throw InputError("there is no " + what + " " + excerpt(name) + "; choose from " + known);
}

void add_new(auto& entries, auto entry) {
  if (std::ranges::any_of(entries, [&](const auto& other) { return key(other) == key(entry); })) {
    throw InputError(key(entry) + " is registered twice");
  }
  entries.push_back(std::move(entry));
}

/// The field of StructureInfo that bounds a metric: `space` for bytes, and so on. Null if there is none, as for a
/// shape.
const std::string* declared_bound(const Problem& problem, const StructureInfo& info, Metric metric) {
  switch (metric) {
    case Metric::kBytes:
      return &info.space;
    case Metric::kBuildOperations:
      return &info.build;
    case Metric::kSolveOperations:
      return problem.is_one_shot() ? &info.build : nullptr;
    case Metric::kReportOperations:
    case Metric::kCountOperations:
      return &info.query;
    default:
      return nullptr;
  }
}

/// The growth that kAsDeclared stands for in one bound of a claim.
Growth declared_growth(const Registry& registry, const Claim& claim, const Bound& bound) {
  const Problem& problem = registry.problem(bound.problem.empty() ? claim.problem : bound.problem);
  const StructureInfo& info = problem.structure(bound.structure.empty() ? claim.structure : bound.structure).info;
  const std::string* declared = bound.setting ? nullptr : declared_bound(problem, info, bound.metric);
  if (const std::optional<Growth> growth = declared != nullptr ? parse_growth(*declared) : std::nullopt) return *growth;
  const std::string cause = declared != nullptr ? excerpt(*declared) + ", which is not of the form n^a log^b n"
                                                : "no bound on what this measures";
  throw InputError("claim " + row_name(claim, bound.name) + ": " + info.name + " declares " + cause +
                   "; give a Growth instead of kAsDeclared");
}

}  // namespace

std::string name_of(Kind kind) {
  return std::array{"baseline", "textbook", "tuned", "peer"}.at(static_cast<std::size_t>(kind));
}

const Generator& Problem::workload(const std::string& wanted) const {
  return find_named(workloads, wanted, name + " workload");
}

const Structure& Problem::structure(const std::string& wanted) const {
  return find_named(structures, wanted.substr(0, wanted.find(':')), name + " structure");
}

Structure Problem::configured(const std::string& wanted) const {
  const auto is_wanted = [&](const Structure& other) { return other.info.name == wanted; };
  if (wanted == "default" && std::ranges::none_of(structures, is_wanted)) return default_structure();
  Structure chosen = structure(wanted);
  std::map<std::string, double> values;
  for (std::size_t begin = wanted.find(':'); begin != std::string::npos;) {
    if (chosen.settings.empty()) throw InputError(chosen.info.name + " has no settings");
    const std::size_t end = wanted.find(':', ++begin);
    const std::string text = wanted.substr(begin, end - begin);
    const std::size_t equals = text.find('=');
    const Setting& setting = find_named(chosen.settings, text.substr(0, equals), chosen.info.name + " setting");
    const double value = equals == std::string::npos ? -1 : parse_number(text.substr(equals + 1)).value_or(-1);
    if (value != std::floor(value) || value < static_cast<double>(setting.least) ||
        value > static_cast<double>(setting.most)) {
      throw InputError(excerpt(text) + ": " + setting.name + " takes a whole number from " +
                       std::to_string(setting.least) + " to " + std::to_string(setting.most));
    }
    values[setting.name] = value;
    begin = end;
  }
  if (values.empty()) return chosen;
  chosen.info.name = wanted;
  chosen.build = [build = chosen.build, values](const Dataset& dataset, BuildOptions options, OperationCounter* ops) {
    options.settings = values;
    return build(dataset, options, ops);
  };
  return chosen;
}

const Structure& Problem::default_structure() const {
  const auto tuned = std::ranges::find_if(structures, [](const Structure& s) { return s.info.kind == Kind::kTuned; });
  return tuned != structures.end() ? *tuned : structures.at(0);
}

void Registry::add(Problem problem) { add_new(problems_, std::move(problem)); }

void Registry::add(const std::string& problem, Structure structure) {
  structure.build = [build = std::move(structure.build)](const Dataset& dataset, const BuildOptions& options,
                                                         OperationCounter* ops) {
    const auto* covered = dynamic_cast<const CoveredDataset*>(&dataset);
    return covered != nullptr ? covered->refined(build(covered->covers(), options, ops)) : build(dataset, options, ops);
  };
  add_new(find_named(problems_, problem, "problem").structures, std::move(structure));
}

void Registry::add(Claim claim) {
  for (Bound& bound : claim.bounds) {
    if (bound.growth == kAsDeclared) bound.growth = declared_growth(*this, claim, bound);
  }
  add_new(claims_, std::move(claim));
}

const Problem& Registry::problem(const std::string& name) const { return find_named(problems_, name, "problem"); }

const Claim& Registry::claim(const std::string& id) const { return find_named(claims_, id, "claim"); }

}  // namespace geobound
