#include "geobound/harness/cli/answer_printer.hpp"

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/formats/answer_text.hpp"
#include "geobound/harness/runner/query_batch.hpp"

namespace geobound {
namespace {

/// How many ids the answers of one batch may hold: as many as fit in half the memory limit.
std::size_t affordable_ids() {
  constexpr std::size_t kBytesPerId = 32;  // In the answer lists and as text, with room for both to grow.
  return memory_limit() / 2 / kBytesPerId;
}

class AnswerPrinter {
 public:
  AnswerPrinter(const Index& index, const Dataset& dataset, bool count, Workers& workers)
      : index_(&index),
        dataset_(&dataset),
        workers_(&workers),
        spelling_(dataset.spelling()),
        prints_counts_(count),
        asks_for_counts_(count && !spelling_.merges_ids()) {
    for (const std::size_t id : dataset.notes().queries.unlocated) gaps_.push_back(id - gaps_.size());
  }

  void print() const {
    index_->is_offline() ? print_in_few_batches() : print_in_even_batches();
    std::string text;
    for (auto gap = std::ranges::lower_bound(gaps_, dataset_->query_count()); gap != gaps_.end(); ++gap)
      text += empty_answer();
    print_text(text);
  }

 private:
  /// Runs batches of equal size, small enough to fit in memory even if every query returns every object.
  void print_in_even_batches() const {
    constexpr std::size_t kLargestBatch = 1 << 14;
    const std::size_t affordable = affordable_ids() / (dataset_->object_count() + 1);
    const std::size_t step = asks_for_counts_ ? kLargestBatch : std::clamp<std::size_t>(affordable, 1, kLargestBatch);
    for (std::size_t first = 0; first < dataset_->query_count(); first += step)
      run_and_print(first, std::min(step, dataset_->query_count() - first));
  }

  /// For offline structures, which sweep over all objects once per batch, so that batches should be few. A first sweep
  /// counts the answers. With those counts, each later batch takes as many queries as fit in memory.
  void print_in_few_batches() const {
    const std::size_t queries = dataset_->query_count();
    if (asks_for_counts_) return run_and_print(0, queries);
    QueryBatch counted(*index_, true);
    counted.run(0, queries, *workers_);
    for (std::size_t first = 0, end = 0; first < queries; first = end) {
      for (std::size_t ids = 0; end < queries && ids <= affordable_ids(); ++end) ids += counted.counts()[end] + 1;
      run_and_print(first, end - first);
    }
  }

  void run_and_print(std::size_t first, std::size_t size) const {
    QueryBatch batch(*index_, asks_for_counts_);
    batch.run(first, size, *workers_);
    std::vector<std::string> pieces(size);
    share_out_queries(size, *workers_, [&](std::size_t begin, std::size_t end) {
      std::string& text = pieces[begin];
      std::vector<Id> sorted;
      auto gap = std::ranges::lower_bound(gaps_, first + begin);
      for (std::size_t query = begin; query < end; ++query) {
        for (; gap != gaps_.end() && *gap == first + query; ++gap) text += empty_answer();
        if (asks_for_counts_) {
          append_number(static_cast<std::int64_t>(batch.counts()[query]), text);
        } else if (prints_counts_) {
          append_number(static_cast<std::int64_t>(spelling_.count(batch.answers()[query], sorted)), text);
        } else {
          spelling_.append_all(batch.answers()[query], sorted, text);
        }
        text += '\n';
      }
    });
    std::ranges::for_each(pieces, print_text);
  }

  [[nodiscard]] const char* empty_answer() const { return prints_counts_ ? "0\n" : "\n"; }

  const Index* index_;
  const Dataset* dataset_;
  Workers* workers_;
  IdSpelling spelling_;
  bool prints_counts_;
  bool asks_for_counts_;  // If several ids share a label, counts come from reports instead.

  /// For each record with no location, the number of the query whose line follows its line.
  std::vector<std::size_t> gaps_;
};

}  // namespace

void print_answers(const Index& index, const Dataset& dataset, bool count, Workers& workers) {
  AnswerPrinter(index, dataset, count, workers).print();
}

}  // namespace geobound
