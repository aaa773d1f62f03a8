#include "geobound/harness/suites/suite.hpp"

#include <algorithm>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/formats/quantities.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/formats/text/line_reader.hpp"
#include "geobound/harness/outside/declaration.hpp"
#include "geobound/harness/runner/bench_plan.hpp"
#include "geobound/harness/runner/settings.hpp"
#include "geobound/harness/suites/declared_claim.hpp"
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

Kind parse_program_kind(const std::string& text) {
  for (const Kind kind : {Kind::kBaseline, Kind::kTextbook, Kind::kTuned, Kind::kPeer}) {
    if (name_of(kind) == text) return kind;
  }
  throw InputError("there is no kind " + excerpt(text) + "; choose from baseline, textbook, tuned, peer");
}

Registry& own_registry(const Registry& standard, Suite& suite) {
  if (!suite.registry) suite.registry = std::make_shared<Registry>(standard);
  return *suite.registry;
}

/// Reads a [[program]] table. The program starts in `folder`; without one it will not run, and need not exist.
void declare_program(const Registry& registry, TomlSection& section, const std::string& folder, Suite& suite) {
  section.expect("[[program]]", {"name", "problem", "command"}, {"kind", "reports"});
  OutsideProgram program;
  program.folder = folder;
  section.read("name", program.name, parse_plain_name);
  section.read("kind", program.kind, parse_program_kind);
  section.list("command", [&](const std::string& word) {
    if (word.find('\0') != std::string::npos) throw InputError("an argument cannot hold a null character");
    program.command.push_back(word);
    if (program.command.size() == 1 && !folder.empty()) require_startable(program);
    return word;
  });
  section.list("reports", [&](const std::string& count) {
    if (count != "operations" && count != "bytes")
      throw InputError(excerpt(count) + " is neither operations nor bytes");
    (count == "bytes" ? program.reports_bytes : program.reports_operations) = true;
    return count;
  });
  const auto problems = section.list("problem", [&](const std::string& name) { return registry.problem(name).name; });
  section.finish([&] {
    for (const std::string& problem : problems) {
      program.problem = problem;
      add_program(registry, program, suite);
    }
  });
}

/// Adds the [[program]] and [[claim]] tables to the suite's registry, and returns the ids of the claims.
std::vector<std::string> read_declarations(const Registry& standard, TomlSection& top, const std::string& folder,
                                           Suite& suite) {
  for (TomlSection& section : top.sections("program")) declare_program(standard, section, folder, suite);
  std::vector<std::string> ids;
  for (TomlSection& section : top.sections("claim")) {
    Registry& registry = own_registry(standard, suite);
    registry.add(read_declared_claim(section, registry, suite.programs));
    ids.push_back(registry.claims().back().id);
  }
  return ids;
}

std::string declarations_text(const toml::table& table) {
  toml::table kept;
  for (const char* key : {"program", "claim"}) {
    if (table.contains(key)) kept.insert(key, table[key]);
  }
  std::ostringstream text;
  text << kept;
  return text.str();
}

toml::table parse_toml(const std::string& text, const std::string& file) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(file, error.source().begin.line, std::string(error.description()));
  }
}

Suite parse_suite(const Registry& standard, const toml::table& table, const std::filesystem::path& file) {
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
  const bool declares_claims = !top.sections("claim").empty();
  top.sections("program");  // They are read once the other keys are known to be right.
  top.finish([&] {
    if (benches.empty() && claims.empty() && !declares_claims)
      throw InputError("the suite has no [[bench]], no [[claim]] and no [claims] table");
    if (claims.size() > 1) throw InputError("a suite has at most one [claims] table");
  });

  const std::vector<std::string> declared = read_declarations(standard, top, absolute(file).parent_path(), suite);
  const Registry& registry = registry_of(suite, standard);
  for (TomlSection& bench : benches) add_bench(registry, bench, defaults, file.parent_path(), suite.campaign);
  if (!claims.empty() || declares_claims) suite.experiments.seed = defaults.seed;
  for (TomlSection& section : claims) {
    section.read("sizes", suite.experiments.tier, parse_tier);
    section.read("threads", suite.experiments.threads, parse_threads);
    const auto ids = section.list("ids", [&](const std::string& id) { return registry.claim(id).id; });
    section.finish([&] {
      if (!ids.empty() || !declares_claims) add_claims(registry, ids, suite);
    });
  }
  if (declares_claims) {
    add_claims(registry, declared, suite);
    suite.file = file;
    suite.declarations = declarations_text(table);
  }
  return suite;
}

}  // namespace

Suite load_suite(const Registry& registry, const std::string& name) {
  const std::map<std::string, std::string> builtin = builtin_suites();
  return parse_suite(registry, parse_toml(builtin.contains(name) ? builtin.at(name) : read_text(name), name), name);
}

Suite suite_declaring(const Registry& registry, const std::string& declarations, const std::string& file) {
  const std::string source = "the shards' copy of " + file;
  const toml::table table = parse_toml(declarations, source);
  TomlSection top(table, source);
  Suite suite{.campaign = Campaign("merged"), .file = file, .declarations = declarations};
  read_declarations(registry, top, "", suite);
  return suite;
}

void add_program(const Registry& registry, const OutsideProgram& program, Suite& suite) {
  register_program(own_registry(registry, suite), program);
  suite.programs.push_back(program);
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
