/// Options whose text goes through our own parsers, and the groups of options that several commands share.
#pragma once

#include <CLI/CLI.hpp>

#include "geobound/algorithms/base/parallel/workers.hpp"
#include "geobound/harness/cli/commands.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/quantities.hpp"
#include "geobound/harness/outside/declaration.hpp"
#include "geobound/harness/runner/memory.hpp"
#include "geobound/harness/runner/settings.hpp"

namespace geobound::cli {

/// Returns parse(text). If that throws InputError, the option's name is put in front of the message.
auto parse_option(const std::string& name, const std::string& text, const auto& parse) {
  try {
    return parse(text);
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

template <class Parse>
CLI::Option* add_parsed(CLI::App& app, const std::string& name, auto& target, Parse parse, const std::string& help) {
  return app.add_option_function<std::string>(
      name, [name, &target, parse](const std::string& text) { target = parse_option(name, text, parse); }, help);
}

/// Adds an option that takes a list of values, separated by commas.
template <class T, class Parse>
CLI::Option* add_list(CLI::App& app, const std::string& name, std::vector<T>& target, Parse parse,
                      const std::string& help) {
  const auto store = [name, &target, parse](const std::vector<std::string>& texts) {
    for (const std::string& text : texts) target.push_back(parse_option(name, text, parse));
  };
  return app.add_option_function<std::vector<std::string>>(name, store, help)->delimiter(',')->allow_extra_args(false);
}

inline CLI::Option* add_names(CLI::App& app, const std::string& name, std::vector<std::string>& target,
                              const std::string& help) {
  return add_list(app, name, target, [](const std::string& text) { return text; }, help)->type_name("A,B");
}

/// Adds the options that name input files and their columns. Returns --input, so that the caller can make it required.
inline CLI::Option* add_files(CLI::App& app, InputFiles& files) {
  CLI::Option* input =
      app.add_option("--input", files.input, "The objects: a table, a genome file, a map or a point cloud");
  app.add_option("--queries", files.queries, "The queries, in the same formats")->type_name("FILE");
  add_names(app, "--columns", files.columns, "The input's columns, by name or by position from 1");
  add_names(app, "--query-columns", files.query_columns, "The same for the queries");
  app.add_option("--chromosome-column", files.chromosome_column, "The input's column of chromosomes, or 'none'")
      ->type_name("NAME");
  app.add_option("--query-chromosome-column", files.query_chromosome_column, "The same for the queries")
      ->type_name("NAME");
  app.add_option("--layer", files.layer, "The input's layer, if it is a map with several")->type_name("NAME");
  app.add_option("--query-layer", files.query_layer, "The same for the queries")->type_name("NAME");
  app.add_flag("--strict", files.strict, "Refuse records with no location, and segments that cross or overlap");
  return input->type_name("FILE");
}

inline void add_seed(CLI::App& app, std::uint64_t& seed) {
  add_parsed(app, "--seed", seed, parse_seed, "Seeds generators and randomised structures (1)")->type_name("N");
}

inline void add_memory_limit(CLI::App& app, std::size_t& limit) {
  limit = machine_memory() / 2;
  add_parsed(app, "--memory-limit", limit, parse_bytes, "Such as 1GB (half the machine's memory)")->type_name("SIZE");
}

/// The options of `generate`, `solve` and `adversary`, which do their work in this process and not in child processes.
struct LocalOptions {
  int threads = Workers::available_cores();
  Runtime runtime = Runtime::kOpenMp;
  std::size_t memory_limit = 0;

  void add_to(CLI::App& app) {
    add_parsed(app, "--threads", threads, parse_threads, "Threads (all cores)")->type_name("N");
    add_memory_limit(app, memory_limit);
  }
};

/// Adds the options of `bench`, `reproduce` and `run`, the commands that run a campaign.
inline void add_run_options(CLI::App& app, RunRequest& request) {
  app.add_option("--out", request.out, "The results folder; an unfinished run in it is resumed")->type_name("DIR");
  app.add_flag("--dry-run", request.dry_run, "Only list the cases, with estimated times; it needs no --out");
  add_parsed(app, "--time-limit", request.time_limit, parse_seconds, "For each case (300)")->type_name("SECONDS");
  add_memory_limit(app, request.memory_limit);
}

/// The option `--program NAME ... -- COMMAND` of `bench`, which enters an outside program.
struct ProgramOption {
  OutsideProgram program;

  void add_to(CLI::App& app) {
    add_parsed(app, "--program", program.name, parse_plain_name,
               "Also race an outside program, whose command follows -- at the end")
        ->type_name("NAME");
  }

  /// Takes the command from the arguments, and returns how many are left. CLI11 must not see it, as it would split a
  /// word such as [1,2].
  int take_command(std::span<const char* const> arguments) {
    const auto is_option = [](std::string_view word) { return word == "--program" || word.starts_with("--program="); };
    const auto dashes = std::find(std::ranges::find_if(arguments, is_option), arguments.end(), std::string_view("--"));
    if (dashes != arguments.end()) program.command.assign(dashes + 1, arguments.end());
    return static_cast<int>(dashes - arguments.begin());
  }
};

}  // namespace geobound::cli
