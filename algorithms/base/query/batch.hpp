/// What makes a type a search structure, and how a batch of queries is shared out among threads.
#pragma once

#include <algorithm>
#include <concepts>
#include <span>
#include <vector>

#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/parallel/workers.hpp"
#include "geobound/algorithms/base/query/counter.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {

/// Built once from the objects, then immutable and safe to query from many threads.
///
/// Optional members, used when they are there: `count(query)`; `bytes()`; `report_batch(queries, answers, ops)` and
/// `count_batch(queries, counts, ops)`, which overlap the cache misses of several queries; a Counter as the last
/// argument of the constructor, `report` and `count`.
template <class S, class Object, class Query>
concept SearchStructure =
    std::constructible_from<S, std::span<const Object>> &&
    requires(const S& structure, const Query& query, AnswerList& sink) { structure.report(query, sink); };

/// A structure that sweeps over its queries says `static constexpr bool kOffline = true`. Each call costs it a whole
/// sweep, so it is given a batch in one piece.
template <class S>
concept OfflineStructure = std::remove_cvref_t<S>::kOffline;

/// How many queries advance in lock step. Enough to keep the memory system busy, few enough to stay in the L1 cache.
inline constexpr std::size_t kGroupSize = 32;

/// Calls body(offset, group) on consecutive groups of at most kGroupSize queries.
template <class Query>
void for_each_group(std::span<const Query> queries, const auto& body) {
  for (std::size_t offset = 0; offset < queries.size(); offset += kGroupSize) {
    body(offset, queries.subspan(offset, std::min(kGroupSize, queries.size() - offset)));
  }
}

/// Reports one query, with a counter if the structure takes one.
void report_one(const auto& structure, const auto& query, IdSink auto&& sink, Counter auto& ops) {
  if constexpr (requires { structure.report(query, sink, ops); }) {
    structure.report(query, sink, ops);
  } else {
    structure.report(query, sink);
  }
}

/// Counts one query; a structure that cannot count enumerates.
std::size_t count_one(const auto& structure, const auto& query, Counter auto& ops) {
  if constexpr (requires { structure.count(query, ops); }) {
    return structure.count(query, ops);
  } else if constexpr (requires { structure.count(query); }) {
    return structure.count(query);
  } else {
    std::size_t total = 0;
    report_one(structure, query, [&total](Id /*id*/) { ++total; }, ops);
    return total;
  }
}

/// Appends one answer for each query, on the calling thread.
template <class Query, Counter C = NoCounter>
void report_each(const auto& structure, std::span<const Query> queries, AnswerList& answers, C&& ops = {}) {
  if constexpr (requires { structure.report_batch(queries, answers, ops); }) {
    structure.report_batch(queries, answers, ops);
  } else {
    for (const Query& query : queries) {
      report_one(structure, query, answers, ops);
      answers.end_answer();
    }
  }
}

/// Writes one count for each query, on the calling thread.
template <class Query, Counter C = NoCounter>
void count_each(const auto& structure, std::span<const Query> queries, std::span<std::size_t> counts, C&& ops = {}) {
  if constexpr (requires { structure.count_batch(queries, counts, ops); }) {
    structure.count_batch(queries, counts, ops);
  } else {
    for (std::size_t i = 0; i < queries.size(); ++i) counts[i] = count_one(structure, queries[i], ops);
  }
}

/// Queries in one task: small enough to balance the load, large enough to hide the scheduler.
inline std::size_t block_size(std::size_t queries, const Workers& workers) {
  constexpr std::size_t kTasksPerThread = 16;
  const std::size_t even = queries / (kTasksPerThread * static_cast<std::size_t>(workers.threads()));
  return std::clamp<std::size_t>(even, 1, 1024);
}

/// The answers of a parallel batch. Each task writes to a list of its own, so threads share nothing.
class BatchAnswers {
 public:
  /// Has answer(begin, end, list) append the answers of the queries [begin, end), until all are answered.
  void fill(std::size_t queries, Workers& workers, const auto& answer) {
    size_ = queries;
    block_ = block_size(queries, workers);
    lists_.resize(ceil_div(queries, block_));
    workers.share_out(lists_.size(), [&](std::size_t task) {
      lists_[task].clear();
      answer(task * block_, std::min(queries, (task + 1) * block_), lists_[task]);
    });
  }

  /// Has answer(list) append the answers of all queries.
  void fill_at_once(std::size_t queries, const auto& answer) {
    size_ = queries;
    block_ = std::max<std::size_t>(queries, 1);
    lists_.resize(1);
    lists_[0].clear();
    answer(lists_[0]);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<const Id> operator[](std::size_t query) const {
    return lists_[query / block_][query % block_];
  }
  [[nodiscard]] std::size_t id_count() const {
    std::size_t total = 0;
    for (const AnswerList& list : lists_) total += list.id_count();
    return total;
  }

 private:
  std::vector<AnswerList> lists_;
  std::size_t size_ = 0;
  std::size_t block_ = 1;
};

/// Has count(begin, end) handle the queries [begin, end), until all are handled.
void share_out_queries(std::size_t queries, Workers& workers, const auto& count) {
  const std::size_t block = block_size(queries, workers);
  workers.share_out(ceil_div(queries, block),
                    [&](std::size_t task) { count(task * block, std::min(queries, (task + 1) * block)); });
}

template <class Query>
void report_all(const auto& structure, std::span<const Query> queries, Workers& workers, BatchAnswers& answers) {
  if constexpr (OfflineStructure<decltype(structure)>) {
    return workers.run([&] {
      answers.fill_at_once(queries.size(), [&](AnswerList& list) { report_each(structure, queries, list); });
    });
  }
  answers.fill(queries.size(), workers, [&](std::size_t begin, std::size_t end, AnswerList& list) {
    report_each(structure, queries.subspan(begin, end - begin), list);
  });
}

template <class Query>
void count_all(const auto& structure, std::span<const Query> queries, Workers& workers, std::span<std::size_t> counts) {
  if constexpr (OfflineStructure<decltype(structure)>)
    return workers.run([&] { count_each(structure, queries, counts); });
  share_out_queries(queries.size(), workers, [&](std::size_t begin, std::size_t end) {
    count_each(structure, queries.subspan(begin, end - begin), counts.subspan(begin, end - begin));
  });
}

}  // namespace geobound
