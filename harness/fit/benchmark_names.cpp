#include "geobound/harness/fit/benchmark_names.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

/// What stands between two slashes: "BM_x", "1024" or "n:1024".
struct NamePart {
  std::string text;
  std::string key{};
  std::optional<double> value{};

  /// Google Benchmark appends its own settings in the same way as the arguments.
  [[nodiscard]] bool is_argument() const {
    constexpr std::array kSettings{"threads", "repeats", "iterations", "min_time", "min_warmup_time"};
    return value && std::ranges::count(kSettings, key) == 0;
  }
};

using NameParts = std::vector<NamePart>;

NameParts parts_of(const std::string& name) {
  NameParts parts;
  for (std::size_t begin = 0; begin <= name.size(); begin += parts.back().text.size() + 1) {
    NamePart part{name.substr(begin, name.find('/', begin) - begin)};
    const std::size_t colon = part.text.rfind(':');
    if (colon != std::string::npos) part.key = part.text.substr(0, colon);
    const auto value = parse_number(std::string_view(part.text).substr(colon == std::string::npos ? 0 : colon + 1));
    if (begin > 0 && value && std::isfinite(*value)) part.value = value;
    parts.push_back(std::move(part));
  }
  return parts;
}

/// The runs whose names differ only in their numbers.
class RunFamily {
 public:
  void add(std::size_t position, NameParts parts, std::optional<double> complexity_n) {
    members_.push_back({position, std::move(parts), complexity_n});
  }

  void find_sizes(const std::string& chosen, std::vector<SizedRun>& sized) const {
    const bool is_stated = chosen.empty() && std::ranges::all_of(members_, [](const Member& member) {
                             return member.complexity_n.has_value();
                           });
    const std::optional<std::size_t> size = is_stated        ? stated_part()
                                            : chosen.empty() ? likeliest_part()
                                                             : part(chosen);
    for (const auto& [position, parts, complexity_n] : members_) {
      SizedRun& run = sized[position];
      run.size = is_stated ? complexity_n : size ? parts[*size].value : std::nullopt;
      for (std::size_t i = 0; i < parts.size(); ++i) {
        // A stated size that no one argument determines, such as rows times columns, stands for all of them.
        const bool is_size = size ? i == *size : is_stated && parts[i].is_argument();
        if (!is_size) run.series += (i > 0 ? "/" : "") + parts[i].text;
      }
    }
  }

 private:
  struct Member {
    std::size_t position;
    NameParts parts;
    std::optional<double> complexity_n;
  };

  [[nodiscard]] std::optional<std::size_t> part(const std::string& chosen) const {
    const NameParts& parts = members_.front().parts;
    std::size_t arguments = 0;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (parts[i].value && lower_case(parts[i].key) == lower_case(chosen)) return i;
      if (parts[i].is_argument() && std::to_string(++arguments) == chosen) return i;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<std::size_t> likeliest_part() const {
    for (const char* name : {"n", "size"}) {
      if (const auto named = part(name)) return named;
    }
    std::optional<std::size_t> likeliest;
    std::size_t most = 0;
    for (std::size_t i = 0; i < members_.front().parts.size(); ++i) {
      if (!members_.front().parts[i].is_argument()) continue;
      std::set<double> values;
      for (const Member& member : members_) values.insert(*member.parts[i].value);
      if (values.size() > most) likeliest = i;
      most = std::max(most, values.size());
    }
    return likeliest;
  }

  /// The first argument that determines complexity_n.
  [[nodiscard]] std::optional<std::size_t> stated_part() const {
    for (std::size_t i = 0; i < members_.front().parts.size(); ++i) {
      std::map<double, double> sizes;
      const auto agrees = [&](const Member& member) {
        return member.parts[i].is_argument() &&
               sizes.emplace(*member.parts[i].value, *member.complexity_n).first->second == *member.complexity_n;
      };
      if (std::ranges::all_of(members_, agrees)) return i;
    }
    return std::nullopt;
  }

  std::vector<Member> members_;
};

}  // namespace

std::vector<SizedRun> find_sizes(const std::vector<NamedRun>& runs, const std::string& chosen) {
  std::map<std::vector<std::pair<bool, std::string>>, RunFamily> families;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    NameParts parts = parts_of(runs[i].name);
    std::vector<std::pair<bool, std::string>> pattern;
    pattern.reserve(parts.size());
    for (const NamePart& part : parts) pattern.emplace_back(part.value.has_value(), part.value ? part.key : part.text);
    families[pattern].add(i, std::move(parts), runs[i].complexity_n);
  }
  std::vector<SizedRun> sized(runs.size());
  for (const auto& [pattern, family] : families) family.find_sizes(chosen, sized);
  return sized;
}

}  // namespace geobound
