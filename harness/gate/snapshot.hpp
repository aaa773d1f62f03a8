/// A snapshot is what the gate reads from a results folder or a baseline. A baseline is a results folder that is cut
/// down to the columns that repeat exactly.
#pragma once

#include <filesystem>
#include <map>
#include <optional>

#include "geobound/harness/gate/check.hpp"
#include "geobound/harness/gate/significance.hpp"
#include "geobound/harness/model/claim.hpp"

namespace geobound {

struct Snapshot {
  /// One phase of one case.
  struct Row {
    std::string case_id;
    std::string phase;
    std::string status;
    std::string note;
    bool is_peer = false;
    std::optional<double> operations;
    std::optional<double> bytes;  // Only for structures that count operations; other bytes are not exact.
    std::optional<Summary> time;  // The time of one build, query or solve. The cases of claims have none.
  };

  struct Judgement {
    std::string verdict;
    std::string expected;
  };

  std::map<std::string, Row> rows;          // The key is "case id/phase".
  std::map<std::string, Judgement> claims;  // The key is the name of a part of a claim, such as "kd-tree.query".
  std::string machine;                      // The type of machine; empty for a baseline.
};

/// Reads results.csv, and claims.csv if there is one. Throws InputError if results.csv is missing or a file is
/// malformed.
Snapshot read_snapshot(const std::filesystem::path& folder);

/// Writes the part of a snapshot that holds on any machine, which leaves out times and peers. Throws InputError if the
/// folder holds a full run (a results.json), so that results are not overwritten by mistake.
void write_baseline(const Snapshot& snapshot, const std::filesystem::path& folder);

/// If `before` measured a claim on its former structure and `after` on its present one, gives those rows of `before`
/// their present names. Their statuses can then be compared. Their counts are dropped, since they belong to other code.
void follow_moved_claim(const Claim& claim, Snapshot& before, const Snapshot& after);

/// Compares statuses, operations, bytes and verdicts. Throws InputError if the two snapshots have no case in common.
Checks compare_counts(const Snapshot& before, const Snapshot& after, const Thresholds& thresholds);

/// Compares the times that two runs recorded. Unless `gated` is set, they are only shown. With it, a time regresses if
/// it rose by more than thresholds.time and Welch's t-test, with Holm's correction, finds the rise significant. Throws
/// InputError if `gated` is set and the runs are not both from one known type of machine.
Checks compare_stored_times(const Snapshot& before, const Snapshot& after, const Thresholds& thresholds, bool gated);

}  // namespace geobound
