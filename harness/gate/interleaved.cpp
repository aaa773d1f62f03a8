#include "geobound/harness/gate/interleaved.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/quantities.hpp"
#include "geobound/harness/gate/significance.hpp"
#include "geobound/harness/judge/statistics.hpp"

namespace geobound {
namespace {

/// After every so many rounds, the times that are clearly not slower by enough are measured no further.
constexpr std::size_t kRoundsBetweenLooks = 4;

/// The times of one phase of one case. They are kept as logarithms, so that a difference is the logarithm of a ratio.
struct PhaseTimes {
  std::size_t position;  // The index of the case.
  Phase phase;
  std::array<std::vector<double>, 2> log_seconds{};  // For the old and the new program, a value from each round.
  bool is_open = true;                               // Whether it may still prove to be a regression.
  std::optional<Check> failure{};                    // Set if either program failed to run the phase.

  /// log(new time / old time) for each round.
  [[nodiscard]] std::vector<double> rises() const {
    std::vector<double> differences(log_seconds[0].size());
    std::ranges::transform(log_seconds[1], log_seconds[0], differences.begin(), std::minus());
    return differences;
  }

  /// The Hodges-Lehmann estimate of new time / old time.
  [[nodiscard]] double ratio() const { return std::exp(typical_value(rises())); }

  /// ratio(), raised by the margin of a 70% Student's t interval for the mean rise. The noisier the times, the wider
  /// the margin, and the longer they are measured. For example, 1.02 with a margin of 1% is dropped, as it is below
  /// 1.07.
  [[nodiscard]] double highest_likely_ratio() const {
    if (log_seconds[0].empty()) return 0;
    const Estimate mean = estimate_mean(rises(), 0.3);
    return ratio() * std::exp(mean.high - mean.value);
  }
};

/// The logarithm of the time of one build or query, in the fastest repetition. Noise only ever adds time, so the
/// fastest repetition of a process is its steadiest figure.
double log_seconds_of(const Measurement& measurement) {
  return std::log(measurement.seconds_min.value_or(0) / static_cast<double>(measurement.queries.value_or(1)));
}

/// Runs the old and the new program in turn on a list of cases, and tests the times.
class Duel {
 public:
  Duel(std::span<const Case> cases, const MeasureSide& measure, std::size_t rounds, const Thresholds& thresholds)
      : cases_(cases.begin(), cases.end()), measure_(&measure), rounds_(rounds), thresholds_(thresholds) {}

  /// Returns an empty series for each phase of each case. The runner normally fits the number of queries to the clock,
  /// so a slower program would time other queries than a faster one. To prevent that, each case is limited to half the
  /// queries that the old program answered in a trial run.
  std::vector<PhaseTimes> prepare() {
    std::vector<PhaseTimes> all;
    for (std::size_t position = 0; position < cases_.size(); ++position) {
      Case& spec = cases_[position];
      spec.effort.counted_operations = 1;
      for (const Measurement& trial : (*measure_)(0, spec)) {
        if (trial.queries) spec.queries = std::min(spec.queries, std::max<std::size_t>(*trial.queries / 2, 1));
        all.push_back({position, trial.phase});
      }
    }
    return all;
  }

  /// Measures the series. Afterwards, is_open is true only for those that are significantly slower, and by
  /// thresholds.time or more.
  void run(std::vector<PhaseTimes>& all) const {
    for (std::size_t round = 1; round <= rounds_; ++round) {
      for (std::size_t position = 0; position < cases_.size(); ++position) run_pair(position, round, all);
      // Looking at the data early usually inflates the risk of a false alarm. Here a look can only drop a series, and
      // never raise an alarm, so the test below needs no correction for it.
      for (PhaseTimes& series : all) {
        if (round % kRoundsBetweenLooks == 0 && series.highest_likely_ratio() < 1 + thresholds_.time)
          series.is_open = false;
      }
    }
    std::vector<double> chances(all.size());
    std::ranges::transform(all, chances.begin(), [&](const PhaseTimes& series) {
      return series.is_open && series.ratio() >= 1 + thresholds_.time ? chance_of_rise(series.rises()) : 1;
    });
    const std::vector<bool> significant = significant_among(chances, thresholds_.risk);
    for (std::size_t i = 0; i < all.size(); ++i) all[i].is_open = significant[i];
  }

