/// Where the methods that find pairs put them. A method is a type with `static void find(objects, output, ops)`, and
/// each of its tasks writes through a writer of its own. The same code counts: a writer with kCounts takes whole
/// numbers of pairs, so that they need not be enumerated.
#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <mutex>
#include <span>
#include <utility>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/query/counter.hpp"

namespace geobound {

/// first < second
struct IdPair {
  Id first;
  Id second;
  friend auto operator<=>(const IdPair&, const IdPair&) = default;
};

/// Passes pairs on in small blocks, in no particular order, and from several threads at once.
class PairStream {
 public:
  static constexpr std::size_t kBlockSize = 2048;
  using Sink = std::function<void(std::span<const IdPair>)>;

  explicit PairStream(Sink sink) : sink_(std::move(sink)) {}

  class Writer {
   public:
    static constexpr bool kCounts = false;

    explicit Writer(PairStream& stream) : stream_(&stream) {}

    /// In either order.
    void operator()(Id a, Id b) {
      block_[size_++] = {std::min(a, b), std::max(a, b)};
      if (size_ == block_.size()) flush();
    }

    /// The pairs (as[i], bs[i]).
    void add_all(const Id* as, const Id* bs, std::size_t count) {
      while (count > 0) {
        const std::size_t taken = std::min(count, block_.size() - size_);
        IdPair* out = &block_[size_];
        for (std::size_t i = 0; i < taken; ++i) {
          const Id swap = (as[i] ^ bs[i]) & -static_cast<Id>(bs[i] < as[i]);  // Arithmetic, so that it vectorises.
          out[i] = {as[i] ^ swap, bs[i] ^ swap};
        }
        as += taken;
        bs += taken;
        count -= taken;
        size_ += taken;
        if (size_ == block_.size()) flush();
      }
    }

    void flush() {
      if (size_ > 0) stream_->sink_({block_.data(), std::exchange(size_, 0)});
    }

   private:
    PairStream* stream_;
    std::size_t size_ = 0;
    std::array<IdPair, kBlockSize> block_;
  };

 private:
  Sink sink_;
};

class PairCount {
 public:
  class Writer {
   public:
    static constexpr bool kCounts = true;

    explicit Writer(PairCount& count) : count_(&count) {}

    void operator()(Id /*a*/, Id /*b*/) { ++pairs_; }
    void add(std::uint64_t pairs) { pairs_ += pairs; }
    void flush() { count_->total_ += std::exchange(pairs_, 0); }

   private:
    PairCount* count_;
    std::uint64_t pairs_ = 0;
  };

  [[nodiscard]] std::uint64_t total() const { return total_; }

 private:
  std::atomic<std::uint64_t> total_ = 0;
};

template <class W>
concept CountingWriter = std::remove_cvref_t<W>::kCounts;

/// Calls body(writer) with a new writer.
template <class Output>
void with_writer(Output& output, const auto& body) {
  typename Output::Writer writer(output);
  body(writer);
  writer.flush();
}

/// Pairs one object with each of a run of others, which have an `id`.
void pair_with_all(Id id, const auto& others, auto& writer, Counter auto& ops) {
  if constexpr (CountingWriter<decltype(writer)>) {
    writer.add(others.size());
  } else {
    for (const auto& other : others) writer(id, other.id);
    ops.add(others.size());
  }
}

/// Calls sink(i, j), with i < j, once for each pair of objects that share a point. No pair is kept. The calls may come
/// from several threads, but never at the same time.
template <class Method, Counter C = NoCounter>
void report_pairs(const auto& objects, std::invocable<Id, Id> auto&& sink, C&& ops = {}) {
  std::mutex mutex;
  PairStream stream([&](std::span<const IdPair> block) {
    const std::scoped_lock lock(mutex);
    for (const IdPair pair : block) sink(pair.first, pair.second);
  });
  Method::find(std::span(objects), stream, ops);
}

template <class Method, Counter C = NoCounter>
std::uint64_t count_pairs(const auto& objects, C&& ops = {}) {
  PairCount count;
  Method::find(std::span(objects), count, ops);
  return count.total();
}

}  // namespace geobound
