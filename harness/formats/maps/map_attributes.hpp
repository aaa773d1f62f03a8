/// What the readers of maps share for --label and --layer.
#pragma once

#include <span>
#include <string>

#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

/// The position of `wanted` among the names, or names.size(). If no name is equal, letter case does not matter.
std::size_t position_of_name(std::span<const std::string> names, std::string_view wanted);

/// The names in quotes, with commas between them, for a message.
std::string name_list(std::span<const std::string> names);

/// The error for a file whose `attributes` do not include the one that --label asks for.
InputError no_such_attribute(const LineReader& lines, std::span<const std::string> attributes);

/// The position of the layer that the user chose, or of the only one. Throws InputError, listing the layers, if there
/// is no such layer.
std::size_t choose_layer(const LineReader& lines, std::span<const std::string> layers);

}  // namespace geobound
