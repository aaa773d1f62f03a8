/// Runs an outside program under a keeper: a small process between us and the program, which drains its standard error,
/// holds it to the memory limit, and in the end kills all that it has started. The keeper notices when we die, so
/// nothing is left over even if we are killed.
#pragma once

#include <sys/types.h>

#include <stdexcept>

#include "geobound/harness/model/outside_program.hpp"

namespace geobound {

/// An outside program did not give what was asked of it. The status and the message go into the results.
class ProgramFailure : public std::runtime_error {
 public:
  ProgramFailure(Status how, const std::string& note) : std::runtime_error(note), status(how) {}

  Status status;
};

/// A running program, with pipes to its standard input and from its standard output. The destructor calls end().
///
/// Requires: this process has one thread when it calls the constructor, which forks. It ignores SIGPIPE afterwards.
/// Throws: std::system_error if no process can be created. A program that cannot be started just ends at once.
class KeptProcess {
 public:
  KeptProcess(const OutsideProgram& program, std::size_t memory_limit);
  KeptProcess(const KeptProcess&) = delete;
  KeptProcess& operator=(const KeptProcess&) = delete;
  ~KeptProcess();

  [[nodiscard]] int input() const { return input_; }
  [[nodiscard]] int output() const { return output_; }

  /// The memory of the program and its descendants. Throws ProgramFailure if that is over the limit.
  [[nodiscard]] std::size_t resident_bytes() const;

  /// Closes the program's input, gives it half a second to exit, and kills what is left. Returns how it ended, for a
  /// caller that still expected something of it.
  ProgramFailure end();

 private:
  std::size_t memory_limit_;
  pid_t keeper_ = -1;
  int input_ = -1;
  int output_ = -1;
  int lifeline_ =
      -1;  // A socket to the keeper. Closing it tells the keeper to finish, and its report comes back on it.
};

}  // namespace geobound
