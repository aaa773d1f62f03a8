#include "geobound/harness/results/ranking.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "geobound/harness/formats/quantities.hpp"
#include "geobound/harness/results/text_table.hpp"

namespace geobound {
namespace {

struct Entry {
  const CaseResult* result;
  const Measurement* measurement;

  [[nodiscard]] bool ranked() const { return measurement->status == Status::kOk; }
};

/// The entries of one table: all structures that ran the same phase on the same input with the same threads.
struct Race {
  std::string title;
  std::vector<Entry> entries;
};

std::string title_of(const Case& spec, Phase phase) {
  return fmt::format("{} {}, n = {}{}, seed {}, {} thread{} ({}): {}", spec.problem, spec.workload, spec.n,
                     spec.k ? fmt::format(", k = {}", *spec.k) : "", spec.seed, spec.threads,
                     spec.threads == 1 ? "" : "s", name_of(spec.runtime), name_of(phase));
}

template <class T>
std::string shown(const std::optional<T>& value, const auto& format) {
  return value ? format(static_cast<double>(*value)) : "";
}

std::string whole(double value) { return fmt::format("{:.0f}", value); }

std::optional<double> build_seconds(const Entry& entry) {
  const Measurement* build = entry.result->find(Phase::kBuild);
  if (build == nullptr || build->status != Status::kOk || !entry.measurement->queries) return std::nullopt;
  return build->seconds;
}

/// The number of queries after which the entry has caught up with every peer that builds faster. It is infinite if such
/// a peer also answers faster, and nothing if no peer builds faster.
std::optional<double> queries_to_repay(const Entry& entry, const Race& race) {
  std::optional<double> most;
  for (const Entry& peer : race.entries) {
    if (!peer.ranked() || peer.result->kind != Kind::kPeer) continue;
    const std::optional<double> own = build_seconds(entry);
    const std::optional<double> theirs = build_seconds(peer);
    if (!own || !theirs || *own <= *theirs) continue;
    const double saving = peer.measurement->unit_seconds() - entry.measurement->unit_seconds();
    most = std::max(most.value_or(0), saving > 0 ? std::ceil((*own - *theirs) / saving) : kInfinity);
  }
  return most;
}

TextRow row_for(const Entry& entry, const Race& race, std::size_t rank, std::optional<double> fastest_peer) {
  const Measurement& measurement = *entry.measurement;
  const std::string& name = entry.result->spec.structure;
  if (!entry.ranked())
    return {"-", name, name_of(entry.result->kind), name_of(measurement.status) + ": " + measurement.note};
  const double n = std::max(1.0, static_cast<double>(entry.result->spec.n));
  return {
      std::to_string(rank),
      name,
      name_of(entry.result->kind),
      format_seconds(measurement.unit_seconds()),
      shown(measurement.spread, [](double spread) { return fmt::format("{:.1f}%", 100 * spread); }),
      shown(fastest_peer, [&](double peer) { return fmt::format("{:.2f}x", peer / measurement.unit_seconds()); }),
      shown(measurement.latency_p50, format_seconds),
      shown(measurement.bytes, [&](double bytes) { return whole(bytes / n); }),
      shown(measurement.operations, whole),
      shown(measurement.checked, whole),
      shown(queries_to_repay(entry, race), [](double count) { return std::isinf(count) ? "never" : whole(count); })};
}

std::string table_for(Race race) {
  std::ranges::stable_sort(race.entries, {}, [](const Entry& entry) {
    return std::tuple(!entry.ranked(), entry.ranked() ? entry.measurement->unit_seconds() : 0);
  });
  std::optional<double> fastest_peer;
  for (const Entry& entry : race.entries) {
    if (!fastest_peer && entry.ranked() && entry.result->kind == Kind::kPeer)
      fastest_peer = entry.measurement->unit_seconds();
  }
  std::vector<TextRow> rows{
      {"rank", "structure", "kind", "time", "spread", "vs peers", "latency", "B/object", "operations", "checked"}};
  for (const Entry& entry : race.entries) rows.push_back(row_for(entry, race, rows.size(), fastest_peer));
  if (std::ranges::any_of(race.entries,
                          [&](const Entry& entry) { return entry.ranked() && queries_to_repay(entry, race); }))
    rows.front().emplace_back("build repaid after");
  return race.title + "\n" + aligned(rows) + "\n";
}

}  // namespace

std::string ranking_tables(std::span<const CaseResult> results) {
  std::vector<Race> races;
  for (const CaseResult& result : results) {
    if (result.spec.for_claim) continue;
    for (const Measurement& measurement : result.measurements) {
      const std::string title =
          title_of(result.spec, measurement.phase) + (result.machine.empty() ? "" : " on " + result.machine);
      auto race = std::ranges::find(races, title, &Race::title);
      if (race == races.end()) race = races.insert(race, {title, {}});
      race->entries.push_back({&result, &measurement});
    }
  }
  std::string text;
  for (const Race& race : races) text += table_for(race);
  return text;
}

}  // namespace geobound
