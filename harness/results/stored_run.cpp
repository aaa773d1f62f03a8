#include "geobound/harness/results/stored_run.hpp"

#include <cstring>
#include <fstream>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/results/machine.hpp"
#include "geobound/harness/results/result_folder.hpp"

namespace geobound {
namespace {

/// Appends the file's cases to `results`. The file keeps Google Benchmark's records in a separate list, so each is
/// matched to its measurement by name.
void add_results(const Json& file, std::vector<CaseResult>& results) {
  std::map<std::string, Json> records;
  for (const Json& record : file.at("benchmarks")) records[record.at("run_name")].push_back(record);
  for (const Json& stored : file.at("cases")) {
    CaseResult& result = results.emplace_back(stored.get<CaseResult>());
    for (Measurement& measurement : result.measurements) {
      const auto found = records.find(result.spec.id() + "/" + name_of(measurement.phase));
      if (found != records.end()) measurement.benchmarks = dump(found->second);
    }
  }
}

}  // namespace

StoredRun read_stored_run(const std::filesystem::path& folder) {
  const std::string name = folder / "results.json";
  std::ifstream file(name);
  if (!file) throw InputError(name + ": cannot open: " + std::strerror(errno));
  try {
    const Json stored = Json::parse(file);
    if (stored.at("format_version") > kFormatVersion) throw InputError(name + ": holds results of a newer geobound");
    StoredRun run;
    for (const char* key : {"format_version", "context", "campaign"}) run.heading[key] = stored.at(key);
    add_results(stored, run.results);
    std::ifstream journal(folder / kJournalName);
    for (std::string line; std::getline(journal, line);) {
      // A crash of the machine can leave half a line. Such a line is skipped, so its case is measured again.
      if (const Json entry = Json::parse(line, nullptr, false); entry.is_object()) add_results(entry, run.results);
    }
    return run;
  } catch (const Json::exception& error) {
    throw InputError(name + ": is not a geobound result file: " + error.what());
  }
}

std::string journal_line(const CaseResult& result) {
  Json records = Json::array();
  for (const Measurement& measurement : result.measurements) {
    for (const Json& record : Json::parse(measurement.benchmarks)) records.push_back(record);
  }
  return dump({{"cases", Json::array({result})}, {"benchmarks", records}}) + "\n";
}

}  // namespace geobound
