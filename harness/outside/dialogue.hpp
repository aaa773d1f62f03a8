/// Our side of the protocol for outside programs: a request is one line, and its reply ends with the line "ok".
#pragma once

#include <chrono>

#include "geobound/harness/outside/kept_process.hpp"

namespace geobound {

/// The counts that a program may add to a reply, as in "ok operations=1200 bytes=4096".
struct Reply {
  std::optional<double> operations;
  std::optional<std::size_t> bytes;
};

/// Starts a program, and talks to it until the time limit, which runs from the start.
///
/// Requires: as for KeptProcess.
/// Throws: ProgramFailure if the program ends, is late, skips a request or breaks the protocol. Only after a skip may
/// the dialogue go on.
class Dialogue {
 public:
  Dialogue(const OutsideProgram& program, const Limits& limits) : process_(program, limits.bytes), limits_(limits) {}

  Reply ask(const std::string& request);

  /// Asks for the answers to the last request, and calls take(numbers) for each line of them. A line may have about
  /// `most_numbers`, so that endless output cannot fill our memory.
  void fetch_answers(std::size_t most_numbers, FunctionRef<std::span<const double>> take);

  [[nodiscard]] std::size_t resident_bytes() const { return process_.resident_bytes(); }

  /// The failure for a reply to the last request that breaks the protocol.
  [[nodiscard]] ProgramFailure nonsense(const std::string& cause) const;

 private:
  void send(const std::string& request);
  /// The next line, without its end. It is valid until the next call.
  std::string_view next_line(std::size_t most_bytes);
  void receive();

  KeptProcess process_;
  Limits limits_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::string verb_;  // The first word of the last request.
  std::string received_;
  std::size_t consumed_ = 0;
};

}  // namespace geobound
