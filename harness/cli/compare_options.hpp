/// The options of the regression gate.
#pragma once

#include "geobound/harness/cli/options.hpp"

namespace geobound::cli {

inline void add_compare_options(CLI::App& command, CompareRequest& request) {
  const auto parse_rounds = [](const std::string& text) {
    if (parse_count(text) > 1000) throw InputError("at most 1000");
    return parse_count(text);
  };
  command.add_option("old", request.before, "A results folder, a baseline, a program or a .toml suite")->required();
  command.add_option("new", request.after, "The same")->required();
  command.add_option("--suite", request.suite, "What a program counts (gate)")->type_name("SUITE");
  command.add_option("--timed-suite", request.timed_suite, "What two programs time (--suite, or gate-times)")
      ->type_name("SUITE");
  add_parsed(command, "--tolerance", request.thresholds.counts, parse_percentage, "The rise that a count may show (2)")
      ->type_name("PERCENT");
  add_parsed(command, "--min-effect", request.thresholds.time, parse_percentage,
             "The least rise in time that fails (7)")
      ->type_name("PERCENT");
  add_parsed(command, "--rounds", request.rounds, parse_rounds, "Pairs of timed runs for a case, at most (32)")
      ->type_name("N");
  command.add_flag_callback("--no-counts", [&request] { request.counts = false; }, "Leave out counts and verdicts");
  command.add_flag_callback("--no-time", [&request] { request.time = false; }, "Leave out wall time");
  command.add_flag("--instructions", request.instructions, "Also gate instruction counts, under callgrind");
  command.add_flag("--stored-times", request.stored_times, "Let the times in two folders fail the gate");
  command.add_flag("--update", request.update, "Only write the counts of `new` into the baseline `old`");
  command.add_option("--markdown", request.markdown, "Also write the findings for a pull request")->type_name("FILE");
  command.add_option("--junit", request.junit, "Also write them as JUnit XML")->type_name("FILE");
  add_parsed(command, "--time-limit", request.time_limit, parse_seconds, "For each case (the suite's)")
      ->type_name("SECONDS");
  add_memory_limit(command, request.memory_limit);
}

}  // namespace geobound::cli
