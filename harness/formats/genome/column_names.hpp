/// What the names in a table's header say about chromosomes and positions. Case, punctuation and units do not matter.
#pragma once

#include <cstddef>
#include <utility>

#include "geobound/harness/formats/genome/values.hpp"

namespace geobound::genome {

/// The column with this name, or else at this position from 1 in a row of `width` fields.
std::optional<std::size_t> chosen_column(const Fields& header, std::size_t width, const std::string& choice);

/// The columns whose names best suit a chromosome. There are several only if they suit equally well.
std::vector<std::size_t> chromosome_columns(const Fields& header);

/// Whether the name, such as `reference`, often stands for a chromosome, but as often for something else.
bool may_name_chromosomes(std::string_view name);

/// Also true of names such as `target` and `region`, which mean a chromosome too seldom to deserve a warning alone.
bool could_name_chromosomes(std::string_view name);

struct BoundColumns {
  std::size_t start;
  std::size_t end;
};

/// The columns of start and end under their best-known names, or else all pairs such as `peak_start` and `peak_end`.
std::vector<BoundColumns> bound_columns(const Fields& header);

/// Whether these are names for a chromosome, a start and an end.
bool is_bed_header(std::string_view chromosome, std::string_view start, std::string_view end);

/// The column of a single position, such as `pos`.
std::optional<std::size_t> position_column(const Fields& header);

/// The column of the bases that a variant replaces, such as `REF`.
std::optional<std::size_t> reference_allele_column(const Fields& header);

/// If the names around the column `start` are those of a format that counts from 1, the name of that format.
std::optional<std::string> format_counting_from_one(const Fields& header, std::size_t start);

/// Whether the name is one for a start, such as `txStart`.
bool names_start(std::string_view name);

/// Whether the name is one for a number of bases, such as `width`.
bool names_width(std::string_view name);

/// Whether this name for a start comes from Ensembl or from MAF files, both of which count from 1.
bool hints_at_counting_from_one(std::string_view name);

/// Whether a program made the name up for a table that had none, as R's `V2` or pandas' `1`.
bool is_placeholder_name(std::string_view name);

}  // namespace geobound::genome
