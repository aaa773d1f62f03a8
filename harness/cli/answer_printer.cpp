#include "geobound/harness/cli/answer_printer.hpp"

#include <atomic>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/formats/output/answer_text.hpp"
#include "geobound/harness/formats/output/ordered_output.hpp"
#include "geobound/harness/runner/query_batch.hpp"

namespace geobound {
namespace {

/// How many ids the answers in memory may hold together: as many as fit in half the memory limit.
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
    index_->is_offline() ? print_in_few_batches() : print_while_asking();
    std::string text;
    for (auto gap = std::ranges::lower_bound(gaps_, dataset_->query_count()); gap != gaps_.end(); ++gap)
      text += empty_answer();
    print_text(text);
  }

 private:
  static constexpr std::size_t kLongestStep = 1024;

  /// What one thread uses again and again.
  struct Scratch {
    AnswerList answers;
    std::vector<std::size_t> counts;
    std::vector<Id> sorted;
    std::string text;
  };

  /// Each thread asks a few queries and spells their answers while they are still in its cache. So few are asked at
  /// once that they fit in memory even if every query returns every object.
  void print_while_asking() const {
    const auto threads = static_cast<std::size_t>(workers_->threads());
    const std::size_t affordable = affordable_ids() / threads / (dataset_->object_count() + 1);
    const std::size_t step = asks_for_counts_ ? kLongestStep : std::clamp<std::size_t>(affordable, 1, kLongestStep);
    print_range(0, dataset_->query_count(), step, [&](std::size_t begin, std::size_t end, Scratch& scratch) {
      if (asks_for_counts_) {
        scratch.counts.resize(end - begin);
        index_->count(begin, scratch.counts, nullptr);
      } else {
        scratch.answers.clear();
        index_->report(begin, end, scratch.answers, nullptr);
      }
      append_lines(begin, end, begin, scratch.counts, scratch.answers, scratch);
    });
  }

  /// For offline structures, which sweep over all objects once per batch, so that batches should be few. A first sweep
  /// counts the answers. With those counts, each later batch takes as many queries as fit in memory.
  void print_in_few_batches() const {
    const std::size_t queries = dataset_->query_count();
    if (asks_for_counts_) return print_batch(0, queries);
    QueryBatch counted(*index_, true);
    counted.run(0, queries, *workers_);
    for (std::size_t first = 0, end = 0; first < queries; first = end) {
      for (std::size_t ids = 0; end < queries && ids <= affordable_ids(); ++end) ids += counted.counts()[end] + 1;
      print_batch(first, end);
    }
  }

  void print_batch(std::size_t first, std::size_t last) const {
    QueryBatch batch(*index_, asks_for_counts_);
    batch.run(first, last - first, *workers_);
    print_range(first, last, kLongestStep, [&](std::size_t begin, std::size_t end, Scratch& scratch) {
      append_lines(begin, end, first, batch.counts(), batch.answers(), scratch);
    });
  }

  /// Has spell(begin, end, scratch) append the lines of at most `step` queries at a time, on all threads, and prints
  /// them in order. A thread takes as many queries as should give kPartBytes of text, going by its last ones.
  void print_range(std::size_t first, std::size_t last, std::size_t step,
                   FunctionRef<std::size_t, std::size_t, Scratch&> spell) const {
    constexpr std::size_t kPartBytes = 1 << 16;
    const auto threads = static_cast<std::size_t>(workers_->threads());
    const std::size_t fair_share = (last - first) / (16 * threads) + 1;
    OrderedOutput output(first);
    std::atomic<std::size_t> next = first;
    const auto work = [&] {
      Scratch scratch;
      for (std::size_t size = 1, begin = 0; (begin = next.fetch_add(size)) < last;) {
        const std::size_t end = std::min(last, begin + size);
        std::size_t bytes = 0;
        for (std::size_t asked = begin; asked < end;) {
          const std::size_t from = std::exchange(asked, std::min(end, asked + step));
          spell(from, asked, scratch);
          if (asked < end && scratch.text.size() < 2 * kPartBytes) continue;
          bytes += scratch.text.size();
          output.put(std::exchange(begin, asked), asked, std::exchange(scratch.text, {}));
        }
        size = std::min({4 * size, size * kPartBytes / bytes + 1, fair_share});
      }
    };
    workers_->share_out(threads, [&](std::size_t /*thread*/) {
      try {
        work();
      } catch (...) {
        next = last;
        output.abandon();
        throw;
      }
    });
  }

  /// Appends the lines of the queries [begin, end). The counts, or else the answers, start with that of query `first`.
  void append_lines(std::size_t begin, std::size_t end, std::size_t first, std::span<const std::size_t> counts,
                    const auto& answers, Scratch& scratch) const {
    std::string& text = scratch.text;
    auto gap = std::ranges::lower_bound(gaps_, begin);
    for (std::size_t query = begin; query < end; ++query) {
      for (; gap != gaps_.end() && *gap == query; ++gap) text += empty_answer();
      if (asks_for_counts_) {
        append_number(static_cast<std::int64_t>(counts[query - first]), text);
      } else if (prints_counts_) {
        append_number(static_cast<std::int64_t>(spelling_.count(answers[query - first], scratch.sorted)), text);
      } else {
        spelling_.append_all(answers[query - first], scratch.sorted, text);
      }
      text += '\n';
    }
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
