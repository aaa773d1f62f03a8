#include "geobound/harness/formats/output/answer_text.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>

#include "geobound/harness/errors.hpp"

namespace geobound {

void append_number(std::int64_t number, std::string& text) {
  if (number >= 0 && number <= 9) return text.push_back(static_cast<char>('0' + number));
  const fmt::format_int digits(number);
  text.append(digits.data(), digits.size());
}

void append_answer(std::span<const Id> answer, std::span<const std::int64_t> labels, std::vector<Id>& sorted,
                   std::string& text) {
  sorted.assign(answer.begin(), answer.end());
  std::ranges::sort(sorted);
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    if (i > 0) text += ' ';
    append_number(labels.empty() ? std::int64_t{sorted[i]} : labels[sorted[i]], text);
  }
}

void print_text(std::string& text) {
  if (text.empty()) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InputError(std::string("standard output: cannot write: ") + std::strerror(errno));
  }
  text.clear();
}

}  // namespace geobound
