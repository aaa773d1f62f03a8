/// Starts the Python package that draws the report.
#pragma once

#include <filesystem>

namespace geobound {

/// Writes report.html and the figures, and returns the page's path. Throws InputError if that fails.
std::filesystem::path draw_report(const std::filesystem::path& folder);

}  // namespace geobound
