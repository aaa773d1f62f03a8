/// Starts the Python package that draws the report.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace geobound {

/// Writes report.html and the figures, and returns the page's path. Throws InputError if that fails.
std::filesystem::path draw_report(const std::filesystem::path& folder);

/// The same for history.html, from results folders in the order given.
std::filesystem::path draw_history(std::vector<std::string> folders, const std::filesystem::path& out);

}  // namespace geobound
