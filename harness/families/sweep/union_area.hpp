/// The area of a union of rectangles.
#pragma once

#include "geobound/harness/model/one_shot.hpp"

namespace geobound {

struct UnionArea {
  using Object = Box2;
  static constexpr const char* kName = "union-area";
  static constexpr const char* kSummary = "the area of the union of rectangles (x1 y1 x2 y2)";
  static constexpr Form kForm = Form::kOneShot;

  /// Refuses rectangles whose area is too large for a double.
  static Buffer<Box2> read(const InputFiles& files);
};

/// Wraps a computed area, so that it can be checked to a relative error of 1e-12. The boxes must outlive the result.
std::unique_ptr<Solution> area_solution(std::span<const Box2> boxes, double area);
void print_area(double area);

/// Registers a method for `union-area`. It has `static double area(boxes)`, and may take a counter as a second
/// argument.
template <class Method>
void add_area_method(Registry& registry, StructureInfo info) {
  using Boxes = std::span<const Box2>;
  constexpr bool kCounts = requires(Boxes boxes, OperationCounter& ops) { Method::area(boxes, ops); };
  const auto solve = [](Boxes boxes, const BuildOptions& /*options*/, OperationCounter* ops) {
    if constexpr (kCounts) {
      if (ops != nullptr) return area_solution(boxes, Method::area(boxes, *ops));
    }
    return area_solution(boxes, Method::area(boxes));
  };
  add_solver<UnionArea>(registry, std::move(info), kCounts, solve,
                        [](Boxes boxes, const PrintOptions& /*options*/) { print_area(Method::area(boxes)); });
}

}  // namespace geobound
