/// Strip join: the tuned method for all intersecting pairs. The plane is cut into strips, which are handled in
/// parallel. Two boxes may meet in several strips, so their pair is reported only by the strip that holds the higher of
/// their two bottom sides.
///
/// Within a strip the boxes are sorted by their left sides, and each is tested with SIMD against the later ones that
/// begin before it ends (Brinkhoff, Kriegel and Seeger 1993). This scan can take quadratic time. So once it has cost
/// more than a plane sweep would have, a sweep handles the remaining boxes.
#pragma once

#include "geobound/algorithms/sweep/detail/counting_sweep.hpp"
#include "geobound/algorithms/sweep/detail/reach_sweep.hpp"
#include "geobound/algorithms/sweep/detail/scan_ahead.hpp"
#include "geobound/algorithms/sweep/pairs.hpp"

namespace geobound {

/// Finds the pairs of rectangles, or of axis-parallel segments, that share a point. Call it through report_pairs() or
/// count_pairs(). An id is a position in the input.
///
/// Requires: finite coordinates. A rectangle has lo <= hi on both axes, and a segment is horizontal or vertical.
/// Throws: LimitExceeded if there are too many objects, or if the memory limit is reached.
/// Bounds: space O(n), time O((n + k) log n), count O(n log n). On small boxes the time is close to linear in n + k.
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{5, 5}, {6, 6}}};
///     std::vector<IdPair> found;
///     report_pairs<StripJoin>(boxes, [&](Id i, Id j) { found.push_back({i, j}); });
///     assert((found == std::vector<IdPair>{{0, 1}}));
class StripJoin {
 public:
  template <class Object>
  static void find(std::span<Object> objects, auto& output, Counter auto& ops) {
    const detail::Strips<std::remove_const_t<Object>> strips(objects, ops);
    parallel_tasks(strips.size(), ops, [&](std::size_t index, auto& branch) {
      with_writer(output, [&](auto& writer) { join(strips.load(index, branch), writer, branch); });
    });
  }

 private:
  // The scan's budget, in tests of one box against another. It starts at kAdvancePerBox for each box of the strip. It
  // grows by what a sweep would have cost: kTestsPerBox for each finished box, and kTestsPerPair for each reported
  // pair.
  static constexpr std::size_t kTestsPerBox = 512;
  static constexpr std::size_t kTestsPerPair = 16;
  static constexpr std::size_t kAdvancePerBox = 32;

  static void join(const detail::Strip& strip, auto& writer, Counter auto& ops) {
    constexpr bool kCounting = CountingWriter<decltype(writer)>;
    Buffer<Id> firsts(strip.ids.size() + simd::kTestsPerScan + detail::Strip::kPadding);
    Buffer<Id> seconds(firsts.size());
    std::size_t next = 0;
    std::size_t tested = 0;
    std::size_t earned = kAdvancePerBox * strip.size();
    while (next < strip.size() && tested <= earned + kTestsPerBox * next) {
      const simd::ScanProgress scan = simd::scan_ahead(strip, next, firsts.data(), seconds.data());
      next = scan.next;
      tested += scan.tested;
      if constexpr (kCounting) {
        writer.add(scan.found);
      } else {
        writer.add_all(firsts.data(), seconds.data(), scan.found);
        earned += kTestsPerPair * scan.found;
      }
    }
    ops.add(tested);
    if (next == strip.size()) return;
    if constexpr (kCounting) {
      writer.add(detail::count_by_sweep(strip, next, ops));
    } else {
      detail::ReachSweep(strip, next, ops).run(writer, ops);
    }
  }
};

}  // namespace geobound
