/// CGAL's intersection of boxes (Zomorodian and Edelsbrunner).
#include <CGAL/box_intersection_d.h>
#include <oneapi/tbb/enumerable_thread_specific.h>

#include "geobound/harness/families/sweep/pairs.hpp"

namespace geobound {
namespace {

/// Smaller than CGAL's own box, and so quicker to move.
struct CgalBox {
  using NT = double;
  using ID = std::size_t;

  Box2 box;
  ID number;

  static int dimension() { return 2; }
  [[nodiscard]] double min_coord(int axis) const { return box.lo[axis]; }
  [[nodiscard]] double max_coord(int axis) const { return box.hi[axis]; }
  [[nodiscard]] ID id() const { return number; }
};

/// Below this many boxes, CGAL scans instead of dividing further. Its default of 10 is several times slower, and 1,000
/// and 10,000 are a little slower.
constexpr std::ptrdiff_t kCutoff = 3000;

template <bool Parallel>
struct CgalBoxIntersection {
  template <class Object, class Output>
  static void find(std::span<Object> objects, Output& output) {
    NoCounter ops;
    auto boxes = tabulate(objects.size(), ops, [&](std::size_t i) { return CgalBox{bounds_of(objects[i]), i}; });
    if (!Parallel || std::ssize(boxes) < kCutoff) {
      return with_writer(output, [&](auto& writer) {
        const auto take = [&](const CgalBox& a, const CgalBox& b) { writer(a.number, b.number); };
        CGAL::box_self_intersection_d(boxes.begin(), boxes.end(), take, kCutoff);
      });
    }
    if constexpr (Parallel) {
      tbb::enumerable_thread_specific<typename Output::Writer> writers([&] { return typename Output::Writer(output); });
      const auto take = [&](const CgalBox& a, const CgalBox& b) { writers.local()(a.number, b.number); };
      CGAL::box_self_intersection_d<CGAL::Parallel_tag>(boxes.begin(), boxes.end(), take, kCutoff);
      for (auto& writer : writers) writer.flush();
    }
  }
};

/// Registers the sequential and the parallel form. The parallel one does more work in total, so it wins only with more
/// than two threads.
template <class P>
void add_both_forms(Registry& registry) {
  add_pair_method<P, CgalBoxIntersection<false>>(registry, {.name = "cgal-boxes",
                                                            .kind = Kind::kPeer,
                                                            .summary = "CGAL box_self_intersection_d, cutoff 3000",
                                                            .space = "n",
                                                            .build = "n log^2 n + k",
                                                            .query = ""});
  add_pair_method<P, CgalBoxIntersection<true>>(registry, {.name = "cgal-boxes-parallel",
                                                           .kind = Kind::kPeer,
                                                           .summary = "its parallel form",
                                                           .space = "n",
                                                           .build = "n log^2 n + k",
                                                           .query = ""});
}

}  // namespace

void add_cgal_boxes(Registry& registry) {
  add_both_forms<SegmentPairs>(registry);
  add_both_forms<RectanglePairs>(registry);
}

}  // namespace geobound
