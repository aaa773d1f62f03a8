#include "harness/results/report_launcher.hpp"

#include "harness/errors.hpp"
#include "harness/results/machine.hpp"
#include "harness/runner/process.hpp"

namespace geobound {
namespace {

/// The first python3 on the path may be one that does not see the distribution's packages.
std::string find_python() {
  if (const char* chosen = std::getenv("GEOBOUND_PYTHON")) return chosen;
  for (const char* python : {"/usr/bin/python3", "python3"}) {
    if (run_process({{python, "-c", "import jinja2, matplotlib"}}).succeeded()) return python;
  }
  throw InputError("the report needs Python with Matplotlib and Jinja2; run scripts/setup, or set GEOBOUND_PYTHON");
}

}  // namespace

std::filesystem::path draw_report(const std::filesystem::path& folder) {
  const char* scripts = std::getenv("GEOBOUND_SCRIPTS");
  const std::string python = find_python();
  const Outcome outcome = run_process({{python, "-m", "geobound_report", "--", folder.string()},
                                       {{"PYTHONPATH", scripts != nullptr ? scripts : build_info().scripts_folder}}});
  if (!outcome.succeeded()) throw InputError(outcome.errors.empty() ? "cannot run " + python : outcome.last_error());
  return folder / "report.html";
}

}  // namespace geobound
