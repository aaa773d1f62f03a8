/// The entry points for libFuzzer. `--parser=NAME` keeps a run to one parser, and `--list` prints all the names.
/// libFuzzer itself ignores options that start with two hyphens.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <set>

#include "fuzz/parsers.hpp"
#include "fuzz/readers.hpp"

namespace {

using geobound::tests::parser_rows;
using geobound::tests::ParserRow;

std::string& chosen_parser() {
  static std::string name;
  return name;
}

void list_parsers() {
  std::set<std::string_view> names;
  for (const ParserRow& row : parser_rows()) {
    if (names.insert(row.parser).second) std::cout << row.parser << '\n';
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming,readability-non-const-parameter): libFuzzer's signature
extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  for (const std::string_view argument : std::span(*arguments, static_cast<std::size_t>(*count))) {
    if (argument.starts_with("--parser=")) chosen_parser() = argument.substr(argument.find('=') + 1);
    if (argument != "--list") continue;
    list_parsers();
    std::exit(0);
  }
  return 0;
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr int kLeaveOutOfCorpus = -1;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const auto takes_it = [&](const ParserRow& row) {
    return bytes.starts_with(row.selector) && (chosen_parser().empty() || row.parser == chosen_parser());
  };
  if (std::ranges::none_of(parser_rows(), takes_it)) return kLeaveOutOfCorpus;
  // A header of xz or zstd may make those libraries allocate up to 256 MB. Leaving such input out lets scripts/fuzz
  // hold our own parsers to a much lower limit.
  if (bytes.substr(1).starts_with("\x28\xB5\x2F\xFD") || bytes.substr(1).starts_with("\xFD\x37zXZ"))
    return kLeaveOutOfCorpus;
  geobound::tests::read_fuzzed(bytes);
  return 0;
}
