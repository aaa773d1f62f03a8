/// The text that `solve` prints.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

void append_number(std::int64_t number, std::string& text);

/// Appends the ids in ascending order, separated by spaces and with no line end. If `labels` is not empty, labels[id]
/// is written in place of each id. `sorted` is scratch space, which the caller can reuse between calls.
void append_answer(std::span<const Id> answer, std::span<const std::int64_t> labels, std::vector<Id>& sorted,
                   std::string& text);

/// Writes the text to standard output and clears it. Throws InputError if that fails.
void print_text(std::string& text);

/// Calls print_text() once the text has reached 64 KB, so that short answers do not cost a system call each.
inline void print_if_long(std::string& text) {
  if (text.size() >= 1 << 16) print_text(text);
}

}  // namespace geobound
