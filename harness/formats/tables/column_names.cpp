#include "geobound/harness/formats/tables/column_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

std::string comparable_name(std::string_view name) {
  std::string result = lower_case(name);
  std::erase_if(result, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.'; });
  return result;
}

std::string_view without_unit(std::string_view name) { return name.substr(0, name.find_first_of("([")); }

std::string two_columns_named(std::string_view name) {
  return "two columns are named " + excerpt(name) + "; choose by position with --columns or --query-columns";
}

struct AxisWord {
  std::string_view text;
  AxisKind kind;
  std::size_t axis;
};

/// A word comes before the shorter ones that it contains.
constexpr std::array<AxisWord, 10> kAxisWords{{{"longitude", AxisKind::kDegrees, 0},
                                               {"latitude", AxisKind::kDegrees, 1},
                                               {"long", AxisKind::kDegrees, 0},
                                               {"lon", AxisKind::kDegrees, 0},
                                               {"lng", AxisKind::kDegrees, 0},
                                               {"lat", AxisKind::kDegrees, 1},
                                               {"easting", AxisKind::kGrid, 0},
                                               {"northing", AxisKind::kGrid, 1},
                                               {"x", AxisKind::kLetter, 0},
                                               {"y", AxisKind::kLetter, 1}}};

/// How surely a pair of columns is the record's position; the surest comes first.
enum class Standing : std::uint8_t { kBareLetters, kBareWords, kCommon, kQualified, kDoubtful };

struct CandidatePair {
  Standing standing;
  AxisKind kind;
  std::size_t x;
  std::size_t y;
  std::string qualifier;  // What is left of the names without the word for the axis.
};

Standing standing_of(AxisKind kind, std::string_view qualifier) {
  static const std::vector<std::string_view> kNeutral{
      "",       "decimal",    "dec", "dd",       "deg",         "degrees", "point",    "coord",
      "coords", "coordinate", "utm", "wgs84",    "coordinates", "pos",     "position", "location",
      "centre", "center",     "m",   "centroid", "geo",         "gps"};
  if (qualifier.empty() && kind != AxisKind::kGrid)
    return kind == AxisKind::kLetter ? Standing::kBareLetters : Standing::kBareWords;
  if (std::ranges::count(kNeutral, qualifier) > 0) return Standing::kCommon;
  // A letter says too little: nx and ny are a normal, and size_x and size_y an extent.
  if (kind == AxisKind::kLetter) return Standing::kDoubtful;
  for (const char* word : {"err", "uncert", "accura", "precis", "std", "sigma", "delta", "diff"}) {
    if (qualifier.find(word) != std::string_view::npos) return Standing::kDoubtful;
  }
  for (const char* word : {"min", "max", "minutes", "sec", "seconds", "d", "s", "sd", "dir", "ref", "hemisphere"}) {
    if (qualifier == word) return Standing::kDoubtful;
  }
  return Standing::kQualified;
}

/// All pairs of the header, the surest first.
std::vector<CandidatePair> candidate_pairs(std::span<const std::string_view> header) {
  // For one kind and qualifier, the columns of each axis. The first number of an entry is lower for a better name.
  using Ranked = std::vector<std::pair<std::size_t, std::size_t>>;
  std::map<std::pair<AxisKind, std::string>, std::array<Ranked, 2>> groups;
  for (std::size_t column = 0; column < header.size(); ++column) {
    const std::string_view bare = without_unit(header[column]);
    const std::string name = comparable_name(bare);
    for (const AxisWord& word : kAxisWords) {
      const std::size_t at = name.ends_with(word.text) ? name.size() - word.text.size() : name.find(word.text);
      if (at == std::string::npos) continue;
      const std::size_t rank = (bare.size() < header[column].size() ? 2 : 0) + (word.text == "long" ? 1 : 0);
      groups[{word.kind, std::string(name).erase(at, word.text.size())}][word.axis].emplace_back(
          2 * rank + (word.text.size() > 4 ? 0 : 1), column);
      if (word.kind != AxisKind::kLetter) break;
    }
  }
  std::vector<CandidatePair> pairs;
  for (auto& [key, axes] : groups) {
    for (Ranked& columns : axes) std::ranges::sort(columns);
    for (std::size_t i = 0; i < std::min(axes[0].size(), axes[1].size()); ++i)
      pairs.push_back(
          {standing_of(key.first, key.second), key.first, axes[0][i].second, axes[1][i].second, key.second});
  }
  std::ranges::stable_sort(pairs, {}, &CandidatePair::standing);
  return pairs;
}

std::string list_pairs(std::span<const std::string_view> header, std::span<const CandidatePair> pairs) {
  constexpr std::size_t kMostListed = 8;
  std::string text;
  for (const CandidatePair& pair : pairs.first(std::min(pairs.size(), kMostListed)))
    text += (text.empty() ? "" : " or ") + excerpt(fmt::format("{},{}", header[pair.x], header[pair.y]));
  return text;
}

}  // namespace

