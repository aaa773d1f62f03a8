/// The named values of a record: its columns, and the attributes of GFF and GTF, the INFO of VCF, or the tags of SAM.
#pragma once

#include <set>

#include "geobound/harness/formats/genome/layout.hpp"
#include "geobound/harness/formats/genome/values.hpp"

namespace geobound::genome {

inline constexpr std::size_t kInfoField = 7;

/// The value of a key in VCF's `DP=9;END=200`. It is empty if the key is absent.
std::string_view info_value(std::string_view info, std::string_view key);

/// Undoes the escapes of GFF3, such as `%3B` for a semicolon.
std::string percent_decoded(std::string_view text);

/// Collects the value that --label names from each record of a file. A record that lacks it gets a dot.
///
/// Requires: `lines` has a label and notes among its options, and outlives this object, as does `layout`.
class Labels {
 public:
  Labels(const LineReader& lines, const Layout& layout);

  void add(const Fields& fields);

  /// Throws InputError, listing the names that exist, if no record had the value.
  void finish() const;

 private:
  std::optional<std::string> attribute(const Fields& fields);

  const LineReader* lines_;
  const Layout* layout_;
  std::string key_;
  std::optional<std::size_t> column_;
  bool was_found_ = false;
  std::size_t width_ = 0;  // Of the widest record.
  std::set<std::string, std::less<>> other_keys_;
};

}  // namespace geobound::genome
