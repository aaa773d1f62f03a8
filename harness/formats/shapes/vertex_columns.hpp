/// Finds what the columns of a table of vertices mean.
#pragma once

#include <array>

#include "geobound/harness/formats/shapes/ring_header.hpp"

namespace geobound {

inline constexpr const char* kVertexAdvice = "--columns or --query-columns chooses others, as LABEL,X,Y";

/// Where a row has what.
struct VertexColumns {
  std::optional<std::size_t> label;
  std::vector<std::size_t> rival_labels;  // Others that could be the label, if the user has not chosen it.
  std::array<std::size_t, 2> coordinates{};
  std::vector<std::size_t> parts;    // They tell the parts of a region apart. Some programs count a hole as a part.
  std::vector<std::size_t> rings;    // They tell the rings of a part apart.
  std::optional<std::size_t> hole;   // Says whether a ring is a hole.
  std::optional<std::size_t> order;  // Counts the vertices.
  std::optional<std::size_t> name;   // For --label.
};

/// `chosen` is empty, or names the columns of the label, x and y. `attribute` is for --label. Throws RecordError.
VertexColumns find_vertex_columns(const RingHeader& header, std::size_t width, const std::vector<std::string>& chosen,
                                  const std::string& attribute);

}  // namespace geobound
