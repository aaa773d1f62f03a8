/// Runs a range of a dataset's queries on an Index, in parallel, and keeps the answers.
#pragma once

#include <numeric>

#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/harness/model/problem.hpp"

namespace geobound {

/// Holds the answers of the last run(): counts if `counting` is set, and lists of ids otherwise. Each run reuses the
/// memory of the one before, so timed repetitions do not allocate.
///
/// Requires: the index outlives the batch, and the queries [first, first + size) exist in its dataset.
/// Throws: LimitExceeded if the answers pass the memory limit.
class QueryBatch {
 public:
  QueryBatch(const Index& index, bool counting) : index_(&index), counting_(counting) {}

  void run(std::size_t first, std::size_t size, Workers& workers) {
    if (counting_) counts_.resize(size);
    if (index_->is_offline()) {
      workers.run([&] {
        if (counting_) return index_->count(first, counts_, nullptr);
        answers_.fill_at_once(size, [&](AnswerList& list) { index_->report(first, first + size, list, nullptr); });
      });
    } else if (counting_) {
      share_out_queries(size, workers, [&](std::size_t begin, std::size_t end) {
        index_->count(first + begin, std::span(counts_).subspan(begin, end - begin), nullptr);
      });
    } else {
      answers_.fill(size, workers, [&](std::size_t begin, std::size_t end, AnswerList& list) {
        index_->report(first + begin, first + end, list, nullptr);
      });
    }
  }

  /// The output sizes of the last batch, added up.
  [[nodiscard]] std::size_t output_size() const {
    return counting_ ? std::reduce(counts_.begin(), counts_.end(), std::size_t{0}) : answers_.id_count();
  }

  [[nodiscard]] const BatchAnswers& answers() const { return answers_; }
  [[nodiscard]] std::span<const std::size_t> counts() const { return counts_; }

 private:
  const Index* index_;
  bool counting_;
  BatchAnswers answers_;
  Buffer<std::size_t> counts_;
};

}  // namespace geobound
