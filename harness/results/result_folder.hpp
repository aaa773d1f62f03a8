/// The folder that a campaign writes. results.json is the record, and results.csv is derived from it.
#pragma once

#include <filesystem>
#include <map>
#include <nlohmann/json_fwd.hpp>

#include "geobound/harness/model/campaign.hpp"

namespace geobound {

inline constexpr int kFormatVersion = 1;

/// The keys format_version, context and campaign of results.json, for a run on this machine.
nlohmann::json heading_of(const Campaign& campaign, const std::string& command);

class ResultFolder {
 public:
  /// Creates the folder, or takes up the results that the same campaign left in it. Throws InputError if it holds
  /// another campaign or one from another machine or build, or if a run is writing to it now.
  ResultFolder(std::filesystem::path path, const Campaign& campaign, const std::string& command);
  ResultFolder(std::filesystem::path path, nlohmann::json heading);

  /// Adds or replaces a case, and rewrites both files atomically.
  void record(CaseResult result);

  /// As safe, and its cost does not grow with the folder: until the next save(), the case stands in results.csv and a
  /// journal.
  void append(CaseResult result);

  /// The two halves of record().
  void remember(CaseResult result);
  void save() const;

  [[nodiscard]] const CaseResult* find(const std::string& id) const;
  [[nodiscard]] const std::vector<CaseResult>& results() const { return results_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  class Lock {
   public:
    explicit Lock(const std::filesystem::path& folder);
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock();

   private:
    int descriptor_;
  };

  /// A case as it appears in the files, kept so that saving costs no more than copying.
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

/// Runs the cases that the folder does not hold yet, and stores each at once.
void run_campaign(const Registry& registry, const Campaign& campaign, const Limits& limits, ResultFolder& folder);

}  // namespace geobound
