/// What the readers say about segments that cross, touch or overlap.
#pragma once

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/file_notes.hpp"

namespace geobound {

/// Prints the finding as a warning on standard error. If `strict` is set, throws it as an InputError instead.
inline void report_unclean_input(const std::string& file, std::size_t line, const std::string& finding, bool strict) {
  if (strict) throw InputError(file, line, finding + "; --strict refuses them");
  warn(file, line, finding + "; where the bounds need it, they go to a slower side index");
}

}  // namespace geobound
