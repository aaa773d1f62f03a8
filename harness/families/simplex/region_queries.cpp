/// The regions of a map as queries of `polygon`.
///
/// The structures take simple polygons, but a real region has holes and several parts, and often a ring that touches or
/// crosses itself. So a structure is asked for the points in each polygon's bounding box, and each of them is tested
/// exactly, by the same rule as in `locate`. A query costs as much as those boxes hold, which may be far above k.
#include <cmath>

#include "geobound/algorithms/location/detail/strip_polygon.hpp"
#include "geobound/harness/families/simplex/problems.hpp"
#include "geobound/harness/model/covered_dataset.hpp"

namespace geobound {
namespace {

/// A simple polygon has some area, so a flat box grows by the smallest step. Growing towards zero cannot overflow.
SimplePolygon covering_polygon(Box2 box) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    double& lo = box.lo[axis];
    double& hi = box.hi[axis];
    if (lo == hi && lo > 0) lo = std::nextafter(lo, 0.0);
    if (lo == hi) hi = std::nextafter(hi, 1.0);
  }
  return {{box.lo, {box.hi[0], box.lo[1]}, box.hi, {box.lo[0], box.hi[1]}}};
}

void keep_distinct(std::vector<Id>& ids) {
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

/// Has one query for each feature of `regions`, apart from those whose positions are in `unlocated`, which ascends.
class RegionQueries final : public CoveredDataset {
 public:
  RegionQueries(Buffer<Point2> points, const RingFile& regions, std::span<const std::size_t> unlocated)
      : polygons_(index_polygons(regions)), covers_({std::move(points), covers_of(polygons_)}) {
    for (std::size_t feature = 0; feature < regions.features; ++feature) {
      if (std::ranges::binary_search(unlocated, feature)) continue;
      const auto first = std::ranges::lower_bound(regions.labels, static_cast<std::int64_t>(feature));
      first_polygon_.push_back(first - regions.labels.begin());
    }
    first_polygon_.push_back(polygons_.size());
  }

  [[nodiscard]] std::size_t object_count() const override { return covers_.object_count(); }
  [[nodiscard]] std::size_t query_count() const override { return first_polygon_.size() - 1; }
  [[nodiscard]] const Dataset& covers() const override { return covers_; }
  [[nodiscard]] std::unique_ptr<Index> refined(std::unique_ptr<Index> on_covers) const override;

  [[nodiscard]] std::vector<Id> expected(std::size_t query) const override {
    std::vector<Id> ids;
    NoCounter ops;
    answer(query, ids, ops, [&](std::size_t polygon) { return covers_.expected(polygon); });
    keep_distinct(ids);
    return ids;
  }

  void write(const std::filesystem::path& /*folder*/) const override {
    throw InputError("the regions of a map cannot be written as simple polygons");
  }

  /// Sets `ids` to the points in one region, each once. candidates_of(polygon) gives the points in that one's cover.
  void answer(std::size_t query, std::vector<Id>& ids, Counter auto& ops, const auto& candidates_of) const {
    const Buffer<Point2>& points = covers_.instance().objects;
    ids.clear();
    for (std::size_t polygon = first_polygon_[query]; polygon < first_polygon_[query + 1]; ++polygon) {
      for (const Id id : candidates_of(polygon)) {
        if (polygons_[polygon].contains(points[id], ops)) ids.push_back(id);
      }
      if (ids.size() > 2 * points.size()) keep_distinct(ids);  // Many overlapping polygons must not fill the memory.
    }
    if (first_polygon_[query + 1] - first_polygon_[query] > 1) keep_distinct(ids);
  }

 private:
  static std::vector<detail::StripPolygon> index_polygons(const RingFile& regions) {
    constexpr std::size_t kPolygonsInTask = 16;
    NoCounter ops;
    const detail::RegionList list(regions.rings, ops);
    std::vector<detail::StripPolygon> polygons(list.regions().size());
    parallel_blocks(polygons.size(), kPolygonsInTask, ops, [&](std::size_t begin, std::size_t end, NoCounter& branch) {
      for (std::size_t i = begin; i < end; ++i) polygons[i] = detail::StripPolygon(list.regions()[i], branch);
    });
    return polygons;
  }

  static Buffer<SimplePolygon> covers_of(std::span<const detail::StripPolygon> polygons) {
    Buffer<SimplePolygon> covers;
    for (const detail::StripPolygon& polygon : polygons) covers.push_back(covering_polygon(polygon.bounds()));
    return covers;
  }

  std::vector<detail::StripPolygon> polygons_;
  detail::TypedDataset<PolygonSearch> covers_;  // Its query i covers polygon i.
  std::vector<std::size_t> first_polygon_;      // For each query, and one past the last.
};

class RegionIndex final : public Index {
 public:
  RegionIndex(const RegionQueries& regions, std::unique_ptr<Index> on_covers)
      : regions_(&regions), on_covers_(std::move(on_covers)) {}

  void report(std::size_t begin, std::size_t end, AnswerList& answers, OperationCounter* ops) const override {
    for_each_answer(begin, end, ops, [&](std::size_t /*query*/, std::span<const Id> ids) {
      emit_all(answers, ids);
      answers.end_answer();
    });
  }

  void count(std::size_t begin, std::span<std::size_t> counts, OperationCounter* ops) const override {
    for_each_answer(begin, begin + counts.size(), ops,
                    [&](std::size_t query, std::span<const Id> ids) { counts[query - begin] = ids.size(); });
  }

  [[nodiscard]] std::optional<std::size_t> bytes() const override { return on_covers_->bytes(); }
  [[nodiscard]] Shape shape() const override { return on_covers_->shape(); }

 private:
  void for_each_answer(std::size_t begin, std::size_t end, OperationCounter* ops, const auto& take) const {
    AnswerList candidates;
    const auto candidates_of = [&](std::size_t polygon) {
      candidates.clear();
      on_covers_->report(polygon, polygon + 1, candidates, ops);
      return candidates[0];
    };
    std::vector<Id> ids;
    for (std::size_t query = begin; query < end; ++query) {
      detail::with_counter<true>(ops, [&](auto& counter) { regions_->answer(query, ids, counter, candidates_of); });
      take(query, ids);
    }
  }

  const RegionQueries* regions_;
  std::unique_ptr<Index> on_covers_;
};

std::unique_ptr<Index> RegionQueries::refined(std::unique_ptr<Index> on_covers) const {
  return std::make_unique<RegionIndex>(*this, std::move(on_covers));
}

}  // namespace

std::unique_ptr<Dataset> PolygonSearch::read_dataset(const InputFiles& files) {
  Instance<Point2, SimplePolygon> instance{read_input_file<Point2>(files), {}};
  if (!files.queries.empty()) {
    LineReader lines(files.queries, files.query_options());
    auto queries = read_polygon_queries(lines, files.query_columns);
    if (const auto* regions = std::get_if<RingFile>(&queries)) {
      const FileNotes* notes = lines.options().notes;
      return std::make_unique<RegionQueries>(std::move(instance.objects), *regions,
                                             notes != nullptr ? notes->unlocated : std::span<const std::size_t>());
    }
    instance.queries = std::get<Buffer<SimplePolygon>>(std::move(queries));
  }
  return std::make_unique<detail::TypedDataset<PolygonSearch>>(std::move(instance));
}

}  // namespace geobound
