/// Numbers the chromosomes of a run, and lays them end to end on one line, so that one structure holds them all.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"

namespace geobound::genome {

/// The located records of one file. Record i covers the closed interval bases[i] of the chromosome chromosomes[i].
struct Records {
  std::string file;
  Buffer<Interval> bases{};
  Buffer<std::uint32_t> chromosomes{};
  std::vector<bool> uses{};  // For each chromosome, whether some record is on it. It may be shorter than their list.
};

/// The numbers follow the order in which the names first appear.
class Chromosomes {
 public:
  /// The number of the name, which is added if it is new.
  std::uint32_t number(std::string_view name);
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view name) const;

  /// Makes room for a range that ends here. Throws RecordError if all chromosomes together get too long.
  void reach(std::uint32_t chromosome, std::uint64_t end);

  [[nodiscard]] std::size_t size() const { return names_.size(); }
  [[nodiscard]] const std::string& name(std::size_t chromosome) const { return names_[chromosome]; }

  /// Where each chromosome begins on the line. The first begins at 0.
  [[nodiscard]] std::vector<double> offsets() const;

  /// Shifts the records to their places on the line. Requires: all files of the run have been read.
  [[nodiscard]] Buffer<Interval> lay_out(Records records) const;

  /// Warns if the files share no chromosome, or spell one in two ways.
  void compare_names(const Records& first, const Records& second) const;

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  std::unordered_map<std::string, std::uint32_t, Hash, std::equal_to<>> numbers_;
  std::vector<std::string> names_;
  std::vector<std::uint64_t> lengths_;
  std::uint64_t total_length_ = 0;
};

}  // namespace geobound::genome
