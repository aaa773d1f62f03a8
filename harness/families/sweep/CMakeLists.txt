add_family(STRUCTURES enclosure_structures.cpp structures.cpp
  OTHERS area_answers.cpp box_oracles.cpp claims.cpp enclosure_claims.cpp pair_answers.cpp script_answers.cpp)

add_peer(boost_sweep LIBRARY boost)
add_peer(boost_polygon LIBRARY boost)
add_peer(cgal_boxes LIBRARY cgal)
add_peer(geos_union LIBRARY geos)