  [[nodiscard]] Check describe(const PhaseTimes& series) const {
    if (series.failure) return *series.failure;
    const auto typical = [&](std::size_t side) {
      return format_seconds(std::exp(typical_value(series.log_seconds[side])));
    };
    return {Change::kShown,
            "time",
            subject_of(series),
            typical(0),
            typical(1),
            fmt::format("{} in {} pairs", relative_change(series.ratio()), series.log_seconds[0].size())};
  }

 private:
  [[nodiscard]] std::string subject_of(const PhaseTimes& series) const {
    return cases_[series.position].id() + "/" + name_of(series.phase);
  }

  /// Runs one case once in each program, unless none of its phases is open. Which program goes first alternates.
  void run_pair(std::size_t position, std::size_t round, std::vector<PhaseTimes>& all) const {
    if (std::ranges::none_of(all,
                             [&](const PhaseTimes& series) { return series.position == position && series.is_open; }))
      return;
    std::array<CaseResult, 2> results;
    for (const std::size_t side : {round % 2, 1 - round % 2})
      results[side].measurements = (*measure_)(side, cases_[position]);
    for (PhaseTimes& series : all) {
      if (series.position != position || !series.is_open) continue;
      const Measurement& before = *results[0].find(series.phase);
      const Measurement& after = *results[1].find(series.phase);
      series.is_open = before.status == Status::kOk && after.status == Status::kOk;
      if (series.is_open) {
        series.log_seconds[0].push_back(log_seconds_of(before));
        series.log_seconds[1].push_back(log_seconds_of(after));
      } else {
        const bool broke = before.status == Status::kOk;
        series.failure = {broke ? Change::kRegressed : Change::kShown,
                          "status",
                          subject_of(series),
                          name_of(before.status),
                          name_of(after.status),
                          broke ? after.note : before.note};
      }
    }
  }

  std::vector<Case> cases_;
  const MeasureSide* measure_;
  std::size_t rounds_;
  Thresholds thresholds_;
};

}  // namespace

Checks compare_interleaved(std::span<const Case> cases, const MeasureSide& measure, std::size_t rounds,
                           const Thresholds& thresholds) {
  Duel duel(cases, measure, rounds, thresholds);
  std::vector<PhaseTimes> first = duel.prepare();
  // The smallest p-value that r pairs can give is 2^-r, and Holm's correction needs one of at most risk / (number of
  // times). For 50 times at a risk of 5%, that takes 10 pairs.
  if (std::ldexp(thresholds.risk, static_cast<int>(rounds)) < static_cast<double>(first.size())) {
    throw InputError(fmt::format("--rounds: among {} times, {} pairs can never be significant", first.size(), rounds));
  }
  duel.run(first);
  std::vector<PhaseTimes> second;
  for (const PhaseTimes& series : first) {
    if (series.is_open) second.push_back({series.position, series.phase});
  }
  duel.run(second);

  Checks checks;
  auto repeated = second.begin();
  for (const PhaseTimes& series : first) {
    Check& check = checks.emplace_back(duel.describe(series));
    if (!series.is_open) continue;
    const PhaseTimes& again = *repeated++;
    if (again.is_open) check.change = Change::kRegressed;
    check.note += (again.is_open ? ", confirmed: " : ", not confirmed: ") + duel.describe(again).note;
    if (again.failure) check = *again.failure;
  }
  const auto was_compared = [](const Check& check) {
    return check.measure == "time" || check.change == Change::kRegressed;
  };
  if (std::ranges::none_of(checks, was_compared)) throw InputError("the old program ran none of the timed cases");
  return checks;
}

}  // namespace geobound
