/// Operation counters. Every construction and query takes one as its last argument, so the code that is counted is
/// the code that is timed. An operation is one logical step: a comparison, a node visited, an element moved or
/// reported.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <type_traits>

namespace geobound {

/// The default: it has no state, and compiles to nothing.
struct NoCounter {
  static constexpr bool kCounts = false;
  constexpr void add(std::uint64_t /*operations*/ = 1) const {}
  constexpr void join(std::span<const NoCounter> /*branches*/) const {}
};

/// Counts work (all operations) and span (the longest chain of dependent ones). Each parallel branch gets its own
/// counter, so neither figure depends on the number of threads or on scheduling.
class OperationCounter {
 public:
  static constexpr bool kCounts = true;

  constexpr void add(std::uint64_t operations = 1) {
    work_ += operations;
    span_ += operations;
  }

  /// Accounts for branches that ran side by side.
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

template <class C>
concept Counter =
    std::same_as<std::remove_cvref_t<C>, NoCounter> || std::same_as<std::remove_cvref_t<C>, OperationCounter>;

/// Runs work(counter) for code that always counts, because it is compiled once and counting costs it nothing to speak
/// of.
template <Counter C>
void count_into(C& ops, const auto& work) {
  OperationCounter own;
  work(own);
  if constexpr (C::kCounts) ops.join({&own, 1});
}

/// A predicate that counts each of its calls.
constexpr auto counted(auto predicate, Counter auto& ops) {
  return [predicate, &ops](const auto&... arguments) {
    ops.add();
    return predicate(arguments...);
  };
}

}  // namespace geobound
