/// Feeds any bytes to one of our readers, for libFuzzer and for the tests that keep its findings.
#pragma once

#include <string_view>

namespace geobound::tests {

/// The first byte chooses the reader, and the rest is the file. Returns whether it was accepted. Only a refusal that
/// names the file is caught.
bool read_fuzzed(std::string_view bytes);

}  // namespace geobound::tests
