add_family(STRUCTURES structures.cpp OTHERS claims.cpp files.cpp illustrations.cpp)

add_peer(boost_simplex LIBRARY boost)
