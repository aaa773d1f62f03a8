/// Starts the Python package that draws the report.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace geobound {

/// Writes report.html and the figures, and returns the page's path. Throws InputError if that fails.
std::filesystem::path draw_report(const std::filesystem::path& folder);

/// Writes history.html into `out`, from the results folders in the order given, and returns its path. Throws InputError
/// if that fails.
std::filesystem::path draw_history(std::vector<std::string> folders, const std::filesystem::path& out);

/// Draws the output of `fit --json` into a picture. Throws InputError if that fails.
void draw_fits(const std::string& json, const std::filesystem::path& picture);

}  // namespace geobound
