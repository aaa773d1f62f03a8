/// The library iitii as a peer. It is made for half-open intervals of genome positions, so our closed intervals need
/// two changes. Each upper end moves up to the next double. And small coordinates are scaled up by a power of two, to
/// about 2^30: iitii interpolates within stretches of the axis that it calls domains, and would otherwise use only one.
#include <cmath>

#include "geobound/algorithms/intervals/interval_query.hpp"
#include "geobound/harness/families/intervals/peers/iitii_tree.hpp"
#include "geobound/harness/families/intervals/problems.hpp"

namespace geobound {
namespace {

class Iitii {
 public:
  explicit Iitii(std::span<const Interval> intervals) : size_(intervals.size()) {
    if (intervals.empty()) return;
    bounds_ = intervals.front();
    for (const auto& [lo, hi] : intervals) bounds_ = {std::min(bounds_.lo, lo), std::max(bounds_.hi, hi)};
    int exponent = 0;
    std::frexp(std::max(-bounds_.lo, bounds_.hi), &exponent);
    scale_ = std::ldexp(1.0, std::clamp(30 - exponent, 0, 1000));  // Scaling up loses no bits.
    NoCounter ops;
    const auto items = tabulate(size_, ops, [&](std::size_t i) { return half_open(intervals[i], static_cast<Id>(i)); });
    tree_.emplace(items.data(), items.size());
  }

  void report(IntervalQuery query, IdSink auto&& sink) const {
    if (!tree_ || !intersects(query, bounds_)) return;
    thread_local std::vector<IitiiTree::Item> found;  // iitii can only report into a vector.
    const auto clipped = half_open({std::max(query.lo, bounds_.lo), std::min(query.hi, bounds_.hi)}, 0);
    tree_->overlap(clipped.begin, clipped.end, found);
    emit_all(sink, found);
  }

  [[nodiscard]] std::size_t bytes() const { return size_ * IitiiTree::bytes_per_item(); }

 private:
  [[nodiscard]] IitiiTree::Item half_open(const Interval& interval, Id id) const {
    return {interval.lo * scale_, next_above(interval.hi * scale_), id};
  }

  std::size_t size_;
  Interval bounds_{};
  double scale_ = 1;
  std::optional<IitiiTree> tree_;
};

}  // namespace

void add_iitii(Registry& registry) {
  const StructureInfo info{.name = "iitii",
                           .kind = Kind::kPeer,
                           .summary = "implicit interval tree with interpolation",
                           .space = "n",
                           .build = "n log n",
                           .query = "k log n"};
  add_structure<Stab, Iitii>(registry, info);
  add_structure<Overlap, Iitii>(registry, info);
}

}  // namespace geobound
