/// SDSL's wavelet tree as a peer for `three-sided`.
#include "geobound/harness/families/common/sdsl_wavelet.hpp"
#include "geobound/harness/families/windowing/problems.hpp"

namespace geobound {

void add_sdsl_windowing(Registry& registry) { sdsl_peer::add_wavelet<ThreeSidedSearch>(registry); }

}  // namespace geobound
