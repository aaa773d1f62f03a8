/// Exit statuses, and the errors that lead to them.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace geobound {

inline constexpr int kExitDone = 0;
inline constexpr int kExitFailedCheck = 1;  // A wrong answer, or a claim that came out against expectation.
inline constexpr int kExitBadInput = 2;
inline constexpr int kExitOverLimit = 3;

/// Bad usage or bad input.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  InputError(const std::string& file, std::size_t line, const std::string& cause)
      : std::runtime_error(file + ":" + std::to_string(line) + ": " + cause) {}
};

/// What is wrong with one record. The reader that knows the file and the line turns it into an InputError.
class RecordError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace geobound
