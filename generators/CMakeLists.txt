add_library(geobound_generators STATIC intervals.cpp location.cpp random.cpp ranges.cpp windowing.cpp)
add_library(geobound::generators ALIAS geobound_generators)
target_link_libraries(geobound_generators PUBLIC geobound::algorithms Boost::headers PRIVATE geobound_warnings)
