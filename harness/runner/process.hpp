/// Runs another program, and collects what it prints.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace geobound {

struct Command {
  std::vector<std::string> arguments;                // The first is the program. No shell is involved.
  std::map<std::string, std::string> environment{};  // On top of this process's.
  std::string input{};
  std::optional<double> time_limit{};
};

struct Outcome {
  bool timed_out = false;
  int signal = 0;  // That ended it, or 0.
  int status = 0;  // 127 if it could not be started.
  std::string output;
  std::string errors;

  [[nodiscard]] bool succeeded() const { return !timed_out && signal == 0 && status == 0; }

  /// The last line on standard error, without the "geobound: " before it.
  [[nodiscard]] std::string last_error() const;
};

/// The child dies with this process.
Outcome run_process(const Command& command);

}  // namespace geobound
