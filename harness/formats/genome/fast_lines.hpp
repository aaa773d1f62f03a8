/// The fast parser of genome files, for parse_lines(). It reads ordinary records, and declines all other lines.
#pragma once

#include <array>

#include "geobound/harness/formats/genome/chromosomes.hpp"
#include "geobound/harness/formats/genome/ranges.hpp"
#include "geobound/harness/formats/text/parallel_lines.hpp"

namespace geobound::genome {

/// The closed interval of a range's bases. A range of zero length, [p, p), lies between the bases p - 1 and p. It
/// becomes [p - 1, p], so it touches both.
inline Interval bases_of(Range range) {
  const auto start = static_cast<double>(static_cast<std::int64_t>(range.start));
  const auto end = static_cast<double>(static_cast<std::int64_t>(range.end));
  return range.start == range.end ? Interval{start - 1, start} : Interval{start, end - 1};
}

/// The records of a run of lines. A piece numbers its chromosomes by itself, so that threads share nothing.
class Piece : public LinePiece {
 public:
  Buffer<Interval> bases;
  Buffer<std::uint32_t> chromosomes;
  Chromosomes names;
  std::vector<std::uint64_t> ends;  // The last end on each of its chromosomes.

  void clear();

  /// Adds the record of a line, or returns false.
  bool add(std::string_view line, const Layout& layout, bool single_bases);

 private:
  struct KnownName {
    std::uint64_t bytes = 0;
    std::uint32_t number = 0;
  };

  bool add_plain_bed(std::string_view line, bool single_bases);
  bool add_fields(std::string_view line, const Layout& layout, bool single_bases);
  bool add_range(std::string_view chromosome, Range range, bool single_bases);
  std::optional<std::uint32_t> number_of(std::string_view name);

  static constexpr int kSlotBits = 9;
  std::array<KnownName, 1 << kSlotBits> short_names_{};  // A cache in front of `names`, for names that fit in a word.
  Fields fields_;
};

}  // namespace geobound::genome
