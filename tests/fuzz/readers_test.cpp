#include "fuzz/readers.hpp"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "fuzz/parsers.hpp"

namespace geobound::tests {
namespace {

std::vector<std::pair<std::string, std::string>> fuzz_files(const std::string& folder) {
  std::vector<std::pair<std::string, std::string>> files;
  for (const auto& entry : std::filesystem::directory_iterator(std::filesystem::path(GEOBOUND_FUZZ_FOLDER) / folder)) {
    std::ostringstream bytes;
    bytes << std::ifstream(entry.path(), std::ios::binary).rdbuf();
    files.emplace_back(entry.path().filename(), bytes.str());
  }
  return files;
}

TEST(FuzzCorpus, SeedsEveryParserAndNoSelectorIsShared) {
  std::set<char> seeded_selectors;
  for (const auto& [name, bytes] : fuzz_files("corpus")) seeded_selectors.insert(bytes.front());
  std::set<char> selectors;
  std::set<std::string_view> parsers;
  std::set<std::string_view> seeded_parsers;
  for (const ParserRow& row : parser_rows()) {
    EXPECT_TRUE(selectors.insert(row.selector).second) << row.selector;
    parsers.insert(row.parser);
    if (seeded_selectors.contains(row.selector)) seeded_parsers.insert(row.parser);
  }
  EXPECT_EQ(seeded_parsers, parsers);
}

TEST(FuzzCorpus, IsAcceptedWholeAndNeverCrashesWhenCutOrDamaged) {
  const auto files = fuzz_files("corpus");
  ASSERT_FALSE(files.empty());
  for (const auto& [name, bytes] : files) {
    EXPECT_TRUE(read_fuzzed(bytes)) << name;
    for (std::size_t at = 1; at < bytes.size(); ++at) {
      EXPECT_NO_THROW(read_fuzzed(bytes.substr(0, at))) << name << " cut at " << at;
      EXPECT_NO_THROW(read_fuzzed(std::string(bytes).replace(at, 1, 1, "\"#\n\xFF"[at % 4]))) << name << " at " << at;
    }
  }
}

}  // namespace
}  // namespace geobound::tests
