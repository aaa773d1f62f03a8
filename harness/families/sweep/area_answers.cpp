/// Reads the input of `union-area`, and checks and prints its answer.
#include <cfloat>
#include <cmath>

#include "geobound/algorithms/sweep/tuned/strip_area.hpp"
#include "geobound/harness/families/sweep/box_oracles.hpp"
#include "geobound/harness/families/sweep/union_area.hpp"
#include "geobound/harness/formats/output/answer_text.hpp"

namespace geobound {
namespace {

std::string shortest_text(double value) {
  std::string text;
  append_record({&value, 1}, text);
  text.pop_back();
  return text;
}

class AreaSolution final : public Solution {
 public:
  AreaSolution(std::span<const Box2> boxes, double area) : boxes_(boxes), area_(area) {}

  [[nodiscard]] Check check(double /*oracle_tests*/, Workers& /*workers*/) const override {
    constexpr long double kPromisedAccuracy = 1e-12L;
    const long double expected = oracle_union_area(boxes_);
    if (std::abs(area_ - expected) <= kPromisedAccuracy * expected + DBL_TRUE_MIN) return {boxes_.size(), ""};
    return {boxes_.size(),
            "the area " + shortest_text(area_) + ", not " + shortest_text(static_cast<double>(expected))};
  }

 private:
  std::span<const Box2> boxes_;
  double area_;
};

}  // namespace

std::unique_ptr<Solution> area_solution(std::span<const Box2> boxes, double area) {
  return std::make_unique<AreaSolution>(boxes, area);
}

void print_area(double area) {
  std::string text = shortest_text(area) + "\n";
  print_text(text);
}

Buffer<Box2> UnionArea::read(const InputFiles& files) {
  LineReader lines(files.input, files.input_options());
  long double sum = 0;
  std::pair<long double, std::size_t> largest{0, 0};
  Buffer<Box2> boxes = read_records<Box2>(lines, files.columns, [&](const Box2& box) {
    const auto side = [&](std::size_t axis) { return static_cast<long double>(box.hi[axis]) - box.lo[axis]; };
    sum += side(0) * side(1);
    if (side(0) * side(1) > largest.first) largest = {side(0) * side(1), lines.line_number()};
  });
  try {
    // The union is at most the sum of the areas. Only if that sum is huge is the union computed, to see if it
    // overflows.
    if (sum > DBL_MAX / 2) StripArea::area(boxes);
  } catch (const std::overflow_error& error) {
    throw InputError(lines.name(), largest.second, std::string(error.what()) + "; this is the largest rectangle");
  }
  return boxes;
}

}  // namespace geobound
