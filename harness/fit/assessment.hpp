/// All that `fit` says about one series: its best form, a verdict on a bound, and what would settle an open question.
#pragma once

#include "geobound/harness/fit/points.hpp"
#include "geobound/harness/judge/best_form.hpp"

namespace geobound {

/// Two ways to reach a verdict or, without a bound, to exclude all forms but one. Either should do, if the best form is
/// the true one. A way is empty if no amount within reach would do.
struct Remedy {
  std::optional<int> doublings{};    // Of the size, beyond the largest.
  std::optional<int> repetitions{};  // A factor: 4 means four times as many at each size.
};

inline constexpr int kMostMoreDoublings = 16;
inline constexpr int kMostMoreRepetitions = 256;

struct Assessment {
  CostSeries series;
  CostPoints points;
  std::optional<BestForm> forms{};  // Empty if there are fewer than three sizes.
  std::optional<Growth> bound{};
  std::optional<Verdict> verdict{};  // Empty without a bound.
  bool is_decided = false;
  std::string reason{};            // Empty if the forms say it all.
  std::optional<Remedy> remedy{};  // Empty if the question is decided, or there is no form to go by.
};

Assessment assess(CostSeries series, std::optional<Growth> bound);

/// The output of `fit` and of `fit --json`.
std::string assessments_text(const std::vector<Assessment>& assessments);
std::string assessments_json(const std::vector<Assessment>& assessments);

}  // namespace geobound
