/// pictures.json: small samples of a campaign's inputs, and of what its structures build, for the report to draw.
#pragma once

#include <filesystem>

#include "geobound/harness/model/campaign.hpp"

namespace geobound {

void write_pictures(const Registry& registry, const Campaign& campaign, const std::filesystem::path& folder);

}  // namespace geobound
