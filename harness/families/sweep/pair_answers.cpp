/// Keeps, checks and prints the answer of a problem of pairs.
#include <deque>
#include <numeric>

#include "geobound/harness/families/sweep/box_oracles.hpp"
#include "geobound/harness/families/sweep/pairs.hpp"
#include "geobound/harness/formats/output/answer_text.hpp"
#include "geobound/harness/formats/shapes/segment_file.hpp"

namespace geobound {
namespace {

/// Groups pairs by their first id, as a counting sort does: the row of an id lists the second ids of its pairs. There
/// are rows for the ids [first, first + degrees.size()), and `degrees` gives their lengths.
class PartnerRows {
 public:
  PartnerRows(Id first, std::span<const std::size_t> degrees) : first_(first), ends_(degrees.size()) {
    std::exclusive_scan(degrees.begin(), degrees.end(), ends_.begin(), std::size_t{0});
    partners_.resize(std::reduce(degrees.begin(), degrees.end()));
  }

  /// Adds each pair to its row. A pair whose first id has no row here is skipped.
  void add(std::span<const IdPair> pairs) {
    for (const IdPair pair : pairs) {
      if (pair.first - first_ < ends_.size()) partners_[ends_[pair.first - first_]++] = pair.second;
    }
  }

  /// Requires that all pairs have been added.
  std::span<Id> row(Id id) {
    const std::size_t begin = id == first_ ? 0 : ends_[id - first_ - 1];
    return std::span(partners_).subspan(begin, ends_[id - first_] - begin);
  }

 private:
  Id first_;
  Buffer<std::size_t> ends_;
  Buffer<Id> partners_;
};

std::string text_of(IdPair pair) {
  return "the pair " + std::to_string(pair.first) + " " + std::to_string(pair.second);
}

class PairSolution final : public Solution {
 public:
  PairSolution(PairFinder finder, Output output, OperationCounter* ops) : finder_(std::move(finder)) {
    if (output == Output::kCounted) {
      PairCount count;
      finder_.count(count, ops);
      total_ = count.total();
      return;
    }
    PairStream stream([&](std::span<const IdPair> pairs) {
      total_ += pairs.size();
      if (output == Output::kKept) keep(pairs);
    });
    finder_.report(stream, ops);
  }

  [[nodiscard]] std::optional<double> output_size() const override { return static_cast<double>(total_); }

  /// If every reported pair intersects, none is repeated, and their number is the oracle's, then the answer is right.
  [[nodiscard]] Check check(double /*oracle_tests*/, Workers& /*workers*/) const override {
    Buffer<Box2> boxes(finder_.objects);
    for (Id id = 0; id < boxes.size(); ++id) boxes[id] = finder_.bounds(id);
    std::string fault = find_false_or_repeated_pair(boxes);
    if (const std::uint64_t expected = oracle_pair_count(boxes); fault.empty() && expected != total_) {
      fault = std::to_string(total_) + " pairs, not " + std::to_string(expected);
    }
    return {boxes.size(), fault};
  }

 private:
  /// Stores a block of pairs; many threads call this at once. The pairs are kept in pieces of fixed capacity, so that
  /// nothing is copied as the answer grows. A thread takes a piece out of the list while it writes to it, so the lock
  /// is not held during the copy.
  void keep(std::span<const IdPair> pairs) {
    constexpr std::size_t kLargestPiece = (2 * kHugePage - kReadSlack) / sizeof(IdPair);
    Buffer<IdPair> piece;
    if (const std::scoped_lock lock(mutex_);
        !pieces_.empty() && pieces_.back().capacity() - pieces_.back().size() >= pairs.size()) {
      piece = std::move(pieces_.back());
      pieces_.pop_back();
    }
    if (piece.empty()) piece.reserve(std::min(16 * total_, kLargestPiece));
    piece.resize(piece.size() + pairs.size());
    std::ranges::copy(pairs, piece.end() - std::ssize(pairs));
    const std::scoped_lock lock(mutex_);
    const bool has_room = piece.capacity() - piece.size() >= PairStream::kBlockSize;
    pieces_.insert(has_room ? pieces_.end() : pieces_.begin(), std::move(piece));
  }

  [[nodiscard]] std::string find_false_or_repeated_pair(std::span<const Box2> boxes) const {
    Buffer<std::size_t> degrees(boxes.size(), 0);
    for (const Buffer<IdPair>& piece : pieces_) {
      for (const IdPair pair : piece) {
        const bool exists = pair.first < pair.second && pair.second < boxes.size();
        if (!exists || !intersects(boxes[pair.first], boxes[pair.second])) return text_of(pair) + " is no answer";
        ++degrees[pair.first];
      }
    }
    PartnerRows rows(0, degrees);
    for (const Buffer<IdPair>& piece : pieces_) rows.add(piece);
    Buffer<Id> last_partner(boxes.size(), ~Id{0});
    for (Id id = 0; id < boxes.size(); ++id) {
      for (const Id other : rows.row(id)) {
        if (std::exchange(last_partner[other], id) == id) return text_of({id, other}) + " is reported twice";
      }
    }
    return "";
  }

  PairFinder finder_;
  std::atomic<std::size_t> total_ = 0;
  std::mutex mutex_;
  std::deque<Buffer<IdPair>> pieces_;  // Pieces that still have room are at the back.
};

/// Runs the method, and calls take(pairs) for each block of its pairs, from one thread at a time.
void for_each_block(const PairFinder& finder, FunctionRef<std::span<const IdPair>> take) {
  std::mutex mutex;
  PairStream stream([&](std::span<const IdPair> pairs) {
    const std::scoped_lock lock(mutex);
    take(pairs);
  });
  finder.report(stream, nullptr);
}

void print_rows(const PairFinder& finder, Id first, std::span<const std::size_t> degrees, const IdSpelling& spelling) {
  PartnerRows rows(first, degrees);
  for_each_block(finder, [&](std::span<const IdPair> pairs) { rows.add(pairs); });
  std::string text;
  for (Id id = first; id < first + degrees.size(); ++id) {
    std::ranges::sort(rows.row(id));
    for (const Id other : rows.row(id)) {
      spelling.append(id, text);
      text += spelling.separator();
      spelling.append(other, text);
      text += '\n';
      print_if_long(text);
    }
  }
  print_text(text);
}

}  // namespace

Buffer<Segment> SegmentPairs::read(const InputFiles& files) {
  return read_axis_parallel(files.input, files.columns, "", files.input_options());
}

std::unique_ptr<Solution> solve_pairs(const PairFinder& finder, Output output, OperationCounter* ops) {
  return std::make_unique<PairSolution>(finder, output, ops);
}

void print_pairs(const PairFinder& finder, bool count, const IdSpelling& spelling) {
  if (count) {
    PairCount pairs;
    finder.count(pairs, nullptr);
    std::string text = std::to_string(pairs.total()) + "\n";
    return print_text(text);
  }
  Buffer<std::size_t> degrees(finder.objects, 0);
  for_each_block(finder, [&](std::span<const IdPair> pairs) {
    for (const IdPair pair : pairs) ++degrees[pair.first];
  });
  const std::size_t affordable = memory_limit() / 4 / sizeof(Id);
  for (std::size_t first = 0, end = 0; first < degrees.size(); first = end) {
    std::size_t pairs = degrees[end++];
    while (end < degrees.size() && pairs + degrees[end] <= affordable) pairs += degrees[end++];
    if (pairs > 0) print_rows(finder, static_cast<Id>(first), std::span(degrees).subspan(first, end - first), spelling);
  }
}

}  // namespace geobound
