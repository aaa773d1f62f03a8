/// The problems whose answer is all pairs of objects that share a point.
#pragma once

#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/sweep/pairs.hpp"
#include "geobound/harness/model/one_shot.hpp"

namespace geobound {

struct SegmentPairs {
  using Object = Segment;
  static constexpr const char* kName = "segment-pairs";
  static constexpr const char* kSummary = "the pairs of axis-parallel segments (x1 y1 x2 y2) that share a point";
  static constexpr Form kForm = Form::kCountableOneShot;
  static bool admits(std::span<const Segment> segments) { return std::ranges::all_of(segments, is_axis_parallel); }
  static Buffer<Segment> read(const InputFiles& files);
};

struct RectanglePairs {
  using Object = Box2;
  static constexpr const char* kName = "rect-pairs";
  static constexpr const char* kSummary = "the pairs of rectangles (x1 y1 x2 y2) that share a point";
  static constexpr Form kForm = Form::kCountableOneShot;
};

/// A method bound to its objects.
struct PairFinder {
  std::size_t objects;
  std::function<Box2(Id)> bounds;
  std::function<void(PairStream&, OperationCounter*)> report;
  std::function<void(PairCount&, OperationCounter*)> count;
};

std::unique_ptr<Solution> solve_pairs(const PairFinder& finder, Output output, OperationCounter* ops);

/// In as many passes as it takes to stay within the memory limit.
void print_pairs(const PairFinder& finder, bool count);

template <OneShotDeclaration P, class Method>
void add_pair_method(Registry& registry, StructureInfo info) {
  constexpr bool kCounts =
      requires(ObjectsOf<P> objects, PairCount& count, OperationCounter& ops) { Method::find(objects, count, ops); };
  const auto bind = [](ObjectsOf<P> objects) {
    const auto find = [objects](auto& output, [[maybe_unused]] OperationCounter* ops) {
      if constexpr (kCounts) {
        detail::with_counter<true>(ops, [&](auto& counter) { Method::find(objects, output, counter); });
      } else {
        Method::find(objects, output);
      }
    };
    return PairFinder{objects.size(), [objects](Id id) { return bounds_of(objects[id]); }, find, find};
  };
  add_solver<P>(
      registry, std::move(info), kCounts,
      [=](ObjectsOf<P> objects, const BuildOptions& options, OperationCounter* ops) {
        return solve_pairs(bind(objects), options.output, ops);
      },
      [=](ObjectsOf<P> objects, const PrintOptions& options) { print_pairs(bind(objects), options.count); });
}

}  // namespace geobound
