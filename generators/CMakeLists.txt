add_library(geobound_generators STATIC
  boxes.cpp clouds.cpp intervals.cpp location.cpp random.cpp ranges.cpp simplex.cpp updates.cpp windowing.cpp)
add_library(geobound::generators ALIAS geobound_generators)
target_link_libraries(geobound_generators PUBLIC geobound::algorithms Boost::headers PRIVATE geobound_warnings)
