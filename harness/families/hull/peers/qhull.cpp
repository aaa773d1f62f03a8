/// Qhull's reentrant library (Barber, Dobkin and Huhdanpaa). It works in floating point, and merges facets that it
/// cannot tell apart.
#include "geobound/harness/families/hull/problems.hpp"

// Qhull's headers come after ours, because they define macros with common names.
#include <libqhull_r/libqhull_r.h>
extern "C" {
#include <libqhull_r/poly_r.h>
}

namespace geobound {
namespace {

/// The options Q5 and Q8 skip work that only serves Qhull's estimate of its rounding error, and Pp its warnings. Q7
/// goes depth first, which suits the cache when hulls are large. Q0 turns merging off: that is quicker, but gives up on
/// some nearly coplanar points.
template <bool Merges>
class Qhull {
 public:
  explicit Qhull(std::span<const Point3> points) {
    qh_zero(&state_, stderr);
    std::string options = Merges ? "qhull Q5 Q7 Q8 Pp" : "qhull Q0 Q5 Q8 Pp";
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-const-cast): with these options Qhull only reads the points.
    auto* coordinates = const_cast<double*>(points.front().data());
    failed_ =
        qh_new_qhull(&state_, 3, static_cast<int>(points.size()), coordinates, 0, options.data(), nullptr, stderr) != 0;
  }
  Qhull(const Qhull&) = delete;
  Qhull& operator=(const Qhull&) = delete;

  ~Qhull() {
    int pieces_left = 0;
    int bytes_left = 0;
    qh_freeqhull(&state_, 0);
    qh_memfreeshort(&state_, &pieces_left, &bytes_left);
  }

  Hull facets() {
    Hull hull{.dimension = 3};
    for (facetT* facet = state_.facet_list; !failed_ && facet->next != nullptr; facet = facet->next) {
      setT* ring = qh_facet3vertex(&state_, facet);
      for (int i = qh_setsize(&state_, ring); i-- > 0;) {
        hull.corners.push_back(static_cast<Id>(qh_pointid(&state_, SETelemt_(ring, i, vertexT)->point)));
      }
      qh_settempfree(&state_, &ring);
      hull.end_facet();
    }
    return hull;
  }

 private:
  qhT state_{};
  bool failed_ = false;
};

}  // namespace

void add_qhull(Registry& registry) {
  add_hull_peer<Qhull<true>>(registry, {.name = "qhull",
                                        .kind = Kind::kPeer,
                                        .summary = "Qhull, reentrant; it rounds",
                                        .space = "n",
                                        .build = "n log n, typically",
                                        .query = ""});
  add_hull_peer<Qhull<false>>(registry, {.name = "qhull-no-merge",
                                         .kind = Kind::kPeer,
                                         .summary = "the same without merging facets",
                                         .space = "n",
                                         .build = "n log n, typically",
                                         .query = ""});
}

}  // namespace geobound
