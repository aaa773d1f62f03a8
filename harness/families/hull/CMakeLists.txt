add_family(STRUCTURES structures.cpp
  OTHERS answers.cpp checker.cpp claims.cpp containment_check.cpp illustrations.cpp peer_hulls.cpp surface_check.cpp)

add_peer(qhull LIBRARY qhull)
# The exact predicates of CGAL switch the rounding mode.
add_peer(cgal_hull LIBRARY cgal OPTIONS -frounding-math)
