#include "geobound/harness/results/report_launcher.hpp"

#include "geobound/harness/errors.hpp"
#include "geobound/harness/results/machine.hpp"
#include "geobound/harness/runner/process.hpp"

/// The folder of the installed scripts. The CMake package defines this function in each program that links the
/// installed library. The symbol is weak, so in any other program its address is null.
extern "C" [[gnu::weak]] const char* geobound_installed_scripts();

namespace geobound {
namespace {

/// Finds a Python that has the report's packages. The system's own is tried first, because the python3 on the PATH may
/// not see the distribution's packages.
std::string find_python() {
  if (const char* chosen = std::getenv("GEOBOUND_PYTHON")) return chosen;
  for (const char* python : {"/usr/bin/python3", "python3"}) {
    if (run_process({{python, "-c", "import jinja2, matplotlib"}}).succeeded()) return python;
  }
  throw InputError("the report needs Python with Matplotlib and Jinja2; run scripts/setup, or set GEOBOUND_PYTHON");
}

/// The folder that holds the package geobound_report. An installed program finds it in ../share/geobound. Any other
/// program uses the installation or the source tree that its library came from.
std::string find_scripts() {
  if (const char* chosen = std::getenv("GEOBOUND_SCRIPTS")) return chosen;
  const std::filesystem::path installed =
      std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path() / "share/geobound";
  if (exists(installed / "geobound_report")) return installed;
  return geobound_installed_scripts != nullptr ? geobound_installed_scripts() : build_info().scripts_folder;
}

void run_module(const std::string& module, const std::vector<std::string>& arguments, const std::string& input = "") {
  Command command{{find_python(), "-m", module}, {{"PYTHONPATH", find_scripts()}}, input};
  command.arguments.insert(command.arguments.end(), arguments.begin(), arguments.end());
  const Outcome outcome = run_process(command);
  if (!outcome.succeeded())
    throw InputError(outcome.errors.empty() ? "cannot run " + command.arguments[0] : outcome.last_error());
}

}  // namespace

std::filesystem::path draw_report(const std::filesystem::path& folder) {
  run_module("geobound_report", {"--", folder.string()});
  return folder / "report.html";
}

std::filesystem::path draw_history(std::vector<std::string> folders, const std::filesystem::path& out) {
  folders.insert(folders.begin(), {"--out=" + out.string(), "--"});
  run_module("geobound_report.history", folders);
  return out / "history.html";
}

void draw_fits(const std::string& json, const std::filesystem::path& picture) {
  run_module("geobound_report.fit", {"--", picture.string()}, json);
}

}  // namespace geobound
