/// What the gate reads of a results folder, or of a baseline, which is such a folder with its exact columns only.
#pragma once

#include <filesystem>
#include <map>
#include <optional>

#include "geobound/harness/gate/check.hpp"
#include "geobound/harness/gate/significance.hpp"

namespace geobound {

struct Snapshot {
  struct Row {
    std::string case_id;
    std::string phase;
    std::string status;
    std::string note;
    bool is_peer = false;
    std::optional<double> operations;
    std::optional<double> bytes;  // Only where they are exact.
    std::optional<Summary> time;  // Of one build, query or solve. The cases of claims have none.
  };

  struct Judgement {
    std::string verdict;
    std::string expected;
  };

  std::map<std::string, Row> rows;  // By case and phase.
  std::map<std::string, Judgement> claims;
  std::string machine;  // Its type; empty for a baseline.
};

/// Throws InputError.
Snapshot read_snapshot(const std::filesystem::path& folder);

/// Keeps what holds on any machine: no times, and no peers. Throws InputError if the folder holds a run.
void write_baseline(const Snapshot& snapshot, const std::filesystem::path& folder);

/// Statuses, counts and verdicts. Throws InputError if the two have no case in common.
Checks compare_counts(const Snapshot& before, const Snapshot& after, const Thresholds& thresholds);

/// Unless they are `gated`, they are only shown. Throws InputError if they are, but come from different machines.
Checks compare_stored_times(const Snapshot& before, const Snapshot& after, const Thresholds& thresholds, bool gated);

}  // namespace geobound
