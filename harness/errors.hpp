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

/// The command line or an input file is wrong. The program prints the message and exits with kExitBadInput.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  InputError(const std::string& file, std::size_t line, const std::string& cause)
      : std::runtime_error(file + ":" + std::to_string(line) + ": " + cause) {}
};

/// One record of a file is wrong. The code that throws this error does not know the file's name or the line number; the
/// reader that does catches the error and throws an InputError with both.
class RecordError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace geobound
