#include "geobound/harness/outside/kept_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <sstream>
#include <system_error>
#include <utility>

#include "geobound/harness/formats/quantities.hpp"
#include "geobound/harness/outside/process_tree.hpp"
#include "geobound/harness/runner/memory.hpp"
#include "geobound/harness/runner/process.hpp"
#include "geobound/harness/runner/timing.hpp"

namespace geobound {
namespace {

// The keeper's report is a number and the end of the program's standard error. The number is the program's exit status,
// or 256 plus the signal that ended it, or one of these two.
constexpr int kOverMemory = -1;
constexpr int kStillRunning = -2;
constexpr int kBySignal = 256;

using Ends = std::array<int, 2>;

void require_success(int result) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
}

Ends new_pipe() {
  Ends ends{};
  require_success(pipe2(ends.data(), O_CLOEXEC));
  return ends;
}

/// Reads once, and keeps only the last few kilobytes of the text. Returns false at the end of the stream.
bool read_tail(int descriptor, std::string& text) {
  constexpr std::size_t kKept = 4096;
  std::array<char, 1 << 16> chunk;
  const ssize_t got = read(descriptor, chunk.data(), chunk.size());
  if (got <= 0) return false;
  text.append(chunk.data(), static_cast<std::size_t>(got));
  text.erase(0, text.size() - std::min(text.size(), kKept));
  return true;
}

ProgramFailure over_memory(std::size_t limit) {
  return {Status::kMemory, "over the memory limit of " + format_bytes(static_cast<double>(limit))};
}

[[noreturn]] void become_program(const OutsideProgram& program, const std::array<int, 3>& streams) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  setpgid(0, 0);  // A script that signals its whole group must not hit the keeper.
  for (const int signal : {SIGPIPE, SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_DFL);
  for (int stream = 0; stream < 3; ++stream) dup2(streams.at(stream), stream);
  std::vector<std::string> words = program.command;
  const std::vector<char*> argv = pointers_to(words);
  if (chdir(program.folder.c_str()) == 0) execvp(argv[0], argv.data());
  std::fprintf(stderr, "cannot start %s: %s\n", argv[0], std::strerror(errno));
  _exit(127);
}

/// Waits until the program exits or takes too much memory, or the lifeline is closed. Returns the report's number.
int watch_program(pid_t program, int lifeline, int errors, std::size_t memory_limit, std::string& last_errors) {
  using Seconds = std::chrono::duration<double>;
  const auto start = std::chrono::steady_clock::now();
  double next_look = 0;
  std::array<pollfd, 2> sources{{{lifeline, POLLIN, 0}, {errors, POLLIN, 0}}};
  while (true) {
    // Standard error usually closes because the program is exiting, so from then on we look more often.
    poll(sources.data(), sources.size(), sources[1].fd < 0 ? 2 : 50);
    if (sources[1].revents != 0 && !read_tail(errors, last_errors)) sources[1].fd = -1;
    if (int status = 0; waitpid(program, &status, WNOHANG) == program) {
      return WIFSIGNALED(status) ? kBySignal + WTERMSIG(status) : WEXITSTATUS(status);
    }
    if (sources[0].revents != 0) return kStillRunning;
    const double now = Seconds(std::chrono::steady_clock::now() - start).count();
    if (now < next_look) continue;
    std::size_t bytes = 0;
    // Looking takes at most 2% of a core, even on a machine with many processes, so that it hardly disturbs the times.
    next_look = now + std::clamp(50 * seconds_of([&] { bytes = descendants_bytes(getpid()); }), 0.04, 0.5);
    if (bytes > memory_limit + kResidentAllowance) return kOverMemory;
  }
}

[[noreturn]] void become_keeper(const OutsideProgram& program, int input, int output, int lifeline,
                                std::size_t memory_limit) noexcept {
  // A signal that ends geobound, such as that of Ctrl-C, must leave the keeper alive to clean up.
  setpgid(0, 0);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_IGN);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  Ends errors{};
  const pid_t child = pipe2(errors.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (child < 0) _exit(1);
  if (child == 0) become_program(program, {input, output, errors[1]});
  for (const int descriptor : {input, output, errors[1]}) close(descriptor);

  std::string last_errors;
  const int ending = watch_program(child, lifeline, errors[0], memory_limit, last_errors);
  kill_descendants();
  fcntl(errors[0], F_SETFL, O_NONBLOCK);
  read_tail(errors[0], last_errors);
  const std::string report = std::to_string(ending) + "\n" + last_errors;
  _exit(write(lifeline, report.data(), report.size()) < 0 ? 1 : 0);
}

}  // namespace

KeptProcess::KeptProcess(const OutsideProgram& program, std::size_t memory_limit) : memory_limit_(memory_limit) {
  std::signal(SIGPIPE, SIG_IGN);
  const Ends input = new_pipe();
  const Ends output = new_pipe();
  Ends lifeline{};
  require_success(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, lifeline.data()));
  keeper_ = fork();
  require_success(keeper_);
  if (keeper_ == 0) {
    for (const int ours : {input[1], output[0], lifeline[0]}) close(ours);
    become_keeper(program, input[0], output[1], lifeline[1], memory_limit);
  }
  for (const int theirs : {input[0], output[1], lifeline[1]}) close(theirs);
  input_ = input[1];
  output_ = output[0];
  lifeline_ = lifeline[0];
}

KeptProcess::~KeptProcess() {
  if (keeper_ > 0) end();
}

std::size_t KeptProcess::resident_bytes() const {
  const std::size_t bytes = descendants_bytes(keeper_);
  if (bytes > memory_limit_ + kResidentAllowance) throw over_memory(memory_limit_);
  return bytes;
}

ProgramFailure KeptProcess::end() {
  close(std::exchange(input_, -1));
  pollfd keeper{lifeline_, POLLIN, 0};
  poll(&keeper, 1, 500);
  shutdown(lifeline_, SHUT_WR);
  std::string report;
  std::array<char, 4096> chunk{};
  for (ssize_t got = 0; (got = read(lifeline_, chunk.data(), chunk.size())) > 0;) {
    report.append(chunk.data(), static_cast<std::size_t>(got));
  }
  waitpid(std::exchange(keeper_, -1), nullptr, 0);
  close(std::exchange(lifeline_, -1));
  close(std::exchange(output_, -1));

  int ending = kStillRunning;
  if (!(std::istringstream(report) >> ending)) return {Status::kCrashed, "the process that watches it has failed"};
  if (ending == kOverMemory) return over_memory(memory_limit_);
  Outcome outcome;
  outcome.errors = report.substr(report.find('\n') + 1);
  std::ranges::replace_if(outcome.errors, [](unsigned char c) { return c < ' ' && c != '\n'; }, ' ');
  std::string how = ending > kBySignal ? strsignal(ending - kBySignal) : "exit status " + std::to_string(ending);
  if (ending == kStillRunning) how = "it closed its standard output";
  return {Status::kCrashed, outcome.last_error().empty() ? how : how + ": " + outcome.last_error()};
}

}  // namespace geobound
