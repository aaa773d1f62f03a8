/// Turns records (objects or queries) into outlines, which are lists of points, and moved outlines back into records.
#pragma once

#include "geobound/algorithms/base/geometry/script_step.hpp"
#include "geobound/algorithms/base/geometry/shapes.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/model/scene.hpp"

namespace geobound {

/// Specialise this to give a record type pictures and an adversary. A specialisation has `kGlyph`, `kDimensions`,
/// `append(record, points)`, which appends the record's points, and `assign(record, points)`, which sets them.
template <class Record>
struct OutlineOf;

template <class Record>
concept HasOutline = requires { OutlineOf<Record>::kGlyph; };

/// OutlineOf for a record whose bytes are just a row of D-dimensional points, such as a segment or a box.
template <class Record, Glyph G, std::size_t D>
struct PlainOutline {
  static constexpr Glyph kGlyph = G;
  static constexpr std::size_t kDimensions = D;
  using Points = std::array<Point<D>, sizeof(Record) / (D * sizeof(double))>;

  static void append(const Record& record, std::vector<Point3>& points) {
    for (const Point<D>& point : std::bit_cast<Points>(record)) std::ranges::copy(point, points.emplace_back().begin());
  }

  static void assign(Record& record, std::span<const Point3> points) {
    Points own{};
    for (std::size_t i = 0; i < own.size(); ++i) std::copy_n(points[i].begin(), D, own[i].begin());
    if constexpr (G == Glyph::kBox) {
      for (std::size_t axis = 0; axis < D; ++axis) {
        if (own[1][axis] < own[0][axis]) std::swap(own[0][axis], own[1][axis]);
      }
    }
    record = std::bit_cast<Record>(own);
  }
};

template <>
struct OutlineOf<double> : PlainOutline<double, Glyph::kPoint, 1> {};
template <std::size_t D>
struct OutlineOf<Point<D>> : PlainOutline<Point<D>, Glyph::kPoint, D> {};
template <>
struct OutlineOf<Interval> : PlainOutline<Interval, Glyph::kBox, 1> {};
template <std::size_t D>
struct OutlineOf<Box<D>> : PlainOutline<Box<D>, Glyph::kBox, D> {};
template <>
struct OutlineOf<Segment> : PlainOutline<Segment, Glyph::kSegment, 2> {};
template <class Record>
  requires std::same_as<Record, Halfplane> || std::same_as<Record, Wedge> || std::same_as<Record, Line>
struct OutlineOf<Record> : PlainOutline<Record, Glyph::kLines, 2> {};

template <class Record>
  requires requires(Record record) { std::span<Point2>(record.corners); }
struct OutlineOf<Record> {
  static constexpr Glyph kGlyph = Glyph::kRing;
  static constexpr std::size_t kDimensions = 2;

  static void append(const Record& ring, std::vector<Point3>& points) {
    for (const auto& [x, y] : ring.corners) points.push_back({x, y, 0});
  }

  static void assign(Record& ring, std::span<const Point3> points) {
    for (std::size_t i = 0; i < points.size(); ++i) ring.corners[i] = {points[i][0], points[i][1]};
  }
};

template <>
struct OutlineOf<ThreeSided> {
  static constexpr Glyph kGlyph = Glyph::kThreeSided;
  static constexpr std::size_t kDimensions = 2;

  static void append(const ThreeSided& range, std::vector<Point3>& points) {
    for (const double y : {range.y1, range.y2}) points.push_back({range.x, y, 0});
  }

  static void assign(ThreeSided& range, std::span<const Point3> points) {
    range = {points[0][0], std::min(points[0][1], points[1][1]), std::max(points[0][1], points[1][1])};
  }
};

/// A step of a script: an insertion is its interval, a query is an interval of length 0, and a deletion has no points.
template <>
struct OutlineOf<Step> {
  static constexpr Glyph kGlyph = Glyph::kBox;
  static constexpr std::size_t kDimensions = 1;

  static void append(const Step& step, std::vector<Point3>& points) {
    if (step.kind != Step::Kind::kErase) OutlineOf<Interval>::append(step.interval, points);
  }

  static void assign(Step& step, std::span<const Point3> points) {
    if (step.kind == Step::Kind::kInsert) OutlineOf<Interval>::assign(step.interval, points);
    if (step.kind == Step::Kind::kQuery) step.interval = {points[0][0], points[0][0]};
  }
};

/// The outlines of all records, or of an evenly spaced sample of `most` of them.
template <HasOutline Record>
Outlines outlines_of(std::span<const Record> records, std::size_t most = SIZE_MAX) {
  Outlines outlines{OutlineOf<Record>::kGlyph, OutlineOf<Record>::kDimensions};
  const std::size_t count = std::min(most, records.size());
  for (std::size_t i = 0; i < count; ++i) {
    OutlineOf<Record>::append(records[i * records.size() / count], outlines.points);
    outlines.end_outline();
  }
  return outlines;
}

/// Gives record i the points of outline i. Requires an outline for each record, with as many points as the record has.
/// A record that its file format would refuse after the change stays as it was.
template <HasOutline Record>
Buffer<Record> with_outlines(Buffer<Record> records, const Outlines& outlines) {
  for (std::size_t i = 0; i < records.size(); ++i) {
    Record moved = records[i];
    OutlineOf<Record>::assign(moved, outlines[i]);
    if constexpr (requires { RecordFormat<Record>::check; }) {
      try {
        RecordFormat<Record>::check(moved);
      } catch (const RecordError&) {
        continue;
      }
    }
    records[i] = std::move(moved);
  }
  return records;
}

/// Whether the objects, taken together, are input that the bounds of P cover. A problem with such a condition states it
/// in `admits(objects)`; `window`, for example, wants segments that do not cross. The adversary keeps to it.
template <class P>
bool is_admitted(std::span<const typename P::Object> objects) {
  if constexpr (requires { P::admits(objects); }) return P::admits(objects);
  return true;
}

}  // namespace geobound
