/// Compares two snapshots: their statuses, counts, verdicts and stored times.
#include <fmt/format.h>

#include <algorithm>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/quantities.hpp"
#include "geobound/harness/gate/snapshot.hpp"

namespace geobound {
namespace {

constexpr const char* kAbsent = "absent";

Change change_of(int standing_before, int standing_after) {
  if (standing_after == standing_before) return Change::kUnchanged;
  return standing_after < standing_before ? Change::kRegressed : Change::kImproved;
}

/// Ranks a status; a fall in rank is a regression. "ok" is best, a wrong answer is worst, and all else lies between.
int standing(const Snapshot::Row& row) {
  if (row.status == "ok") return 2;
  return row.status == "wrong" ? 0 : 1;
}

/// Ranks a verdict likewise: the expected one is best, its opposite is worst, and "inconclusive" lies between.
int standing(const Snapshot::Judgement& claim) {
  if (claim.verdict == claim.expected) return 2;
  return claim.verdict == "inconclusive" ? 1 : 0;
}

void compare_row(const std::string& subject, const Snapshot::Row& before, const Snapshot::Row& after, double tolerance,
                 Checks& checks) {
  checks.push_back(
      {change_of(standing(before), standing(after)), "status", subject, before.status, after.status, after.note});
  if (before.status != "ok" && checks.back().change == Change::kUnchanged) checks.back().change = Change::kShown;
  if (before.status != "ok" || after.status != "ok") return;
  for (const auto& [measure, count] :
       {std::pair("operations", &Snapshot::Row::operations), std::pair("bytes", &Snapshot::Row::bytes)}) {
    const std::optional<double> first = before.*count;
    const std::optional<double> second = after.*count;
    if (first && second) checks.push_back(check_count(measure, subject, *first, *second, tolerance));
    if (first && !second)
      checks.push_back({Change::kRegressed, measure, subject, fmt::format("{}", *first), kAbsent, "no longer counted"});
  }
}

void compare_claims(const Snapshot& before, const Snapshot& after, Checks& checks) {
  for (const auto& [name, claim] : before.claims) {
    const auto now = after.claims.find(name);
    if (now == after.claims.end()) {
      checks.push_back({Change::kRegressed, "verdict", name, claim.verdict, kAbsent, "it has vanished"});
    } else {
      checks.push_back(
          {change_of(standing(claim), standing(now->second)), "verdict", name, claim.verdict, now->second.verdict});
    }
  }
  for (const auto& [name, claim] : after.claims) {
    if (before.claims.contains(name)) continue;
    checks.push_back(
        {standing(claim) == 0 ? Change::kRegressed : Change::kShown, "verdict", name, kAbsent, claim.verdict, "new"});
  }
}

}  // namespace

void follow_moved_claim(const Claim& claim, Snapshot& before, const Snapshot& after) {
  if (claim.formerly_on.empty()) return;
  const auto start_for = [&](const std::string& structure) { return "claim/" + claim.problem + "/" + structure + "/"; };
  const std::string former = start_for(claim.formerly_on);
  std::map<std::string, Snapshot::Row> rows;
  for (auto& [subject, row] : before.rows) {
    const bool has_vanished = subject.starts_with(former) && !after.rows.contains(subject);
    const std::string present = has_vanished ? start_for(claim.structure) + subject.substr(former.size()) : subject;
    const bool has_moved = has_vanished && after.rows.contains(present) && !before.rows.contains(present);
    if (has_moved) row.operations = row.bytes = std::nullopt;
    rows.emplace(has_moved ? present : subject, std::move(row));
  }
  before.rows = std::move(rows);
}

Checks compare_counts(const Snapshot& before, const Snapshot& after, const Thresholds& thresholds) {
  if (std::ranges::none_of(before.rows, [&](const auto& row) { return after.rows.contains(row.first); })) {
    throw InputError("the two runs have no case in common; sizes, seeds and threads must be the same");
  }
  Checks checks;
  for (const auto& [subject, row] : before.rows) {
    if (after.rows.contains(subject)) {
      compare_row(subject, row, after.rows.at(subject), thresholds.counts, checks);
    } else {
      checks.push_back({Change::kRegressed, "status", subject, row.status, kAbsent, "it has vanished"});
    }
  }
  for (const auto& [subject, row] : after.rows) {
    if (before.rows.contains(subject)) continue;
    const bool fails = row.status == "wrong" && !row.is_peer;
    checks.push_back({fails ? Change::kRegressed : Change::kShown, "status", subject, kAbsent, row.status, "new"});
  }
  compare_claims(before, after, checks);
  return checks;
}

Checks compare_stored_times(const Snapshot& before, const Snapshot& after, const Thresholds& thresholds, bool gated) {
  const bool same_machine = before.machine == after.machine;
  if (gated && (!same_machine || before.machine.empty())) {
    throw InputError(fmt::format("--stored-times needs two runs on one type of machine, not '{}' and '{}'",
                                 before.machine, after.machine));
  }
  Checks checks;
  std::vector<double> chances;
  for (const auto& [subject, row] : before.rows) {
    const auto now = after.rows.find(subject);
    if (now == after.rows.end() || row.status != "ok" || now->second.status != "ok") continue;
    const std::optional<Summary> first = row.time;
    const std::optional<Summary> second = now->second.time;
    if (!first || !second) continue;
    const double ratio = second->mean / first->mean;
    checks.push_back({Change::kShown, "time", subject, format_seconds(first->mean), format_seconds(second->mean),
                      relative_change(ratio) + (same_machine ? "" : ", on another machine")});
    chances.push_back(ratio > 1 + thresholds.time ? chance_of_rise(*first, *second) : 1);
  }
  const std::vector<bool> significant = significant_among(chances, thresholds.risk);
  for (std::size_t i = 0; i < checks.size(); ++i) {
    if (gated && significant[i]) checks[i].change = Change::kRegressed;
  }
  return checks;
}

}  // namespace geobound
