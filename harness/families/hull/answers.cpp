/// Checks, describes and prints the answer to `hull`.
#include "geobound/harness/families/hull/checker.hpp"
#include "geobound/harness/families/hull/problems.hpp"
#include "geobound/harness/formats/clouds/point_cloud.hpp"
#include "geobound/harness/formats/output/answer_text.hpp"
#include "geobound/harness/formats/output/mesh_writer.hpp"

namespace geobound {
namespace {

/// The result of one run. The Hull is made on first use, so that converting a peer's answer is not timed.
class HullSolution final : public Solution {
 public:
  HullSolution(std::span<const Point3> points, LazyHull hull) : points_(points), make_(std::move(hull)) {}

  [[nodiscard]] Check check(double /*oracle_tests*/, Workers& workers) const override {
    Check check{points_.size(), ""};
    workers.run([&] { check.fault = hull_fault(hull(), points_); });
    return check;
  }

  [[nodiscard]] std::optional<double> output_size() const override { return hull().vertices().size(); }

  [[nodiscard]] Shape shape() const override {
    Shape shape = hull().shape;
    if (hull().dimension < 3) return shape;
    shape["vertices"] = static_cast<double>(hull().vertices().size());
    shape["edges"] = static_cast<double>(hull().corners.size()) / 2;
    shape["facets"] = static_cast<double>(hull().facet_count());
    return shape;
  }

 private:
  const Hull& hull() const {
    if (make_) hull_ = std::exchange(make_, nullptr)();
    return hull_;
  }

  std::span<const Point3> points_;
  mutable LazyHull make_;
  mutable Hull hull_;
};

void append_measures(const Hull& hull, std::span<const Point3> points, std::string& text) {
  const std::size_t sides = hull.dimension == 2 ? hull.corners.size() : hull.corners.size() / 2;
  text += "vertices " + std::to_string(hull.vertices().size()) + "\nedges " + std::to_string(sides) + "\nfacets " +
          std::to_string(hull.dimension < 2 ? 0 : hull.facet_count()) + "\nvolume ";
  const HullMeasures measures = measure(hull, points);
  append_record({&measures.volume, 1}, text);
  text += "area ";
  append_record({&measures.area, 1}, text);
}

}  // namespace

Buffer<Point3> ConvexHull::read(const InputFiles& files) {
  return read_point_cloud(files.input, files.columns, files.input_options());
}

std::unique_ptr<Solution> hull_solution(std::span<const Point3> points, LazyHull hull) {
  return std::make_unique<HullSolution>(points, std::move(hull));
}

void print_hull(std::span<const Point3> points, Hull hull, const PrintOptions& options) {
  hull = canonical(std::move(hull));
  if (!options.mesh.empty()) write_mesh(options.mesh, hull, points);
  std::string text = "dimension " + std::to_string(hull.dimension) + "\n";
  if (options.measures) append_measures(hull, points, text);
  for (std::size_t i = 0; i < hull.facet_count() && !options.measures; ++i) {
    for (const Id id : hull.facet(i)) {
      options.spelling.append(id, text);
      text += options.spelling.separator();
    }
    text.back() = '\n';
    print_if_long(text);
  }
  print_text(text);
}

}  // namespace geobound
