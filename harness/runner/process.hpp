/// Runs another program, and collects what it prints.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace geobound {

struct Command {
  std::vector<std::string> arguments;                // The first is the program. No shell is involved.
  std::map<std::string, std::string> environment{};  // Variables to add to this process's, or to override.
  std::string input{};
  std::optional<double> time_limit{};
};

struct Outcome {
  bool timed_out = false;
  int signal = 0;  // The signal that ended the program, or 0.
  int status = 0;  // The exit status; 127 if the program could not be started.
  std::string output;
  std::string errors;

  [[nodiscard]] bool succeeded() const { return !timed_out && signal == 0 && status == 0; }

  /// The last line on standard error, without the "geobound: " before it.
  [[nodiscard]] std::string last_error() const;
};

/// Runs the command and waits for it to end. The child is killed if this process dies first. A failure of the program
/// is reported in the Outcome; std::system_error is thrown only if no process can be created.
Outcome run_process(const Command& command);

/// The strings as exec() takes them: a pointer to each, and then a null pointer.
std::vector<char*> pointers_to(std::vector<std::string>& strings);

/// The word as a user would type it into a shell, in quotes if it needs them.
std::string shell_word(const std::string& word);

}  // namespace geobound
