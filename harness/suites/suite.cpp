#include "geobound/harness/suites/suite.hpp"

#include <algorithm>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/formats/quantities.hpp"
#include "geobound/harness/formats/text/line_reader.hpp"
#include "geobound/harness/runner/bench_plan.hpp"
#include "geobound/harness/runner/settings.hpp"
#include "geobound/harness/suites/toml_section.hpp"

namespace geobound {
namespace {

constexpr std::size_t kSuiteFormat = 1;
constexpr std::size_t kMostSuiteBytes = 16 << 20;
constexpr std::size_t kMostSuiteLineBytes = 16 << 10;

std::string read_text(const std::string& path) {
  LineReader lines(path);
  std::string text;
  while (lines.next()) {
    // The TOML parser recurses once for each part of a dotted key, so a very long line could overflow the stack.
    if (lines.line().size() > kMostSuiteLineBytes || text.size() > kMostSuiteBytes) {
      throw LimitExceeded(lines.error("a suite is limited to 16 MB, and each line to 16 KB").what());
    }
    text.append(lines.line()).append("\n");
  }
  return text;
}

bool parse_flag(const std::string& text) {
  if (text != "true" && text != "false") throw InputError("'" + text + "' is neither true nor false");
  return text == "true";
}

/// Reads the keys that may appear both at the top of the file, as defaults, and in a [[bench]] table.
void read_shared_keys(TomlSection& section, BenchRequest& request) {
  section.read("seed", request.seed, parse_seed);
  section.read("repetitions", request.effort.repetitions, parse_repetitions);
  section.read("min-time", request.effort.min_seconds, parse_seconds);
  section.read("oracle-tests", request.effort.oracle_tests, parse_work);
  section.read("counted-operations", request.effort.counted_operations, parse_work);
}

void add_bench(const Registry& registry, TomlSection& section, BenchRequest request, const std::filesystem::path& base,
               Campaign& campaign) {
  const auto beside_suite = [&](const std::string& path) { return (base / path).string(); };
  read_shared_keys(section, request);
  const auto problems = section.list(
      "problem", [&](const std::string& name) { return name == "all" ? name : registry.problem(name).name; });
  request.structures = section.list("structure");
  request.workloads = section.list("workload");
  request.excepted_structures = section.list("except-structure");
  request.excepted_workloads = section.list("except-workload");
  section.read("input", request.files.input, beside_suite);
  section.read("queries", request.files.queries, beside_suite);
  section.read("optional", request.optional_files, parse_flag);
  request.files.columns = section.list("columns");
  request.files.query_columns = section.list("query-columns");
  section.read("chromosome-column", request.files.chromosome_column);
  section.read("query-chromosome-column", request.files.query_chromosome_column);
  section.read("layer", request.files.layer);
  section.read("query-layer", request.files.query_layer);
  for (const auto& sizes : section.list("n", parse_counts)) std::ranges::copy(sizes, std::back_inserter(request.sizes));
  request.ks = section.list("k", parse_output_size);
  request.threads = section.list("threads", parse_threads);
  request.runtimes = section.list("runtime", runtime_named);
  request.phases = section.list("phase", phase_named);
  section.finish([&] {
    if (problems.empty()) throw InputError("a [[bench]] table needs a 'problem'");
    for (const std::string& name : problems) {
      for (const Problem& problem : registry.problems()) {
        request.problem = problem.name;
        if (name == "all" || name == problem.name) plan_bench(registry, request, campaign);
      }
    }
  });
}

Suite parse_suite(const Registry& registry, const toml::table& table, const std::filesystem::path& file) {
  TomlSection top(table, file.string());
  std::size_t format = kSuiteFormat;
  top.read("format", format, [](const std::string& text) {
    if (parse_count(text) > kSuiteFormat) throw InputError("format " + text + " needs a newer geobound");
    return parse_count(text);
  });
  std::string name = file.stem().string();
  top.read("name", name);
  Suite suite{Campaign(name)};
  BenchRequest defaults;
  read_shared_keys(top, defaults);
  top.read("time-limit", suite.time_limit, parse_seconds);
  std::vector<TomlSection> benches = top.sections("bench");
  std::vector<TomlSection> claims = top.sections("claims");
  top.finish([&] {
    if (benches.empty() && claims.empty()) throw InputError("the suite has no [[bench]] and no [claims] table");
    if (claims.size() > 1) throw InputError("a suite has at most one [claims] table");
  });

  for (TomlSection& bench : benches) add_bench(registry, bench, defaults, file.parent_path(), suite.campaign);
  for (TomlSection& section : claims) {
    suite.experiments.seed = defaults.seed;
    section.read("sizes", suite.experiments.tier, parse_tier);
    section.read("threads", suite.experiments.threads, parse_threads);
    const auto ids = section.list("ids", [&](const std::string& id) { return registry.claim(id).id; });
    section.finish([&] { add_claims(registry, ids, suite); });
  }
  return suite;
}

}  // namespace

Suite load_suite(const Registry& registry, const std::string& name) {
  const std::map<std::string, std::string> builtin = builtin_suites();
  try {
    return parse_suite(registry, toml::parse(builtin.contains(name) ? builtin.at(name) : read_text(name)), name);
  } catch (const toml::parse_error& error) {
    throw InputError(name, error.source().begin.line, std::string(error.description()));
  }
}

void add_claims(const Registry& registry, const std::vector<std::string>& ids, Suite& suite) {
  const auto add = [&](const Claim& claim) {
    if (std::ranges::count(suite.claims, &claim) > 0) return;
    suite.claims.push_back(&claim);
    plan_claim(registry, claim, suite.experiments, suite.campaign);
  };
  if (ids.empty()) std::ranges::for_each(registry.claims(), add);
  for (const std::string& id : ids) add(registry.claim(id));
}

}  // namespace geobound
