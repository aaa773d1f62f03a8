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

auto cgal_boxes_of(const auto& objects) {
  NoCounter ops;
  return tabulate(objects.size(), ops, [&](std::size_t i) { return CgalBox{bounds_of(objects[i]), i}; });
}

/// With fewer boxes than the cutoff, CGAL scans instead of dividing further. Its default of 10 is several times slower.
/// The larger of these two suits many small boxes, and the smaller suits long boxes or few.
constexpr std::ptrdiff_t kSmallCutoff = 300;
constexpr std::ptrdiff_t kLargeCutoff = 1500;

void find_in_sequence(Buffer<CgalBox> boxes, std::ptrdiff_t cutoff, auto& output) {
  with_writer(output, [&](auto& writer) {
    const auto take = [&](const CgalBox& a, const CgalBox& b) { writer(a.number, b.number); };
    CGAL::box_self_intersection_d(boxes.begin(), boxes.end(), take, cutoff);
  });
}

template <std::ptrdiff_t Cutoff>
struct CgalBoxes {
  template <class Object>
  static void find(std::span<Object> objects, auto& output) {
    find_in_sequence(cgal_boxes_of(objects), Cutoff, output);
  }
};

/// It does more work in total than the sequential form, so it wins only with more than two threads.
struct CgalParallelBoxes {
  template <class Object, class Output>
  static void find(std::span<Object> objects, Output& output) {
    Buffer<CgalBox> boxes = cgal_boxes_of(objects);
    if (std::ssize(boxes) < kLargeCutoff) return find_in_sequence(std::move(boxes), kLargeCutoff, output);
    // With a key of its own, a thread finds its writer without a hash table.
    using Writer = typename Output::Writer;
    tbb::enumerable_thread_specific<Writer, tbb::cache_aligned_allocator<Writer>, tbb::ets_key_per_instance> writers(
        [&] { return Writer(output); });
    const auto take = [&](const CgalBox& a, const CgalBox& b) { writers.local()(a.number, b.number); };
    CGAL::box_self_intersection_d<CGAL::Parallel_tag>(boxes.begin(), boxes.end(), take, kLargeCutoff);
    for (Writer& writer : writers) writer.flush();
  }
};

template <class P>
void add_all_forms(Registry& registry) {
  const auto info = [](const char* name, const char* summary) {
    return StructureInfo{
        .name = name, .kind = Kind::kPeer, .summary = summary, .space = "n", .build = "n log^2 n + k", .query = ""};
  };
  add_pair_method<P, CgalBoxes<kLargeCutoff>>(registry,
                                              info("cgal-boxes", "CGAL box_self_intersection_d, cutoff 1500"));
  add_pair_method<P, CgalBoxes<kSmallCutoff>>(registry, info("cgal-boxes-300", "the same with cutoff 300"));
  add_pair_method<P, CgalParallelBoxes>(registry, info("cgal-boxes-parallel", "its parallel form, cutoff 1500"));
}

}  // namespace

void add_cgal_boxes(Registry& registry) {
  add_all_forms<SegmentPairs>(registry);
  add_all_forms<RectanglePairs>(registry);
}

}  // namespace geobound
