/// The text that `solve` prints.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

void append_number(std::int64_t number, std::string& text);

/// The ids, or their labels if there are any, in ascending order and with no line end. `sorted` is scratch space.
void append_answer(std::span<const Id> answer, std::span<const std::int64_t> labels, std::vector<Id>& sorted,
                   std::string& text);

/// Writes the text to standard output and clears it. Throws InputError if that fails.
void print_text(std::string& text);

/// The same, once there is enough to be worth a system call.
inline void print_if_long(std::string& text) {
  if (text.size() >= 1 << 16) print_text(text);
}

}  // namespace geobound
