#include "geobound/harness/suites/declared_claim.hpp"

#include <fmt/format.h>

#include <bit>

#include "geobound/harness/formats/quantities.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/model/default_claim.hpp"
#include "geobound/harness/model/formula.hpp"
#include "geobound/harness/outside/declaration.hpp"
#include "geobound/harness/runner/settings.hpp"

namespace geobound {
namespace {

/// The names of the metrics, in the order of the enumeration.
constexpr std::array kMetricNames{"space", "build", "report", "count", "shape", "solve"};

Growth parse_rate(const std::string& text) {
  const std::optional<Growth> growth = parse_growth(text);
  if (growth && growth->power >= 0 && growth->power <= 4 && growth->logs >= 0 && growth->logs <= 4) return *growth;
  throw InputError("cannot read the bound " + excerpt(text) +
                   "; write n^a log^b n with a and b from 0 to 4, as in 'n log^2 n', 'sqrt n + k' or 'n^(1/2+e)'");
}

/// Reads a range of powers of two, such as "2^4..2^16", for both tiers.
Sizes parse_sweep_sizes(const std::string& text) {
  if (const std::size_t dots = text.find(".."); dots != std::string::npos) {
    const std::size_t first = parse_count(text.substr(0, dots));
    const std::size_t last = parse_count(text.substr(dots + 2));
    if (std::has_single_bit(first) && std::has_single_bit(last) && first >= 4 && first <= last && last <= 1 << 28) {
      const Doublings doublings{std::countr_zero(first), std::countr_zero(last)};
      return {doublings, doublings};
    }
  }
  throw InputError(excerpt(text) + " is not a range between powers of two from 2^2 to 2^28, such as '2^4..2^16'");
}

/// Reads the right-hand side of a limit, such as "6n - 20".
std::function<double(double)> parse_limit_formula(const std::string& text) {
  // evaluate_bound() knows only sums, so a - b is passed as a + -1 * b. The sign of an exponent, as in 1e-3, stays.
  std::string sum;
  for (const char c : text) {
    const bool subtracts = c == '-' && !sum.empty() && std::string_view("e^(").find(sum.back()) == std::string::npos;
    sum += subtracts ? "+ -1 * " : std::string(1, c);
  }
  if (text.find('k') != std::string::npos || !evaluate_bound(sum, 1024, 0)) {
    throw InputError("cannot read the limit " + excerpt(text) + "; write a formula in n, such as '2 log n + 1'");
  }
  return [sum](double n) { return evaluate_bound(sum, n, 0).value_or(kInfinity); };
}

/// Reads the parts of one claim, and checks each against the claim's problem and structure.
class ClaimParts {
 public:
  ClaimParts(const Problem& problem, Claim& claim, const OutsideProgram* program)
      : problem_(problem), claim_(claim), structure_(problem.configured(claim.structure)), program_(program) {}

  /// `workloads` are used if the table names none. Requires a table with "metric" and "bound".
  void add_bound(TomlSection& section, const std::vector<std::string>& workloads) {
    Bound bound{.name = "", .metric = Metric::kBytes, .growth = kLinear, .workloads = workloads_of(section, workloads)};
    section.read("metric", bound.metric, [&](const std::string& text) { return parse_metric(text); });
    section.read("shape", bound.shape, [&](const std::string& key) {
      if (bound.metric != Metric::kShape) throw InputError("'shape' goes with metric = \"shape\"");
      return known_shape(key, bound.workloads.front());
    });
    section.read("bound", bound.growth, [&](const std::string& text) {
      if (text.substr(0, text.find(',')).find('k') != std::string::npos) bound.per_output = kConstant;
      return parse_rate(text);
    });
    section.read("per-output", bound.per_output, parse_rate);
    // A bound with "+ k" also predicts how the cost grows with k, which is tested where a workload allows.
    const auto chooses_k = [&](const std::string& name) { return problem_.workload(name).info.default_k.has_value(); };
    const auto for_k = std::ranges::find_if(bound.workloads, chooses_k);
    if (bound.per_output && for_k != bound.workloads.end()) bound.k_workload = *for_k;
    section.read("k-workload", bound.k_workload, [&](const std::string& name) {
      if (!chooses_k(name)) throw InputError("the geometry of the workload " + name + " fixes k; choose another");
      return name;
    });
    section.read("attained", bound.must_be_attained, parse_flag);
    section.read("condition", bound.condition);
    bound.name = bound.shape.empty() ? kMetricNames.at(static_cast<std::size_t>(bound.metric)) : bound.shape;
    section.read("name", bound.name, parse_plain_name);
    section.finish([&] {
      if (bound.metric == Metric::kShape && bound.shape.empty()) throw InputError("the metric shape needs a 'shape'");
      take_name(bound.name);
    });
    claim_.bounds.push_back(std::move(bound));
  }

  /// Requires a bound, since a limit is checked on the runs of the bounds.
  void add_limit(TomlSection& section) {
    section.expect("[[claim.limit]]", {"shape", "at-most"}, {"name", "mean", "of"});
    const auto parse_shape = [&](const std::string& key) { return known_shape(key, claim_.bounds[0].workloads[0]); };
    Limit limit;
    section.read("shape", limit.shape, parse_shape);
    section.read("of", limit.of, parse_shape);
    section.read("at-most", limit.text);
    section.read("at-most", limit.at_most, parse_limit_formula);
    if (!limit.of.empty()) limit.text += " with n = " + limit.of;
    section.read("mean", limit.in_expectation, parse_flag);
    limit.name = limit.shape;
    section.read("name", limit.name, parse_plain_name);
    section.finish([&] {
      if ((limit.in_expectation || !limit.of.empty()) && claim_.seeds.full < 2)
        throw InputError("'mean' and 'of' need a claim with several 'seeds'");
      take_name(limit.name);
    });
    claim_.limits.push_back(std::move(limit));
  }

