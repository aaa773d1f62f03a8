#include "geobound/harness/runner/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <numeric>

namespace geobound {
namespace {

constexpr const char* kClearLine = "\r\033[K";

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Progress::Progress(std::vector<double> costs) : costs_(std::move(costs)), terminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() {
  if (terminal_) std::fputs(kClearLine, stderr);
}

void Progress::begin_step(const std::string& label) {
  constexpr std::size_t kBarWidth = 20;
  const Clock::time_point now = Clock::now();
  const double spent = std::reduce(costs_.data(), costs_.data() + done_);
  const double total = std::reduce(costs_.begin(), costs_.end());
  const double pace = done_ == 0 ? 1 : std::chrono::duration<double>(now - start_).count() / spent;
  const auto left = static_cast<std::size_t>(pace * (total - spent));
  const std::string line = fmt::format("[{:-<{}}] {}/{}, {}:{:02} left  {}",
                                       std::string(static_cast<std::size_t>(kBarWidth * spent / total), '#'), kBarWidth,
                                       done_, costs_.size(), left / 60, left % 60, label);
  if (terminal_) {
    fmt::print(stderr, "{}{}", kClearLine, line.substr(0, terminal_width() - 1));
  } else if (done_ == 0 || now - last_line_ > std::chrono::seconds(15)) {
    fmt::print(stderr, "{}\n", line);
    last_line_ = now;
  }
  ++done_;
}

}  // namespace geobound
