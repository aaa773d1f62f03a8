add_family(STRUCTURES structures.cpp OTHERS claims.cpp)

add_peer(boost_ranges LIBRARY boost)
add_peer(std_set LIBRARY std)
add_peer(absl_btree LIBRARY absl)
add_peer(nanoflann LIBRARY nanoflann)
add_peer(sdsl_ranges LIBRARY sdsl OPTIONS ${sdsl_options})
add_peer(cgal_range_tree LIBRARY cgal)
add_peer(cgal_kd_tree LIBRARY cgal)