  std::vector<std::string> workloads_of(TomlSection& section, const std::vector<std::string>& fallback) const {
    const auto names = section.list(
        "workload", [&](const std::string& name) { return name == "all" ? name : problem_.workload(name).info.name; });
    if (std::ranges::count(names, "all") > 0) return workloads_except(problem_, {});
    std::vector<std::string> distinct;
    std::ranges::copy_if(names, std::back_inserter(distinct),
                         [&](const std::string& name) { return std::ranges::count(distinct, name) == 0; });
    return distinct.empty() ? fallback : distinct;
  }

 private:
  [[nodiscard]] Metric parse_metric(const std::string& text) const {
    const auto found = std::ranges::find(kMetricNames, text);
    if (found == kMetricNames.end()) {
      throw InputError(
          fmt::format("there is no metric {}; choose from {}", excerpt(text), fmt::join(kMetricNames, ", ")));
    }
    const auto metric = static_cast<Metric>(found - kMetricNames.begin());
    if (metric == Metric::kShape) return metric;
    const bool is_space = metric == Metric::kBytes;
    if (problem_.is_one_shot() && !is_space && metric != Metric::kSolveOperations) {
      throw InputError(problem_.name + " has no queries, so its metrics are space, solve and shape");
    }
    const std::string advice = ". Verdicts rest on counts; for times, use a [[bench]] table and `geobound fit`";
    if (program_ != nullptr && !(is_space ? program_->reports_bytes : program_->reports_operations)) {
      throw InputError(fmt::format("the outside program {} does not have \"{}\" in its 'reports'{}", program_->name,
                                   is_space ? "bytes" : "operations", advice));
    }
    if (program_ == nullptr && !structure_.counts_operations && (!is_space || problem_.is_one_shot())) {
      throw InputError(fmt::format("{} counts no {}{}", claim_.structure, is_space ? "bytes" : "operations", advice));
    }
    return metric;
  }

  /// Returns the key if the structure's shape() has it. Only a built structure can tell, so a tiny one is built.
  [[nodiscard]] std::string known_shape(const std::string& key, const std::string& workload) const {
    if (program_ != nullptr) throw InputError("an outside program has no shape to measure");
    Shape shape;
    Workers(1).run([&] {
      const std::unique_ptr<Dataset> dataset = problem_.workload(workload).generate({32, 1, 2, 1});
      OperationCounter ops;
      shape = structure_.build(*dataset, {}, &ops)->shape();
    });
    if (shape.contains(key)) return key;
    std::string known;
    for (const auto& [name, value] : shape) known += (known.empty() ? "; choose from " : ", ") + name;
    throw InputError(claim_.structure + " has no shape value " + excerpt(key) + known);
  }

  void take_name(const std::string& name) {
    if (!names_.insert(name).second) throw InputError("two parts are called '" + name + "'; give one a 'name'");
  }

  const Problem& problem_;
  Claim& claim_;
  Structure structure_;
  const OutsideProgram* program_;
  std::set<std::string> names_;
};

}  // namespace

Claim read_declared_claim(TomlSection& section, const Registry& registry, std::span<const OutsideProgram> programs) {
  std::vector<TomlSection> further = section.sections("part");
  std::vector<TomlSection> limits = section.sections("limit");
  const std::vector<std::string> optional{"name",       "workload", "shape",    "per-output",
                                          "k-workload", "attained", "condition"};
  std::vector<std::string> optional_in_claim{"n", "seeds", "control"};
  optional_in_claim.insert(optional_in_claim.end(), optional.begin(), optional.end());
  section.expect("[[claim]]", {"id", "problem", "structure", "metric", "bound"}, optional_in_claim);

  Claim claim;
  section.read("id", claim.id, [&](const std::string& id) {
    if (std::ranges::count(registry.claims(), id, &Claim::id) > 0)
      throw InputError("the claim '" + id + "' exists already");
    return parse_plain_name(id);
  });
  section.read("problem", claim.problem, [&](const std::string& name) { return registry.problem(name).name; });
  const Problem& problem = registry.problem(claim.problem);
  section.read("structure", claim.structure,
               [&](const std::string& name) { return problem.configured(name).info.name; });
  const OutsideProgram* program = find_program(programs, claim.problem, claim.structure);
  section.read("control", claim.control, parse_flag);
  section.read("n", claim.sizes, parse_sweep_sizes);
  section.read("seeds", claim.seeds, [&](const std::string& text) {
    const int seeds = parse_seed_count(text);
    if (seeds > 1 && program != nullptr) throw InputError("an outside program is built with one seed for each input");
    return Seeds{seeds, seeds};
  });

  ClaimParts parts(problem, claim, program);
  const std::vector<std::string> workloads = parts.workloads_of(section, {problem.workloads.at(0).info.name});
  parts.add_bound(section, workloads);
  for (TomlSection& part : further) {
    part.expect("[[claim.part]]", {"metric", "bound"}, optional);
    parts.add_bound(part, workloads);
  }
  for (TomlSection& limit : limits) parts.add_limit(limit);
  return claim;
}

}  // namespace geobound
