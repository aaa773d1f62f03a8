/// The values that the command line and suite files have in common. Each parser throws InputError.
#pragma once

#include <cstdint>
#include <string>

#include "geobound/harness/model/claim.hpp"

namespace geobound {

/// A count, or "all" for every core.
int parse_threads(const std::string& text);
int parse_repetitions(const std::string& text);
std::uint64_t parse_seed(const std::string& text);
int parse_seed_count(const std::string& text);
double parse_seconds(const std::string& text);
double parse_output_size(const std::string& text);
double parse_work(const std::string& text);
/// Returns a fraction: both "2" and "2%" give 0.02.
double parse_percentage(const std::string& text);
bool parse_flag(const std::string& text);
Tier parse_tier(const std::string& text);

}  // namespace geobound
