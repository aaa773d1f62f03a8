/// Feeds any bytes to one of our readers, for libFuzzer and for the tests that keep its findings.
#pragma once

#include <string_view>

namespace geobound::tests {

/// The first byte chooses a row of the table in parsers.cpp, and the rest is the file. Returns whether it was accepted.
/// Only a refusal that names the file is caught. Throws std::logic_error if the reader's result breaks a rule.
bool read_fuzzed(std::string_view bytes);

}  // namespace geobound::tests
