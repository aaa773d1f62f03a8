#include "geobound/harness/runner/process.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <system_error>
#include <thread>

namespace geobound {
namespace {

/// A file in memory, for a child's standard streams. Unlike a pipe it never fills up, so the parent need not read it
/// while the child runs. The constructor throws std::system_error if the file cannot be made.
class MemoryFile {
 public:
  explicit MemoryFile(const std::string& contents = "") : descriptor_(memfd_create("geobound", MFD_CLOEXEC)) {
    if (descriptor_ < 0 || pwrite(descriptor_, contents.data(), contents.size(), 0) != std::ssize(contents)) {
      throw std::system_error(errno, std::generic_category(), "cannot make a file in memory");
    }
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] int descriptor() const { return descriptor_; }

  [[nodiscard]] std::string contents() const {
    std::string text;
    std::array<char, 1 << 16> chunk{};
    for (ssize_t got = 0; (got = pread(descriptor_, chunk.data(), chunk.size(), std::ssize(text))) > 0;) {
      text.append(chunk.data(), static_cast<std::size_t>(got));
    }
    return text;
  }

 private:
  int descriptor_;
};

std::vector<std::string> environment_with(const std::map<std::string, std::string>& changes) {
  std::vector<std::string> entries;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    if (!changes.contains(text.substr(0, text.find('=')))) entries.push_back(text);
  }
  for (const auto& [name, value] : changes) entries.push_back(std::string(name).append("=").append(value));
  return entries;
}

/// Waits for the child, and kills it at the time limit. The pause between polls grows from 1 ms to 50 ms, so that the
/// parent hardly disturbs what the child is timing.
void wait_for(pid_t child, std::optional<double> time_limit, Outcome& outcome) {
  using Seconds = std::chrono::duration<double>;
  const auto start = std::chrono::steady_clock::now();
  int status = 0;
  while (waitpid(child, &status, time_limit && !outcome.timed_out ? WNOHANG : 0) == 0) {
    const double elapsed = Seconds(std::chrono::steady_clock::now() - start).count();
    outcome.timed_out = elapsed > time_limit;
    if (outcome.timed_out) kill(child, SIGKILL);
    std::this_thread::sleep_for(Seconds(std::min(0.001 + elapsed / 50, 0.05)));
  }
  if (WIFSIGNALED(status)) outcome.signal = WTERMSIG(status);
  if (WIFEXITED(status)) outcome.status = WEXITSTATUS(status);
}

}  // namespace

std::vector<char*> pointers_to(std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1);
  for (std::size_t i = 0; i < strings.size(); ++i) pointers[i] = strings[i].data();
  return pointers;
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || std::strchr("-_./,=+:", c) != nullptr; };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

std::string Outcome::last_error() const {
  std::string line = errors.substr(0, errors.find_last_not_of('\n') + 1);
  line.erase(0, line.rfind('\n') + 1);
  const std::string_view prefix = "geobound: ";
  return line.substr(line.starts_with(prefix) ? prefix.size() : 0, 500);
}

Outcome run_process(const Command& command) {
  const std::array<MemoryFile, 3> streams{MemoryFile(command.input), MemoryFile(), MemoryFile()};
  std::vector<std::string> arguments = command.arguments;
  std::vector<std::string> environment = environment_with(command.environment);
  const std::vector<char*> argv = pointers_to(arguments);
  const std::vector<char*> envp = pointers_to(environment);

  // If SIGCHLD is ignored, a setting that we may have inherited, waitpid() cannot get the child's status.
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int stream = 0; stream < 3; ++stream) dup2(streams.at(stream).descriptor(), stream);
    execvpe(argv[0], argv.data(), envp.data());
    _exit(127);
  }
  Outcome outcome;
  wait_for(child, command.time_limit, outcome);
  outcome.output = streams[1].contents();
  outcome.errors = streams[2].contents();
  return outcome;
}

}  // namespace geobound
