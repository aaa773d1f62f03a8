/// A progress bar with the time left, on standard error.
#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace geobound {

/// On a terminal, redraws the bar at each step. Elsewhere, as in a log file, prints a line at most every 15 seconds.
///
/// Requires: positive costs, and at most one begin_step() for each of them.
/// Throws: std::system_error if standard error cannot be written.
class Progress {
 public:
  /// `costs` has the estimated seconds of each step. The time left is the remaining estimate, scaled by the ratio of
  /// real to estimated time over the steps done so far.
  explicit Progress(std::vector<double> costs);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Call before each step.
  void begin_step(const std::string& label);

 private:
  using Clock = std::chrono::steady_clock;

  std::vector<double> costs_;
  std::size_t done_ = 0;
  bool terminal_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_line_;
};

}  // namespace geobound
