/// Finds the chromosomes of a table whose header does not give them away, by comparing it with the other file.
#pragma once

#include <set>

#include "geobound/harness/formats/genome/chromosomes.hpp"
#include "geobound/harness/formats/genome/layout.hpp"

namespace geobound::genome {

/// The column whose first values best match the chromosomes of the other file. Consumes no line.
std::optional<std::size_t> column_matching(LineReader& lines, const Expectation& expected, const Chromosomes& known);

/// The column directly before the start, where tables usually have their chromosome.
struct LeadingColumn {
  std::size_t position = 0;
  std::string name{};
  std::size_t header_line = 0;
  std::set<std::string> values{};  // Of the first rows.
  bool repeats = false;
};

/// Returns nothing if the table has no such column, or if its starts are not whole numbers. Consumes no line.
std::optional<LeadingColumn> leading_column(LineReader& lines, const Expectation& expected);

enum class Likelihood : std::uint8_t { kUnlikely, kPossible, kLikely };

/// How likely it is that the leading columns of two files hold chromosomes.
Likelihood likelihood_of_chromosomes(const LeadingColumn& first, const LeadingColumn& second);

}  // namespace geobound::genome
