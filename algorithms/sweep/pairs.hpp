/// The output of the methods that find all intersecting pairs. Most callers need only report_pairs() and count_pairs().
///
/// A method is a type with `static void find(objects, output, ops)`, where the output is a PairStream or a PairCount.
/// Each parallel task of the method makes its own Writer for that output. The same code serves for counting: if the
/// writer has kCounts, the method may add a whole number of pairs at once, without listing them.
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

/// The ids of two objects, with first < second.
struct IdPair {
  Id first;
  Id second;
  friend auto operator<=>(const IdPair&, const IdPair&) = default;
};

/// An output that passes pairs to a sink, in blocks of at most kBlockSize and in no particular order.
///
/// Requires: every Writer must be flushed before it is destroyed. with_writer() does that.
/// Throws: only what the sink throws.
/// Bounds: O(1) time for each pair, and the space of one block for each Writer.
/// Thread safety: each thread needs its own Writer. The sink may be called from several threads at once.
///
/// Example:
///
///     std::vector<IdPair> found;
///     PairStream stream([&](auto block) { found.insert(found.end(), block.begin(), block.end()); });
///     with_writer(stream, [](auto& writer) { writer(7, 3); });
///     assert((found == std::vector<IdPair>{{3, 7}}));
class PairStream {
 public:
  static constexpr std::size_t kBlockSize = 2048;
  using Sink = std::function<void(std::span<const IdPair>)>;

  explicit PairStream(Sink sink) : sink_(std::move(sink)) {}

  class Writer {
   public:
    static constexpr bool kCounts = false;

    explicit Writer(PairStream& stream) : stream_(&stream) {}

    /// Writes one pair. The two ids may come in either order.
    void operator()(Id a, Id b) {
      block_[size_++] = {std::min(a, b), std::max(a, b)};
      if (size_ == block_.size()) flush();
    }

    /// Writes the pairs (as[i], bs[i]) for all i < count.
    void add_all(const Id* as, const Id* bs, std::size_t count) {
      while (count > 0) {
        const std::size_t taken = std::min(count, block_.size() - size_);
        IdPair* out = &block_[size_];
        for (std::size_t i = 0; i < taken; ++i) {
          // Puts the smaller id first without a branch, so that the loop vectorises.
          const Id swap = (as[i] ^ bs[i]) & -static_cast<Id>(bs[i] < as[i]);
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

/// An output that only counts the pairs.
///
/// Requires: a Writer must be flushed before total() includes its pairs. with_writer() does that.
/// Throws: nothing.
/// Bounds: space O(1), and O(1) time for each call.
/// Thread safety: each thread needs its own Writer. Several Writers may be used at once.
///
/// Example:
///
///     PairCount count;
///     with_writer(count, [](auto& writer) {
///       writer(7, 3);
///       writer.add(10);
///     });
///     assert(count.total() == 11);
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

/// A writer that needs only the number of pairs, and takes it through add().
template <class W>
concept CountingWriter = std::remove_cvref_t<W>::kCounts;

/// Calls body(writer) with a new writer for the output, and flushes the writer afterwards.
template <class Output>
void with_writer(Output& output, const auto& body) {
  typename Output::Writer writer(output);
  body(writer);
  writer.flush();
}

/// Writes the pair (id, other.id) for each of `others`. A counting writer takes them all in O(1).
void pair_with_all(Id id, const auto& others, auto& writer, Counter auto& ops) {
  if constexpr (CountingWriter<decltype(writer)>) {
    writer.add(others.size());
  } else {
    for (const auto& other : others) writer(id, other.id);
    ops.add(others.size());
  }
}

/// Calls sink(i, j), with i < j, once for each pair of objects that share a point. The pairs are not collected, so
/// memory does not grow with their number. The calls may come from several threads, but never at the same time.
template <class Method, Counter C = NoCounter>
void report_pairs(const auto& objects, std::invocable<Id, Id> auto&& sink, C&& ops = {}) {
  std::mutex mutex;
  PairStream stream([&](std::span<const IdPair> block) {
    const std::scoped_lock lock(mutex);
    for (const IdPair pair : block) sink(pair.first, pair.second);
  });
  Method::find(std::span(objects), stream, ops);
}

/// Returns the number of pairs of objects that share a point.
template <class Method, Counter C = NoCounter>
std::uint64_t count_pairs(const auto& objects, C&& ops = {}) {
  PairCount count;
  Method::find(std::span(objects), count, ops);
  return count.total();
}

}  // namespace geobound
