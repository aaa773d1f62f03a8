/// Where queries put their answers. Any callable that takes an Id is a sink; ids arrive in no particular order.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"

namespace geobound {

template <class S>
concept IdSink = std::invocable<S&, Id>;

/// A sink that lends out its memory, so that ids can be written in bulk.
template <class S>
concept BulkSink = IdSink<S> && requires(S& sink, std::size_t count) {
  { sink.room_for(count) } -> std::same_as<Id*>;
  sink.commit(count);
};

/// A SIMD kernel may write this many ids past the ones that it keeps.
inline constexpr std::size_t kWriteSlack = 16;

/// The answers to consecutive queries, one after another. Clearing keeps the memory for the next batch.
class alignas(kCacheLine) AnswerList {
 public:
  void operator()(Id id) {
    *room_for(1) = id;
    commit(1);
  }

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

/// Reports what a kernel selects from the candidates [begin, end). `select(first, count, out)` writes the ids that it
/// keeps to `out` and returns their number.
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
