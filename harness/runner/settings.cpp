#include "geobound/harness/runner/settings.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "geobound/algorithms/base/parallel/workers.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

double number_between(const std::string& text, double least, double most, bool whole, const char* what) {
  const std::optional<double> value = parse_number(text);
  if (value && *value >= least && *value <= most && (!whole || *value == std::floor(*value))) return *value;
  throw InputError(fmt::format("'{}' is not {} from {:g} to {:g}", text, what, least, most));
}

}  // namespace

int parse_threads(const std::string& text) {
  if (text == "all") return Workers::available_cores();
  return static_cast<int>(number_between(text, 1, 1024, true, "a number of threads"));
}

int parse_repetitions(const std::string& text) {
  return static_cast<int>(number_between(text, 1, 10'000, true, "a number of repetitions"));
}

std::uint64_t parse_seed(const std::string& text) {
  std::uint64_t seed = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
  if (error != std::errc() || end != text.data() + text.size()) {
    throw InputError("'" + text + "' is not a seed: a whole number from 0 to 2^64 - 1");
  }
  return seed;
}

int parse_seed_count(const std::string& text) {
  return static_cast<int>(number_between(text, 1, 100'000, true, "a number of seeds"));
}

double parse_seconds(const std::string& text) { return number_between(text, 1e-6, 1e9, false, "a number of seconds"); }

double parse_output_size(const std::string& text) { return number_between(text, 0, 1e9, false, "an output size"); }

double parse_work(const std::string& text) { return number_between(text, 1, 1e15, false, "an amount of work"); }

double parse_percentage(const std::string& text) {
  return number_between(text.substr(0, text.size() - (text.ends_with('%') ? 1 : 0)), 0, 1000, false, "a percentage") /
         100;
}

bool parse_flag(const std::string& text) {
  if (text != "true" && text != "false") throw InputError("'" + text + "' is neither true nor false");
  return text == "true";
}

Tier parse_tier(const std::string& text) {
  if (text != "quick" && text != "full") throw InputError("'" + text + "' is neither quick nor full");
  return text == "quick" ? Tier::kQuick : Tier::kFull;
}

}  // namespace geobound
