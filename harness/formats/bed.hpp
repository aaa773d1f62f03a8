/// BED files: half-open ranges of bases on named chromosomes. A record [start, end) becomes the closed interval of its
/// bases, [start, end - 1], and the chromosomes are laid end to end, so that one structure holds them all.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/harness/formats/line_reader.hpp"

namespace geobound {

/// By its extension, or by a first record that is a name and two whole numbers. Chromosomes that are named by bare
/// numbers look like plain text, and count only if `expected`. Consumes no record.
bool looks_like_bed(LineReader& lines, bool expected);

/// Throws InputError if a table's header names a chromosome column, since its intervals do not lie on one line.
void refuse_chromosome_column(LineReader& lines);

/// Collects the files that share one set of chromosomes.
class Genome {
 public:
  struct Record {
    std::size_t chromosome;
    Interval bases;
  };

  /// With `single_bases`, a longer record is an error.
  Buffer<Record> read(LineReader& lines, bool single_bases = false);

  /// Call this after all files are read. The first chromosome keeps its coordinates.
  [[nodiscard]] Buffer<Interval> lay_out(const Buffer<Record>& records) const;

  [[nodiscard]] std::size_t chromosomes() const { return lengths_.size(); }

 private:
  Record parse(std::string_view chromosome, std::string_view start_text, std::string_view end_text, bool single_base);

  std::map<std::string, std::size_t, std::less<>> numbers_;
  std::vector<std::uint64_t> lengths_;
  std::uint64_t total_length_ = 0;
};

}  // namespace geobound
