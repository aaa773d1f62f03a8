/// The folder that a campaign writes. results.json is the record, and results.csv is derived from it.
#pragma once

#include <filesystem>
#include <map>
#include <nlohmann/json_fwd.hpp>

#include "geobound/harness/model/campaign.hpp"
#include "geobound/harness/model/outside_program.hpp"

namespace geobound {

inline constexpr int kFormatVersion = 1;

/// The keys format_version, context and campaign of results.json, for a run on this machine.
nlohmann::json heading_of(const Campaign& campaign, const std::string& command);

/// Holds the results of a campaign in memory, and stores them so that a run that is killed at any point can be resumed.
/// The folder is locked against other runs for as long as this object lives.
///
/// Requires: use by one thread at a time.
/// Throws: InputError if a file cannot be written, and as the constructor says.
class ResultFolder {
 public:
  /// Creates the folder, or loads the results that the same campaign left in it. Throws InputError if the folder holds
  /// another campaign, or one from another machine or build, or if another run is writing to it.
  ResultFolder(std::filesystem::path path, const Campaign& campaign, const std::string& command);
  ResultFolder(std::filesystem::path path, nlohmann::json heading);

  /// Adds or replaces a case, and rewrites both files atomically.
  void record(CaseResult result);

  /// Adds a case as safely as record() does, but in time that does not grow with the number of cases. It appends to
  /// results.csv and to a journal file, and results.json catches up at the next save().
  void append(CaseResult result);

  /// The two steps of record(): remember() adds the case in memory only, and save() rewrites both files.
  void remember(CaseResult result);
  void save() const;

  /// The result of the case with this id, or null. The pointer is valid until the next case is added.
  [[nodiscard]] const CaseResult* find(const std::string& id) const;
  [[nodiscard]] const std::vector<CaseResult>& results() const { return results_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  /// Creates the folder, and holds an exclusive flock() on it. Throws InputError if another run holds one.
  class Lock {
   public:
    explicit Lock(const std::filesystem::path& folder);
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock();

   private:
    int descriptor_;
  };

  /// A case as it appears in the files. The text is cached, so that save() need not format every case again.
  struct Text {
    std::string json;
    std::string benchmarks;
    std::string csv;
  };

  std::filesystem::path path_;
  Lock lock_;
  std::string heading_;
  std::vector<CaseResult> results_;
  std::vector<Text> texts_;
  std::map<std::string, std::size_t> positions_;
};

/// Runs the cases that the folder does not hold yet, and stores each at once. `programs` are the outside programs
/// among the registry's structures.
void run_campaign(const Registry& registry, const Campaign& campaign, const Limits& limits, ResultFolder& folder,
                  std::span<const OutsideProgram> programs = {});

}  // namespace geobound
