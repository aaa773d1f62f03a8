add_family(STRUCTURES structures.cpp OTHERS claims.cpp files.cpp)

add_peer(boost_windowing LIBRARY boost)
add_peer(sdsl_windowing LIBRARY sdsl OPTIONS ${sdsl_options})
