/// Strip join: the tuned method for all pairs among rectangles or axis-parallel segments. The plane is cut into strips,
/// and a pair belongs to the strip that holds the higher of its two bottoms. In a strip, each box is tested against
/// those that begin before it ends (Brinkhoff, Kriegel and Seeger 1993), with SIMD. Once that has cost more than a
/// sweep would, a sweep takes the rest.
/// Space O(n), time O((n + k) log n), count O(n log n); the logarithms vanish on small boxes.
#pragma once

#include "geobound/algorithms/sweep/detail/counting_sweep.hpp"
#include "geobound/algorithms/sweep/detail/reach_sweep.hpp"
#include "geobound/algorithms/sweep/detail/scan_ahead.hpp"
#include "geobound/algorithms/sweep/pairs.hpp"

namespace geobound {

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
  // What a sweep costs, in SIMD tests, and what the scan may spend before it has earned anything.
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
