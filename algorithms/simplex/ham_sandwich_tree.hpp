/// Willard's partition tree (1982): one line halves the points, and a ham-sandwich cut halves both halves. No line
/// crosses all four quarters. Space O(n), build O(n log n), count O(n^0.793), since log₄ 3 = 0.793, report + k.
#pragma once

#include "geobound/algorithms/simplex/detail/cell_tree.hpp"
#include "geobound/algorithms/simplex/detail/simplex_search.hpp"

namespace geobound {

/// Reorders four or more points into the quarters. The cut is found in floating point, by bisecting its direction.
ClassSizes ham_sandwich_quarters(std::span<NumberedPoint> points, OperationCounter& ops);

class HamSandwichTree : public detail::SimplexSearch<HamSandwichTree> {
 public:
  template <Counter C = NoCounter>
  explicit HamSandwichTree(std::span<const Point2> points, C&& ops = {}) {
    const auto split = [](std::span<NumberedPoint> own, std::size_t /*depth*/, Seed /*seed*/,
                          OperationCounter& branch) {
      return own.size() <= kLeafSize ? ClassSizes{} : ham_sandwich_quarters(own, branch);
    };
    count_into(ops, [&](OperationCounter& own) {
      tree_ = detail::CellTree(detail::numbered(points, own), {split, detail::snug_cell}, {}, own);
    });
  }

  void select(const detail::ConvexRange& range, Counter auto& ops, const auto& visit) const {
    tree_.select(range.borders(), ops, visit);
  }

  [[nodiscard]] std::size_t bytes() const { return tree_.bytes(); }

 private:
  static constexpr std::size_t kLeafSize = 16;

  detail::CellTree tree_;
};

}  // namespace geobound
