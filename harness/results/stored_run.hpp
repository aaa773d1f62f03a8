/// What results.json holds.
#pragma once

#include <filesystem>

#include "geobound/harness/runner/case_json.hpp"

namespace geobound {

struct StoredRun {
  Json heading;  // The keys format_version, context and campaign.
  std::vector<CaseResult> results;
};

/// Cases that are finished but not yet in results.json, a line for each.
inline constexpr const char* kJournalName = "results.journal";

/// With the cases of the journal last. Throws InputError if the file is missing, damaged or of a newer format.
StoredRun read_stored_run(const std::filesystem::path& folder);

std::string journal_line(const CaseResult& result);

}  // namespace geobound
