/// Operation counters. A bound such as O(log n + k) is checked against counted operations, because counts repeat
/// exactly and times do not. A construction or a query takes a counter, `ops`, as its last argument. It is timed with a
/// NoCounter and counted with an OperationCounter, so the code that is counted is the code that is timed.
///
/// An operation is one logical step that takes constant time: a comparison, a node visited, or an element moved, tested
/// or reported. Nothing is counted automatically; the code calls ops.add(). To count in a new structure:
/// - Add 1 for each turn of a loop and each recursive call, or add the number of turns at once. The count must be
///   proportional to the time. A constant factor changes no growth rate, but a loop that is left out can.
/// - Count elements and not instructions. A SIMD scan of 100 rows adds 100, so the count is the same on every machine.
/// - Pass `ops` on to helpers such as merge_sort, tabulate and count_below, which count their own steps.
/// - Inside a parallel task, use the counter that fork_join or parallel_tasks gives to that task, never the outer one.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <type_traits>

namespace geobound {

/// The default counter, which counts nothing. It has no state, so its calls compile to nothing.
struct NoCounter {
  static constexpr bool kCounts = false;
  constexpr void add(std::uint64_t /*operations*/ = 1) const {}
  constexpr void join(std::span<const NoCounter> /*branches*/) const {}
};

/// Counts work, which is all operations, and span, which is the longest chain of operations that must run one after
/// another. Each parallel branch gets its own counter, so neither figure depends on the threads or on their scheduling.
///
/// Requires: nothing.
/// Throws: nothing.
/// Bounds: add O(1), join O(branches).
/// Thread safety: none. Give each branch a counter of its own, and join them afterwards.
///
/// Example:
///
///     OperationCounter ops;
///     ops.add();  // One step, and then two branches side by side.
///     std::vector<OperationCounter> branches(2);
///     branches[0].add(10);
///     branches[1].add(100);
///     ops.join(branches);
///     assert(ops.work() == 1 + 10 + 100);
///     assert(ops.span() == 1 + 100);
class OperationCounter {
 public:
  static constexpr bool kCounts = true;

  constexpr void add(std::uint64_t operations = 1) {
    work_ += operations;
    span_ += operations;
  }

  /// Accounts for branches that ran side by side: the work grows by their sum, and the span by the longest of them.
  constexpr void join(std::span<const OperationCounter> branches) {
    std::uint64_t longest = 0;
    for (const OperationCounter& branch : branches) {
      work_ += branch.work_;
      longest = std::max(longest, branch.span_);
    }
    span_ += longest;
  }

  [[nodiscard]] constexpr std::uint64_t work() const { return work_; }
  [[nodiscard]] constexpr std::uint64_t span() const { return span_; }

 private:
  std::uint64_t work_ = 0;
  std::uint64_t span_ = 0;
};

/// Either of the two counters, or a reference to one.
template <class C>
concept Counter =
    std::same_as<std::remove_cvref_t<C>, NoCounter> || std::same_as<std::remove_cvref_t<C>, OperationCounter>;

/// Runs work(counter) with a fresh OperationCounter, and adds its counts to `ops`. This is for code in a .cpp file,
/// which cannot be a template on the counter and so always counts. Use it only where that costs next to no time.
template <Counter C>
void count_into(C& ops, const auto& work) {
  OperationCounter own;
  work(own);
  if constexpr (C::kCounts) ops.join({&own, 1});
}

/// Wraps a predicate so that each call adds one operation, as in std::sort(first, last, counted(std::less(), ops)).
constexpr auto counted(auto predicate, Counter auto& ops) {
  return [predicate, &ops](const auto&... arguments) {
    ops.add();
    return predicate(arguments...);
  };
}

}  // namespace geobound
