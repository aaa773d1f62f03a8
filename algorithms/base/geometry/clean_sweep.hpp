/// Sets aside segments until the rest are clean: any two are identical, or share at most an endpoint of both. Two
/// segments that cross, overlap or touch in any other way are a conflict.
///
/// This is the plane sweep of Shamos and Hoey (1976): before the sweep line passes the first conflict, two conflicting
/// segments are neighbours on it. Both are then dropped and the sweep goes on, so it takes O(n log n) on any input.
/// Events are in lexicographic order, as if the line were tilted a little, so vertical segments need no special case.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <tuple>

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"

namespace geobound {

/// Every segment of a sweep is in either `order` or `offenders`.
struct SweepResult {
  /// The segments that were kept, in an order that lists those on any one vertical line from bottom to top.
  Buffer<Id> order;
  /// The segments that were dropped. One that conflicts only with segments dropped earlier may be kept.
  Buffer<Id> offenders;
  /// The first conflict found. sweep_segments puts the smaller id first.
  std::optional<std::pair<Id, Id>> example;
};

namespace detail {

struct NumberedSegment {
  Segment segment;
  Id id;
};

template <Counter C>
class CleanSweep {
 public:
  CleanSweep(std::span<const Segment> segments, std::span<Id> below, C& ops)
      : segments_(segments),
        below_(below),
        ops_(&ops),
        line_(Below{&ops}),
        places_(segments.size(), line_.end()),
        dropped_(segments.size(), 0),
        next_above_(segments.size() + 1, kNone) {}

  SweepResult run() {
    auto endings =
        tabulate(segments_.size(), *ops_, [&](std::size_t i) { return Ending{segments_[i].to, static_cast<Id>(i)}; });
    merge_sort(endings, [](const Ending& a, const Ending& b) { return a.point < b.point; }, *ops_);
    auto ending = endings.begin();
    for (Id id = 0; id < segments_.size(); ++id) {
      for (; ending != endings.end() && ending->point <= segments_[id].from; ++ending) leave(ending->id);
      enter(id);
      if (segments_[id].from == segments_[id].to) leave(id);
    }
    for (; ending != endings.end(); ++ending) leave(ending->id);
    for (Id id = next_above_.back(); id != kNone; id = next_above_[id])
      (dropped_[id] != 0 ? result_.offenders : result_.order).push_back(id);
    return std::move(result_);
  }

 private:
  static constexpr Id kNone = ~0U;

  struct Ending {
    Point2 point;
    Id id;
  };

  struct Below {
    C* ops;

    bool operator()(const NumberedSegment& a, const NumberedSegment& b) const {
      ops->add();
      const int order = compare_heights(a.segment, b.segment);
      return order != 0 ? order < 0 : a.id < b.id;
    }
  };
  using Line = std::set<NumberedSegment, Below>;  // With a copy of the segment, a step down the tree is one cache miss.

  /// Puts a segment on the sweep line. In the list next_above_, which becomes SweepResult::order, the segment goes
  /// right after its lower neighbour on the line.
  void enter(Id id) {
    const auto place = places_[id] = line_.insert({segments_[id], id}).first;
    const Id lower = below_[id] = place == line_.begin() ? kNone : std::prev(place)->id;
    Id& link = lower == kNone ? next_above_.back() : next_above_[lower];
    next_above_[id] = std::exchange(link, id);
    separate(place);
    if (dropped_[id] == 0) separate(std::next(place));
  }

  void leave(Id id) {
    if (places_[id] != line_.end()) separate(line_.erase(std::exchange(places_[id], line_.end())));
  }

  /// Drops `upper` and the segment below it if they conflict, and so on with those that become neighbours.
  void separate(typename Line::iterator upper) {
    for (ops_->add(); upper != line_.begin() && upper != line_.end(); ops_->add()) {
      const NumberedSegment& lower = *std::prev(upper);
      if (are_clean(lower.segment, upper->segment)) return;
      const std::array pair{lower.id, upper->id};
      if (!result_.example) result_.example = {pair[0], pair[1]};
      for (const Id id : pair) {
        dropped_[id] = 1;
        upper = line_.erase(std::exchange(places_[id], line_.end()));
      }
    }
  }

  std::span<const Segment> segments_;
  std::span<Id> below_;
  C* ops_;
  Line line_;
  Buffer<typename Line::iterator> places_;
  Buffer<std::uint8_t> dropped_;
  Buffer<Id> next_above_;  // A linked list; the last entry is its head.
  SweepResult result_;
};

}  // namespace detail

/// Sweeps segments that run left to right and are sorted by their first endpoints. Among those that start at one point,
/// any of zero length must come first. Sets below[i] to the segment right below segment i on the sweep line when i
/// enters it, or to ~0 if there is none.
template <Counter C>
SweepResult sweep_sorted_segments(std::span<const Segment> segments, Buffer<Id>& below, C& ops) {
  below.resize(segments.size());
  return detail::CleanSweep<C>(segments, below, ops).run();
}

/// Sweeps the segments segment_of(id) for these ids. They may be in any order, and point either way.
template <Counter C>
SweepResult sweep_segments(std::span<const Id> ids, const auto& segment_of, C& ops) {
  using Entry = detail::NumberedSegment;
  auto entries =
      tabulate(ids.size(), ops, [&](std::size_t i) { return Entry{left_to_right(segment_of(ids[i])), ids[i]}; });
  // At one point, segments of zero length come first, so they have left before others begin there.
  merge_sort(
      entries,
      [](const Entry& a, const Entry& b) {
        return std::tie(a.segment.from, a.segment.to) < std::tie(b.segment.from, b.segment.to);
      },
      ops);
  const auto segments = tabulate(ids.size(), ops, [&](std::size_t i) { return entries[i].segment; });
  Buffer<Id> below;
  SweepResult result = sweep_sorted_segments(segments, below, ops);
  for (Buffer<Id>* list : {&result.order, &result.offenders}) {
    for (Id& id : *list) id = entries[id].id;
  }
  if (result.example)
    result.example = std::minmax(entries[result.example->first].id, entries[result.example->second].id);
  return result;
}

}  // namespace geobound
