add_family(STRUCTURES structures.cpp OTHERS claims.cpp files.cpp illustrations.cpp region_queries.cpp)

add_peer(boost_simplex LIBRARY boost)
