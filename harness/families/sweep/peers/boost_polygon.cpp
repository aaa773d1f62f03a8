/// Boost.Polygon's set of Manhattan polygons, on doubles. Its Boolean operations only compare coordinates.
#include <boost/polygon/polygon.hpp>

#include "geobound/harness/families/sweep/union_area.hpp"

namespace geobound {
namespace {

struct PolygonSetArea {
  static double area(std::span<const Box2> boxes) {
    using Rectangle = boost::polygon::rectangle_data<double>;
    boost::polygon::polygon_90_set_data<double> set;
    set.reserve(4 * boxes.size());
    for (const Box2& box : boxes) set.insert(Rectangle(box.lo[0], box.lo[1], box.hi[0], box.hi[1]));
    std::vector<Rectangle> pieces;
    set.get_rectangles(pieces);
    long double sum = 0;
    for (const Rectangle& piece : pieces) sum += boost::polygon::area(piece);
    return static_cast<double>(sum);
  }
};

}  // namespace

void add_boost_polygon(Registry& registry) {
  add_area_method<PolygonSetArea>(registry, {.name = "boost-polygon",
                                             .kind = Kind::kPeer,
                                             .summary = "Boost.Polygon polygon_90_set_data",
                                             .space = "n^2",
                                             .build = "n^2 log n",
                                             .query = ""});
}

}  // namespace geobound
