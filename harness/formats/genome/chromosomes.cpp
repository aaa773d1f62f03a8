#include "geobound/harness/formats/genome/chromosomes.hpp"

#include <fmt/format.h>

#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/genome/values.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/formats/text/file_notes.hpp"

namespace geobound::genome {
namespace {

constexpr std::pair<std::string_view, std::string_view> kPlinkSpellings[] = {{"23", "x"}, {"x", "23"},  {"24", "y"},
                                                                             {"y", "24"}, {"26", "mt"}, {"mt", "26"}};

bool uses(const Records& records, std::size_t chromosome) {
  return chromosome < records.uses.size() && records.uses[chromosome];
}

/// The chromosome with this spelling key, if `one` has it and `other` does not.
std::optional<std::size_t> only_in(const Chromosomes& all, const Records& one, const Records& other,
                                   std::string_view key) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (spelling_key(all.name(i)) != key) continue;
    if (uses(other, i)) return std::nullopt;
    if (uses(one, i)) found = i;
  }
  return found;
}

}  // namespace

std::uint32_t Chromosomes::number(std::string_view name) {
  if (const auto known = find(name)) return *known;
  names_.emplace_back(name);
  lengths_.push_back(0);
  return numbers_.emplace(name, numbers_.size()).first->second;
}

std::optional<std::uint32_t> Chromosomes::find(std::string_view name) const {
  const auto known = numbers_.find(name);
  return known == numbers_.end() ? std::nullopt : std::optional(known->second);
}

void Chromosomes::reach(std::uint32_t chromosome, std::uint64_t end) {
  std::uint64_t& length = lengths_[chromosome];
  const std::uint64_t needed = end + 2;  // Room for a record of zero length at either end.
  if (needed > length) total_length_ += needed - std::exchange(length, needed);
  if (total_length_ > kPositionLimit) throw RecordError("the chromosomes together are longer than 2^53 bases");
}

std::vector<double> Chromosomes::offsets() const {
  std::vector<double> offsets{0};
  for (const std::uint64_t length : lengths_) offsets.push_back(offsets.back() + static_cast<double>(length));
  return offsets;
}

Buffer<Interval> Chromosomes::lay_out(Records records) const {
  const std::vector<double> starts = offsets();
  NoCounter ops;
  parallel_for(records.bases.size(), ops, [&](std::size_t i) {
    const double offset = starts[records.chromosomes[i]];
    records.bases[i] = {records.bases[i].lo + offset, records.bases[i].hi + offset};
  });
  return std::move(records.bases);
}

void Chromosomes::compare_names(const Records& first, const Records& second) const {
  if (first.bases.empty() || second.bases.empty()) return;
  bool shares_some = false;
  std::unordered_map<std::string, std::size_t> spellings;
  for (std::size_t i = 0; i < size(); ++i) {
    shares_some |= uses(first, i) && uses(second, i);
    if (uses(first, i) && !uses(second, i)) spellings.emplace(spelling_key(name(i)), i);
  }
  // A file may also hold both spellings, as when two files were joined.
  for (std::size_t i = 0; i < size(); ++i) {
    if (uses(first, i)) spellings.emplace(spelling_key(name(i)), i);
  }
  const auto tell = [&](const char* problem, std::size_t one, std::size_t other) {
    warn(fmt::format("{} and {} {}, such as {} against {}; records meet only if their chromosomes have the same name",
                     first.file, second.file, problem, excerpt(name(one)), excerpt(name(other))));
  };
  const char* const problem = shares_some ? "spell some chromosome names differently" : "share no chromosome";
  for (std::size_t i = 0; i < size(); ++i) {
    const auto twin = uses(second, i) ? spellings.find(spelling_key(name(i))) : spellings.end();
    if (twin != spellings.end() && twin->second != i) return tell(problem, twin->second, i);
  }
  // PLINK numbers the human X, Y and MT. Cattle have a chromosome 23 beside X, so a file must have only one of the two.
  for (const auto& [key, other_key] : kPlinkSpellings) {
    const auto one = only_in(*this, first, second, key);
    const auto other = one ? only_in(*this, second, first, other_key) : std::nullopt;
    if (one && other) return tell(problem, *one, *other);
  }
  if (!shares_some) tell(problem, first.chromosomes[0], second.chromosomes[0]);
}

}  // namespace geobound::genome
