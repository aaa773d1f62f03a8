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

/// A method together with its input, with their types erased. `bounds` gives an object's bounding box for the oracle,
/// and `report` and `count` run the method. Their counter may be null.
struct PairFinder {
  std::size_t objects;
  std::function<Box2(Id)> bounds;
  std::function<void(PairStream&, OperationCounter*)> report;
  std::function<void(PairCount&, OperationCounter*)> count;
};

/// Runs the method, and keeps, counts or drops the pairs as `output` says.
std::unique_ptr<Solution> solve_pairs(const PairFinder& finder, Output output, OperationCounter* ops);

/// Prints the pairs in ascending order, or only their number. Sorting needs the pairs in memory, so if they would take
/// over a quarter of the memory limit, the method runs several times, each for another range of first ids.
void print_pairs(const PairFinder& finder, bool count, const IdSpelling& spelling = {});

/// Registers a method for a problem of pairs. It has `static void find(objects, output)`, where the output is a
/// PairStream or a PairCount, and may take a counter as a third argument.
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
      [=](ObjectsOf<P> objects, const PrintOptions& options) {
        print_pairs(bind(objects), options.count, options.spelling);
      });
}

}  // namespace geobound
