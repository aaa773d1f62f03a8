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

/// A search structure is built once from the objects. It is then immutable, and safe to query from many threads.
///
/// A structure S must have these two members:
/// - `S(std::span<const Object> objects)` builds it. An object's id is its position in `objects`.
/// - `void report(const Query& query, IdSink auto&& sink) const` calls sink(id) once for each object in the answer, in
///   any order (see sink.hpp).
///
/// Every other member is optional. It is detected at compile time; one that cannot be called as shown (it is not const,
/// say) is silently ignored. Below, C is the type of an operation counter, and is a template parameter.
/// - `std::size_t count(const Query& query) const` gives the size of the answer. Without it, counting calls `report`.
/// - `std::size_t bytes() const` gives the heap memory that the structure holds, usually as `bytes_of(members...)`.
/// - `Shape shape() const` gives named measurements, such as the depth, for claims to check (see shape.hpp).
/// - `void report_batch(std::span<const Query> queries, AnswerList& answers, C&& ops) const` answers many queries in
///   one call, so that their cache misses can overlap. It must answer them in order, and call answers.end_answer()
///   after each. Without it, `report` is called for each query.
/// - `void count_batch(std::span<const Query> queries, std::span<std::size_t> counts, C&& ops) const` likewise sets
///   counts[i] for every query i.
/// - `static constexpr bool kOffline = true` asks for a whole batch in one call (see OfflineStructure).
///
/// The arguments below are optional too. Each needs a default value, so that the two required calls still compile.
/// - A randomised structure takes `Seed seed = {}` after the objects (see seed.hpp).
/// - To have its operations counted, a structure ends the arguments of its constructor, `report` and `count` with
///   `C&& ops = {}`, under `template <Counter C = NoCounter>` (see counter.hpp). Give it to all three: the harness
///   counts only if the constructor takes a counter, and a query that takes none is then counted as free.
///
/// Example:
///
///     struct IntervalList {  // The least that a structure needs. This one takes only an AnswerList as its sink.
///       explicit IntervalList(std::span<const Interval> objects) : intervals(objects.begin(), objects.end()) {}
///       void report(double x, AnswerList& sink) const {
///         for (Id id = 0; id < intervals.size(); ++id) {
///           if (contains(intervals[id], x)) sink(id);
///         }
///       }
///       std::vector<Interval> intervals;
///     };
///     static_assert(SearchStructure<IntervalList, Interval, double>);
///
///     const IntervalList structure(std::vector<Interval>{{0, 2}, {1, 5}});
///     const std::vector<double> queries{1.5, 4};
///     Workers workers(2);
///     BatchAnswers answers;
///     report_all<double>(structure, queries, workers, answers);
///     assert(answers[0].size() == 2 && answers[1].size() == 1);
template <class S, class Object, class Query>
concept SearchStructure =
    std::constructible_from<S, std::span<const Object>> &&
    requires(const S& structure, const Query& query, AnswerList& sink) { structure.report(query, sink); };

/// An offline structure needs all queries in advance, because it answers them in one plane sweep. It says so with
/// `static constexpr bool kOffline = true`. Every call costs a whole sweep, so its batch is never split among threads.
template <class S>
concept OfflineStructure = std::remove_cvref_t<S>::kOffline;

/// A group is the queries that a tuned structure works on together: each takes one step before any takes the next, so
/// they wait for memory at the same time. 32 keep the memory system busy, and their state still fits the L1 cache.
inline constexpr std::size_t kGroupSize = 32;

/// Calls body(offset, group) on consecutive groups of at most kGroupSize queries. group[0] is queries[offset].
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

/// The size of one query's answer. If the structure has no `count`, the ids that it reports are counted.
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

/// How many queries make one task. About 16 tasks for each thread balance the load, and cost little to schedule.
inline std::size_t block_size(std::size_t queries, const Workers& workers) {
  constexpr std::size_t kTasksPerThread = 16;
  const std::size_t even = queries / (kTasksPerThread * static_cast<std::size_t>(workers.threads()));
  return std::clamp<std::size_t>(even, 1, 1024);
}

/// The answers of a parallel batch, as report_all() leaves them: answers[i] holds the ids for query i. Each task writes
/// to an AnswerList of its own, so the threads need no locks. Filling it again replaces the answers and reuses memory.
///
/// Requires: i < size() in answers[i]. The span is valid until the next fill.
/// Throws: LimitExceeded if the memory limit is reached; a fill also passes on whatever its callback throws.
/// Bounds: space O(queries + ids), answers[i] O(1).
/// Thread safety: many threads may read it, but not during a fill.
///
/// Example:
///
///     Workers workers(2);
///     BatchAnswers answers;
///     answers.fill(100, workers, [](std::size_t begin, std::size_t end, AnswerList& list) {
///       for (std::size_t query = begin; query < end; ++query) {
///         list(static_cast<Id>(2 * query));
///         list.end_answer();
///       }
///     });
///     assert(answers.size() == 100 && answers[21][0] == 42);
class BatchAnswers {
 public:
  /// Cuts the queries into blocks, and calls answer(begin, end, list) for each block, in parallel. That call must
  /// append one answer to `list` for each of the queries [begin, end).
  void fill(std::size_t queries, Workers& workers, const auto& answer) {
    size_ = queries;
    block_ = block_size(queries, workers);
    lists_.resize(ceil_div(queries, block_));
    workers.share_out(lists_.size(), [&](std::size_t task) {
      lists_[task].clear();
      answer(task * block_, std::min(queries, (task + 1) * block_), lists_[task]);
    });
  }

  /// Calls answer(list) once, on the calling thread. That call must append one answer for every query.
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

/// Cuts the queries into blocks, and calls count(begin, end) for each block [begin, end), in parallel.
void share_out_queries(std::size_t queries, Workers& workers, const auto& count) {
  const std::size_t block = block_size(queries, workers);
  workers.share_out(ceil_div(queries, block),
                    [&](std::size_t task) { count(task * block, std::min(queries, (task + 1) * block)); });
}

/// Answers all queries on the workers' threads. Afterwards answers[i] holds the ids for queries[i].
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

/// Sets counts[i] to the size of the answer to queries[i], on the workers' threads. `counts` needs a place for each.
template <class Query>
void count_all(const auto& structure, std::span<const Query> queries, Workers& workers, std::span<std::size_t> counts) {
  if constexpr (OfflineStructure<decltype(structure)>)
    return workers.run([&] { count_each(structure, queries, counts); });
  share_out_queries(queries.size(), workers, [&](std::size_t begin, std::size_t end) {
    count_each(structure, queries.subspan(begin, end - begin), counts.subspan(begin, end - begin));
  });
}

}  // namespace geobound
