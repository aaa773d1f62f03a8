#include "geobound/harness/results/result_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/output/atomic_file.hpp"
#include "geobound/harness/formats/output/csv_writer.hpp"
#include "geobound/harness/results/machine.hpp"
#include "geobound/harness/results/stored_run.hpp"
#include "geobound/harness/runner/checksum.hpp"

namespace geobound {
namespace {

CsvWriter results_table() {
  return CsvWriter(
      {"problem", "structure",   "kind",        "workload",   "n",           "threads",         "seed",
       "phase",   "status",      "seconds",     "queries",    "k",           "bytes",           "operations",
       "runtime", "requested_k", "default",     "purpose",    "repetitions", "seconds_min",     "seconds_max",
       "spread",  "latency_p50", "latency_p99", "peak_bytes", "span",        "counted_queries", "counted_k",
       "checked", "note",        "case",        "machine"});
}

Json describe(const Campaign& campaign) {
  std::vector<Case> specs = campaign.cases();
  for (Case& spec : specs) {
    // The digest identifies an input file by its name and checksum, so that another path to the same file still
    // resumes.
    if (!spec.files.input.empty()) spec.files.input = spec.files.queries = spec.workload;
    spec.skip_reason.clear();
  }
  return {{"name", campaign.name()}, {"cases", campaign.cases().size()}, {"digest", text_checksum(dump(specs))}};
}

/// The reason why the stored run cannot be resumed, or an empty string if it can.
std::string obstacle_to_resuming(const Json& stored, const Json& heading) {
  const Json& campaign = stored.at("campaign");
  if (campaign.at("digest") != heading["campaign"]["digest"]) return "holds a different campaign";
  if (campaign.value("programs", Json()) != heading["campaign"].value("programs", Json()))
    return "was measured with another version of an outside program";
  if (campaign.value("shard", Json()) != heading["campaign"].value("shard", Json()))
    return "holds another part of this campaign";
  const std::string difference = machine_difference(stored.at("context"), heading["context"]);
  return difference.empty() ? "" : "was measured with " + difference;
}

void append_item(std::string& list, const std::string& item) {
  if (!item.empty()) list.append(list.empty() ? "" : ",\n").append(item);
}

}  // namespace

ResultFolder::Lock::Lock(const std::filesystem::path& folder) {
  make_folder(folder);
  descriptor_ = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  // Some network file systems do not support locks, so every error is ignored except that another run holds the lock.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(descriptor_);
    throw InputError(folder.string() + ": another run is writing to this folder");
  }
}

ResultFolder::Lock::~Lock() { close(descriptor_); }

Json heading_of(const Campaign& campaign, const std::string& command) {
  return {{"format_version", kFormatVersion}, {"context", describe_machine(command)}, {"campaign", describe(campaign)}};
}

ResultFolder::ResultFolder(std::filesystem::path path, const Campaign& campaign, const std::string& command)
    : ResultFolder(std::move(path), heading_of(campaign, command)) {}

ResultFolder::ResultFolder(std::filesystem::path path, Json heading) : path_(std::move(path)), lock_(path_) {
  const std::filesystem::path file = path_ / "results.json";
  std::string obstacle;
  if (exists(file)) {
    try {
      StoredRun stored = read_stored_run(path_);
      obstacle = obstacle_to_resuming(stored.heading, heading);
      heading["context"] = stored.heading["context"];
      for (CaseResult& result : stored.results) remember(std::move(result));
    } catch (const Json::exception& error) {
      obstacle = std::string("is not a geobound result file: ") + error.what();
    } catch (const InputError& error) {
      throw InputError(std::string(error.what()) + "; choose another --out");
    }
  } else if (exists(path_ / "results.csv")) {
    obstacle = "is missing, but results.csv is there";
  }
  if (!obstacle.empty()) throw InputError(file.string() + ": " + obstacle + "; choose another --out");
  heading_ = dump(heading);
  heading_.pop_back();  // Drop the closing brace, so that save() can append the cases.
  save();
}

void ResultFolder::record(CaseResult result) {
  remember(std::move(result));
  save();
}

void ResultFolder::append(CaseResult result) {
  if (find(result.spec.id()) != nullptr) return record(std::move(result));
  append_whole(path_ / kJournalName, journal_line(result));
  remember(std::move(result));
  append_whole(path_ / "results.csv", texts_.back().csv);
}

const CaseResult* ResultFolder::find(const std::string& id) const {
  const auto found = positions_.find(dump(id));
  return found == positions_.end() ? nullptr : &results_[found->second];
}

void ResultFolder::remember(CaseResult result) {
  const Json json = result;
  Text text{dump(json), "", ""};
  CsvWriter table = results_table();
  const std::size_t header_length = table.text().size();
  for (const Measurement& measurement : result.measurements) {
    append_item(text.benchmarks, measurement.benchmarks.substr(1, measurement.benchmarks.size() - 2));
    Json row = json;
    row.update(measurement);
    // dump() replaces bytes that are not UTF-8. Going through it gives a name the same spelling in CSV as in JSON.
    table.add(Json::parse(dump(row)));
  }
  text.csv = table.text().substr(header_length);
  const std::size_t position = positions_.emplace(dump(result.spec.id()), results_.size()).first->second;
  results_.resize(positions_.size());
  texts_.resize(positions_.size());
  results_[position] = std::move(result);
  texts_[position] = std::move(text);
}

void ResultFolder::save() const {
  std::string cases;
  std::string benchmarks;
  std::string csv = results_table().text();
  for (const Text& text : texts_) {
    append_item(cases, text.json);
    append_item(benchmarks, text.benchmarks);
    csv += text.csv;
  }
  write_atomically(path_ / "results.json",
                   fmt::format("{},\n\"cases\":[\n{}\n],\n\"benchmarks\":[\n{}\n]}}\n", heading_, cases, benchmarks));
  write_atomically(path_ / "results.csv", csv);
  std::filesystem::remove(path_ / kJournalName);
}

}  // namespace geobound
