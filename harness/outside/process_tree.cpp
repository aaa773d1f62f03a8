#include "geobound/harness/outside/process_tree.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <vector>

namespace geobound {
namespace {

/// The children of every process of the machine.
std::map<pid_t, std::vector<pid_t>> children_by_parent() {
  std::map<pid_t, std::vector<pid_t>> children;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; entry != end; entry.increment(error)) {
    pid_t process = 0;
    if (!(std::istringstream(entry->path().filename()) >> process)) continue;
    // The text is "pid (name) state parent ...", and the name may hold any character.
    std::string text;
    std::getline(std::ifstream(entry->path() / "stat"), text, '\0');
    char state = 0;
    pid_t parent = 0;
    if (std::istringstream(text.substr(text.rfind(')') + 1)) >> state >> parent) children[parent].push_back(process);
  }
  return children;
}

}  // namespace

std::size_t descendants_bytes(pid_t ancestor) {
  auto children = children_by_parent();
  std::size_t together = 0;
  std::size_t highest = 0;
  for (std::vector<pid_t> open = std::move(children[ancestor]); !open.empty();) {
    const pid_t process = open.back();
    open.pop_back();
    open.insert(open.end(), children[process].begin(), children[process].end());
    children.erase(process);
    std::ifstream status("/proc/" + std::to_string(process) + "/status");
    for (std::string line; std::getline(status, line);) {
      if (line.starts_with("VmRSS:")) together += std::stoul(line.substr(6));
      if (line.starts_with("VmHWM:")) highest = std::max<std::size_t>(highest, std::stoul(line.substr(6)));
    }
  }
  return std::max(together, highest) << 10;
}

void kill_descendants() {
  // Only children are killed, a generation at a time: until we wait for a child, no other process can get its id.
  for (bool found = true; found;) {
    std::vector<pid_t> children = children_by_parent()[getpid()];
    std::erase_if(children, [](pid_t child) {
      siginfo_t state{};
      return waitid(P_PID, static_cast<id_t>(child), &state, WEXITED | WNOHANG | WNOWAIT) != 0 ||
             kill(child, SIGKILL) != 0;
    });
    for (const pid_t child : children) waitpid(child, nullptr, 0);
    found = !children.empty();
  }
}

}  // namespace geobound
