/// BED files: half-open ranges of bases on named chromosomes. A record [start, end) becomes the closed interval of its
/// bases, [start, end - 1]. This is the short way to read plain BED; the folder genome/ also knows the other formats.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/harness/formats/genome/chromosomes.hpp"
#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

/// Whether the file is BED: its name ends in .bed, or its first record is a BED header or a name and two whole numbers.
/// A record such as `1 100 200` could also be a plain table, so it counts as BED only if `expected` is set. Consumes no
/// record.
bool looks_like_bed(LineReader& lines, bool expected);

/// Throws InputError if a table's header names a chromosome column. Reading such a file as a plain table would ignore
/// that column, and intervals on different chromosomes would seem to overlap.
void refuse_chromosome_column(LineReader& lines);

/// Reads the BED files of one run, such as objects and queries, and places their chromosomes on one number line.
///
/// Requires: every call of read() comes before the first of lay_out(), since any file may lengthen a chromosome.
/// Throws: InputError for a malformed record, and LimitExceeded if there are too many records.
class Genome {
 public:
  struct Record {
    std::size_t chromosome;
    Interval bases;
  };

  /// Reads all records. With `single_bases`, a record that does not cover exactly one base is an error.
  Buffer<Record> read(LineReader& lines, bool single_bases = false);

  /// Shifts each record by the total length of the chromosomes before its own. The first chromosome is not shifted.
  [[nodiscard]] Buffer<Interval> lay_out(const Buffer<Record>& records) const;

  [[nodiscard]] std::size_t chromosomes() const { return chromosomes_.size(); }

 private:
  genome::Chromosomes chromosomes_;
};

}  // namespace geobound
