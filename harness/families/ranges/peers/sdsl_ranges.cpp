/// SDSL's wavelet tree as a peer for `range`.
#include "geobound/harness/families/common/sdsl_wavelet.hpp"
#include "geobound/harness/families/ranges/problems.hpp"

namespace geobound {

void add_sdsl_ranges(Registry& registry) { sdsl_peer::add_wavelet<Range>(registry); }

}  // namespace geobound
