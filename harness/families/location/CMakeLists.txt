add_family(STRUCTURES structures.cpp OTHERS claims.cpp files.cpp illustrations.cpp)

add_peer(boost_location LIBRARY boost)
add_peer(geos LIBRARY geos)
add_peer(geos_indexed LIBRARY geos_cpp)
# The exact predicates of CGAL switch the rounding mode.
add_peer(cgal_location LIBRARY cgal OPTIONS -frounding-math)
