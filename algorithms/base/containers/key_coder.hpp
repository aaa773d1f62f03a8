/// The map from a value to its code in a RankIndex. A code is the number of a cell, followed by some bits that say
/// where in the cell the value lies. The map is monotone, and aims at 16 keys in a cell. Evenly spread keys get equal
/// cells. If the keys form tight clusters, their range is first cut into equal pieces, and each piece gets cells of its
/// own: as many as its keys need, and spread only from its least key to its greatest.
#pragma once

#include <cmath>
#include <span>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"

namespace geobound::detail {

/// The range of some sorted keys, without a few far ones at either end, which would squeeze the rest into one cell. The
/// outermost keys count as far if they spread over four times as wide as the same number of keys next to them.
inline Interval range_without_outliers(std::span<const double> sorted) {
  const std::size_t few = sorted.size() >> 12;
  const auto end_of = [few](const auto& key) {
    return std::abs(key[few] - key[0]) / 4 > std::abs(key[2 * few] - key[few]) ? key[few] : key[0];
  };
  return {end_of(sorted.begin()), end_of(sorted.rbegin())};
}

class KeyCoder {
 public:
  static constexpr unsigned kFineBits = simd::KeyLine::kFineBits;
  static constexpr std::size_t kKeysPerCell = 16;

  KeyCoder() = default;

  KeyCoder(std::span<const double> sorted, Counter auto& ops) : cells_(cells_for(sorted.size())) {
    if (sorted.empty()) return;
    const Interval range = range_without_outliers(sorted);
    first_map_ = FittedQuantiser(range.lo, range.hi, cells_ << kFineBits, sorted);
    if (is_clustered(sorted)) cut_into_pieces(sorted, range, ops);
  }

  [[nodiscard]] std::size_t cells() const { return cells_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(pieces_); }

  /// Calls use(code_of), where code_of maps a value to its code. A loop in `use` is so compiled for each kind of map.
  [[gnu::always_inline]] void with_map(const auto& use) const {
    if (pieces_.empty()) return use([map = first_map_](double x) { return map.wide(x); });
    use([map = first_map_, pieces = pieces_.data()](double x) {
      const Piece& piece = pieces[map(x)];
      return piece.first_code + piece.code_of.wide(x);
    });
  }

 private:
  struct Piece {
    Quantiser code_of;
    std::uint64_t first_code;
  };

  static std::size_t cells_for(std::size_t keys) { return keys / kKeysPerCell + 1; }

  /// Whether a quarter of a sample lies where the keys are eight times denser than on average. No map can part equal
  /// keys, so these do not count.
  [[nodiscard]] bool is_clustered(std::span<const double> sorted) const {
    constexpr std::size_t kSamples = 32;
    const std::size_t crowd = std::min(16 * kKeysPerCell, sorted.size() / 64);
    if (crowd < kKeysPerCell) return false;
    std::size_t crowded = 0;
    for (std::size_t i = 0; i < kSamples; ++i) {
      const auto keys = sorted.subspan(sample_position(i, kSamples, sorted.size() - crowd), crowd);
      const std::uint64_t spread = first_map_.wide(keys.back()) - first_map_.wide(keys.front());
      crowded += keys.front() < keys.back() && 8 * kKeysPerCell * spread < crowd << kFineBits ? 1 : 0;
    }
    return 4 * crowded >= kSamples;
  }

  void cut_into_pieces(std::span<const double> sorted, Interval range, Counter auto& ops) {
    constexpr std::size_t kMostPieces = 1024;  // They should stay in the cache.
    pieces_.resize(std::min(sorted.size() / 8 / kKeysPerCell, kMostPieces));
    first_map_ = FittedQuantiser(range.lo, range.hi, pieces_.size(), sorted);
    cells_ = 0;
    for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
      const auto keys =
          sorted.first(count_few_leading(sorted, [&](double key) { return first_map_(key) <= piece; }, ops));
      const std::size_t cells = cells_for(keys.size());
      pieces_[piece] = {keys.empty() ? Quantiser() : Quantiser(keys.front(), keys.back(), cells << kFineBits),
                        cells_ << kFineBits};
      cells_ += cells;
      sorted = sorted.subspan(keys.size());
    }
    ops.add(pieces_.size());
  }

  FittedQuantiser first_map_;  // Gives the code or, if there are pieces, the piece.
  Buffer<Piece> pieces_;
  std::size_t cells_ = 0;
};

}  // namespace geobound::detail
