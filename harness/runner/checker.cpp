#include "geobound/harness/runner/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace geobound {
namespace {

std::vector<std::size_t> choose_sample(std::size_t queries, std::size_t wanted, const auto& answer_size) {
  std::vector<std::size_t> all(queries);
  std::iota(all.begin(), all.end(), 0);
  if (queries <= wanted) return all;
  std::vector<std::size_t> hits;
  std::ranges::copy_if(all, std::back_inserter(hits), [&](std::size_t query) { return answer_size(query) > 0; });
  std::vector<std::size_t> sample;
  const std::size_t half = wanted / 2;
  for (const auto* pool : {&all, &hits}) {
    for (std::size_t i = 0; i <= half && !pool->empty(); ++i) sample.push_back((*pool)[i * (pool->size() - 1) / half]);
  }
  std::ranges::sort(sample);
  sample.erase(std::unique(sample.begin(), sample.end()), sample.end());
  return sample;
}

/// Checks a sample of the queries in parallel. fault(query, expected) describes how the structure's answer differs from
/// the oracle's, or returns an empty string if they agree.
void check(const Dataset& dataset, std::size_t queries, double oracle_tests, Workers& workers, Measurement& measurement,
           const auto& answer_size, const auto& fault) {
  const double affordable = oracle_tests / static_cast<double>(dataset.object_count() + 1);
  const auto sample = choose_sample(queries, static_cast<std::size_t>(std::max(64.0, affordable)), answer_size);
  std::vector<std::string> faults(sample.size());
  share_out_queries(sample.size(), workers, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) faults[i] = fault(sample[i], dataset.expected(sample[i]));
  });
  measurement.checked = sample.size();
  const auto first = std::ranges::find_if_not(faults, &std::string::empty);
  if (first == faults.end()) return;
  measurement.status = Status::kWrong;
  measurement.note = fmt::format("query {}: {}", sample[first - faults.begin()], *first);
}

}  // namespace

void check_reports(const Dataset& dataset, const BatchAnswers& answers, double oracle_tests, Workers& workers,
                   Measurement& measurement) {
  const auto fault = [&](std::size_t query, const std::vector<Id>& expected) -> std::string {
    std::vector<Id> reported(answers[query].begin(), answers[query].end());
    std::ranges::sort(reported);
    const auto [got, wanted] = std::ranges::mismatch(reported, expected);
    if (wanted != expected.end() && (got == reported.end() || *wanted < *got))
      return fmt::format("id {} is missing", *wanted);
    if (got == reported.end()) return "";
    return fmt::format("id {} is {}", *got,
                       got != reported.begin() && got[-1] == *got ? "reported twice" : "no answer");
  };
  check(
      dataset, answers.size(), oracle_tests, workers, measurement,
      [&](std::size_t query) { return answers[query].size(); }, fault);
}

void check_counts(const Dataset& dataset, std::span<const std::size_t> counts, double oracle_tests, Workers& workers,
                  Measurement& measurement) {
  const auto fault = [&](std::size_t query, const std::vector<Id>& expected) {
    return counts[query] == expected.size() ? "" : fmt::format("counted {}, not {}", counts[query], expected.size());
  };
  check(
      dataset, counts.size(), oracle_tests, workers, measurement, [&](std::size_t query) { return counts[query]; },
      fault);
}

}  // namespace geobound
