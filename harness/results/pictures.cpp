#include "geobound/harness/results/pictures.hpp"

#include <set>

#include "geobound/harness/formats/output/atomic_file.hpp"
#include "geobound/harness/runner/case_json.hpp"

namespace geobound {
namespace {

constexpr std::size_t kObjectsShown = 150;
constexpr std::size_t kQueriesShown = 3;
constexpr std::size_t kRecordsOfAFile = 400;
constexpr std::size_t kCornersOfAFile = 20'000;

/// The outlines as JSON. If they have more than kCornersOfAFile corners in all, only every k-th corner of each is kept,
/// with a smaller k for short outlines, so that these keep at least 8.
Json layer_json(const Outlines& outlines) {
  constexpr std::array kGlyphNames{"point", "box", "segment", "lines", "ring", "three-sided"};
  const std::size_t thinning = outlines.points.size() / kCornersOfAFile + 1;
  Json list = Json::array();
  for (std::size_t i = 0; i < outlines.size(); ++i) {
    const std::span<const Point3> points = outlines[i];
    Json numbers = Json::array();
    for (std::size_t j = 0; j < points.size(); j += std::clamp<std::size_t>(points.size() / 8, 1, thinning)) {
      for (const double number : std::span(points[j]).first(outlines.dimensions)) numbers.push_back(number);
    }
    if (!numbers.empty()) list.push_back(std::move(numbers));
  }
  return {{"glyph", kGlyphNames.at(static_cast<std::size_t>(outlines.glyph))},
          {"dimensions", outlines.dimensions},
          {"outlines", std::move(list)}};
}

/// Collects pictures, and gives them as the text of pictures.json.
class Album {
 public:
  void add(const char* subject, const std::string& problem, const std::string& name, const std::string& caption,
           const std::optional<Scene>& scene) {
    if (!scene) return;
    Json picture{{"subject", subject},
                 {"problem", problem},
                 {"name", name},
                 {"caption", caption},
                 {"objects", layer_json(scene->objects)},
                 {"queries", layer_json(scene->queries)},
                 {"cells", layer_json(scene->cells)}};
    if (const auto& view = scene->view) picture["view"] = {view->lo[0], view->lo[1], view->hi[0], view->hi[1]};
    pictures_.push_back(std::move(picture));
  }

  /// Returns true the first time that it is asked about this problem and name, so that each input is drawn once.
  bool lacks(const std::string& problem, const std::string& name) { return seen_.emplace(problem, name).second; }

  [[nodiscard]] std::string text() const { return dump({{"pictures", pictures_}}) + "\n"; }

 private:
  Json pictures_ = Json::array();
  std::set<std::pair<std::string, std::string>> seen_;
};

void add_workloads(const Problem& problem, std::uint64_t seed, Album& album) {
  for (const auto& [info, generate] : problem.workloads) {
    const double k = std::min(info.default_k.value_or(0), kObjectsShown / 4.0);
    album.add("workload", problem.name, info.name, info.summary,
              generate({kObjectsShown, kQueriesShown, k, seed})->scene(SIZE_MAX, SIZE_MAX));
  }
}

}  // namespace

void write_pictures(const Registry& registry, const Campaign& campaign, const std::filesystem::path& folder) {
  Album album;
  for (const Case& spec : campaign.cases()) {
    const Problem& problem = registry.problem(spec.problem);
    if (spec.files.input.empty()) {
      if (album.lacks(problem.name, "")) add_workloads(problem, spec.seed, album);
    } else if (spec.skip_reason.empty() && album.lacks(problem.name, spec.workload)) {
      album.add("workload", problem.name, spec.workload, "a sample of the file",
                problem.read(spec.files)->scene(kRecordsOfAFile, kQueriesShown));
    }
  }
  for (const Illustration& illustration : registry.illustrations()) {
    const auto builds_it = [&](const Case& spec) {
      return spec.problem == illustration.problem &&
             registry.problem(spec.problem).structure(spec.structure).info.name == illustration.structure;
    };
    const auto spec = std::ranges::find_if(campaign.cases(), builds_it);
    if (spec == campaign.cases().end()) continue;
    album.add("structure", illustration.problem, illustration.structure, illustration.caption,
              illustration.build(spec->seed));
  }
  write_atomically(folder / "pictures.json", album.text());
}

}  // namespace geobound
