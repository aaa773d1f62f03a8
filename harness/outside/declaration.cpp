#include "geobound/harness/outside/declaration.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <sstream>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/runner/checksum.hpp"

namespace geobound {
namespace {

bool is_plain_file(const std::filesystem::path& path) {
  std::error_code ignored;  // An argument may be too long for a path.
  return is_regular_file(path, ignored);
}

}  // namespace

std::string parse_plain_name(const std::string& text) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-' || c == '_'; };
  if (!text.empty() && text.size() <= 64 && std::ranges::all_of(text, is_plain)) return text;
  throw InputError(excerpt(text) + " is not a name of 1 to 64 letters, digits, '-' and '_'");
}

void register_program(Registry& registry, const OutsideProgram& program) {
  const std::string name = parse_plain_name(program.name);
  for (const char* group : {"all", "default", "baseline", "textbook", "tuned", "peer"}) {
    if (name == group) throw InputError("'" + name + "' selects structures, so it cannot be the name of one");
  }
  for (const Structure& other : registry.problem(program.problem).structures) {
    if (other.info.name == name) throw InputError(program.problem + " already has a structure '" + name + "'");
  }
  const auto build = [name](const Dataset&, const BuildOptions&, OperationCounter*) -> std::unique_ptr<Index> {
    throw InputError(name + " is an outside program, and cannot be built in this process");
  };
  registry.add(program.problem,
               {{name, program.kind, "an outside program", "", "", ""}, program.reports_operations, build});
}

void require_startable(const OutsideProgram& program) {
  const std::string& word = program.command.at(0);
  const auto is_in = [&](const std::string& folder) {
    const std::filesystem::path path = std::filesystem::path(program.folder) / folder / word;
    return is_plain_file(path) && access(path.c_str(), X_OK) == 0;
  };
  const bool is_path = word.find('/') != std::string::npos;
  if (is_path && is_in("")) return;
  const char* search_path = std::getenv("PATH");
  std::istringstream folders(search_path != nullptr ? search_path : "/bin:/usr/bin");
  for (std::string folder; !is_path && std::getline(folders, folder, ':');) {
    if (is_in(folder)) return;
  }
  std::string cause = is_path ? " is not an executable file" : " is not on the PATH";
  if (word.find(' ') != std::string::npos) cause += "; no shell is used, so give each argument as a word of its own";
  if (!is_path && is_in("")) cause += "; write ./" + word;
  throw InputError("the program " + excerpt(word) + cause);
}

std::string program_checksum(const OutsideProgram& program) {
  std::string text = fmt::format("{} {} {}", name_of(program.kind), program.reports_operations, program.reports_bytes);
  for (const std::string& word : program.command) {
    const std::filesystem::path path = std::filesystem::path(program.folder) / word;
    text.append(1, '\0').append(word).append(is_plain_file(path) ? file_checksum(path) : "");
  }
  return text_checksum(text);
}

}  // namespace geobound