std::optional<std::size_t> find_named_column(std::span<const std::string_view> header, const ColumnNames& names) {
  for (const bool drops_units : {false, true}) {
    for (const std::string& name : names) {
      const auto is_it = [&, wanted = comparable_name(name)](std::string_view field) {
        return comparable_name(drops_units ? without_unit(field) : field) == wanted;
      };
      const auto found = std::ranges::count_if(header, is_it);
      if (found == 1) return std::ranges::find_if(header, is_it) - header.begin();
      if (found > 1) throw RecordError(two_columns_named(name));
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> chosen_position(const std::string& choice, std::size_t width) {
  const std::optional<double> number = parse_number(choice);
  if (number && *number >= 1 && *number <= static_cast<double>(width) && choice.find('.') == std::string::npos)
    return static_cast<std::size_t>(*number) - 1;
  return std::nullopt;
}

bool names_ids(std::string_view name) {
  static const std::vector<std::string_view> kEndings{"id",  "name", "no",   "nr",    "num",  "number",
                                                      "idx", "key",  "code", "index", "label"};
  static const std::vector<std::string_view> kWords{"",     "#",    "i",     "n",      "row",    "point",  "pt",
                                                    "node", "site", "frame", "sample", "vertex", "station"};
  const std::string word = comparable_name(name);
  return std::ranges::count(kWords, word) > 0 ||
         std::ranges::any_of(kEndings, [&](std::string_view ending) { return word.ends_with(ending); });
}

bool starts_with_xyz(std::span<const std::string> names) {
  return names.size() >= 3 && lower_case(names[0]) == "x" && lower_case(names[1]) == "y" && lower_case(names[2]) == "z";
}

bool is_point(const std::vector<ColumnNames>& columns) {
  return columns.size() >= 2 && columns[0].front() == "x" && columns[1].front() == "y";
}

AxisKind kind_of_axes(std::string_view x_name, std::string_view y_name) {
  const std::vector<CandidatePair> pairs = candidate_pairs(std::array{x_name, y_name});
  return pairs.empty() || pairs[0].standing == Standing::kDoubtful ? AxisKind::kLetter : pairs[0].kind;
}

std::optional<CoordinateColumns> find_coordinate_columns(std::span<const std::string_view> header) {
  std::vector<CandidatePair> pairs = candidate_pairs(header);
  if (pairs.empty()) return std::nullopt;
  const CandidatePair best = pairs.front();
  const auto has_qualifier = [&](std::string_view word) {
    return std::ranges::count(pairs, word, &CandidatePair::qualifier) > 0;
  };
  if (best.qualifier.starts_with("deg") && (has_qualifier("min") || has_qualifier("minutes")))
    throw AmbiguousColumns("degrees and minutes are in separate columns; convert them to decimal degrees");
  const bool is_tied = best.standing == Standing::kQualified && pairs.size() > 1 && pairs[1].standing == best.standing;
  if (is_tied || best.standing == Standing::kDoubtful) {
    throw AmbiguousColumns("the coordinates may be " + list_pairs(header, pairs) +
                           "; choose with --columns or --query-columns");
  }
  for (const std::size_t column : {best.x, best.y}) {
    if (std::ranges::count(header, comparable_name(header[column]), comparable_name) > 1)
      throw AmbiguousColumns(two_columns_named(header[column]));
  }
  CoordinateColumns found{best.x, best.y, {"z" + best.qualifier, best.qualifier + "z"}};
  // A join numbers the names that both tables have, so X_1 and Y_1 are coordinates too.
  std::erase_if(pairs, [](const CandidatePair& pair) {
    return pair.standing == Standing::kDoubtful && pair.qualifier.find_first_not_of("0123456789") != std::string::npos;
  });
  if (pairs.size() > 1) {
    found.warning = fmt::format(
        "the table has more than one pair of coordinates; reading {}, not {}; --columns or --query-columns chooses",
        list_pairs(header, std::span(pairs).first(1)), list_pairs(header, std::span(pairs).subspan(1)));
  }
  return found;
}

}  // namespace geobound
