/// Reads back the results.json of a folder, and the journal that goes with it.
#pragma once

#include <filesystem>

#include "geobound/harness/runner/case_json.hpp"

namespace geobound {

struct StoredRun {
  Json heading;  // The keys format_version, context and campaign.
  std::vector<CaseResult> results;
};

/// The journal has one line of JSON for each case that is finished but not yet in results.json.
inline constexpr const char* kJournalName = "results.journal";

/// The cases of results.json, followed by those of the journal. Throws InputError if results.json is missing, damaged
/// or of a newer format.
StoredRun read_stored_run(const std::filesystem::path& folder);

std::string journal_line(const CaseResult& result);

}  // namespace geobound
