/// Where queries put their answers. A query returns no container: it calls sink(id) for each object that it finds, in
/// no particular order. The caller decides whether to store, count or print the ids, and the query need not allocate.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"

namespace geobound {

/// Anything that can be called with an Id, such as the lambda `[&](Id id) { found.push_back(id); }`.
template <class S>
concept IdSink = std::invocable<S&, Id>;

/// A sink that also takes many ids at once. room_for(n) returns space for n ids; the query writes m <= n ids there, and
/// then calls commit(m). A structure need not do this itself: emit_all and emit_selected do it if the sink allows.
template <class S>
concept BulkSink = IdSink<S> && requires(S& sink, std::size_t count) {
  { sink.room_for(count) } -> std::same_as<Id*>;
  sink.commit(count);
};

/// A SIMD kernel may write this many ids past the ones that it keeps.
inline constexpr std::size_t kWriteSlack = 16;

/// A sink that stores the answers to consecutive queries in one array. Send it the ids of one query, call end_answer(),
/// and go on to the next query. list[i] is then the i-th answer. clear() keeps the memory for the next batch.
///
/// Requires: i < size() in list[i]. Adding ids invalidates the spans and pointers that were returned earlier.
/// Throws: LimitExceeded if the memory limit is reached.
/// Bounds: space O(answers + ids), O(1) amortised for each id added, list[i] O(1).
/// Thread safety: one writer at a time. A list starts on a cache line, so the lists of different threads share none.
///
/// Example:
///
///     AnswerList list;
///     list(7);
///     list(3);
///     list.end_answer();
///     list.end_answer();  // The second query found nothing.
///     assert(list.size() == 2 && list.id_count() == 2);
///     assert(list[0][1] == 3 && list[1].empty());
class alignas(kCacheLine) AnswerList {
 public:
  void operator()(Id id) {
    *room_for(1) = id;
    commit(1);
  }

  /// Space for `count` more ids. Those written there join the current answer only when commit() is called.
  Id* room_for(std::size_t count) {
    if (used_ + count > ids_.size()) [[unlikely]] {
      grow(used_ + count);
    }
    return ids_.data() + used_;
  }
  void commit(std::size_t count) { used_ += count; }

  /// Closes the answer of one query.
  void end_answer() { ends_.push_back(used_); }

  void clear() {
    used_ = 0;
    ends_.clear();
  }

  /// The number of closed answers.
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::size_t id_count() const { return used_; }
  [[nodiscard]] std::span<const Id> operator[](std::size_t query) const {
    const std::size_t begin = query == 0 ? 0 : ends_[query - 1];
    return {ids_.data() + begin, ends_[query] - begin};
  }

 private:
  [[gnu::noinline]] void grow(std::size_t needed) {
    Buffer<Id> larger(std::max(needed, 2 * ids_.size()));
    std::copy_n(ids_.data(), used_, larger.data());
    ids_.swap(larger);
  }

  Buffer<Id> ids_;
  Buffer<std::size_t> ends_;
  std::size_t used_ = 0;
};

/// Reports every element of a range: ids, or records with an `id` member.
template <class Sink>
void emit_all(Sink& sink, const auto& elements) {
  const auto id_of = []<class Element>(const Element& element) -> Id {
    if constexpr (std::same_as<Element, Id>) {
      return element;
    } else {
      return element.id;
    }
  };
  if constexpr (BulkSink<Sink>) {
    Id* out = sink.room_for(elements.size());
    if constexpr (std::same_as<std::remove_cvref_t<decltype(elements[0])>, Id>) {
      std::copy(elements.begin(), elements.end(), out);
    } else {
      std::transform(elements.begin(), elements.end(), out, id_of);
    }
    sink.commit(elements.size());
  } else {
    for (const auto& element : elements) sink(id_of(element));
  }
}

/// Reports those of the candidates [begin, end) that a filter, usually a SIMD kernel, keeps. It works in chunks:
/// select(first, count, out) tests `count` candidates from `first` on, writes the kept ids to `out`, and returns how
/// many.
template <class Sink>
void emit_selected(Sink& sink, std::size_t begin, std::size_t end, const auto& select) {
  constexpr std::size_t kChunk = 1024;
  for (; begin < end; begin += kChunk) {
    const std::size_t count = std::min(kChunk, end - begin);
    if constexpr (BulkSink<Sink>) {
      sink.commit(select(begin, count, sink.room_for(count + kWriteSlack)));
    } else {
      std::array<Id, kChunk + kWriteSlack> kept;
      emit_all(sink, std::span<const Id>(kept.data(), select(begin, count, kept.data())));
    }
  }
}

}  // namespace geobound
