/// A progress bar with the time left, on standard error. Where that is not a terminal, it prints a line now and then.
#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace geobound {

class Progress {
 public:
  /// The estimated cost of each step, in any unit; the time left is calibrated on the steps done so far.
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
