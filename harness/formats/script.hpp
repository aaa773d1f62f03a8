/// The text form of a script: lines `+ lo hi`, `- id` and `? x`.
#pragma once

#include <filesystem>
#include <span>

#include "geobound/algorithms/base/geometry/script_step.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/harness/formats/line_reader.hpp"

namespace geobound {

/// Refuses the deletion of an id that is not live.
Buffer<Step> read_script(LineReader& lines);

void write_script(const std::filesystem::path& path, std::span<const Step> steps);

}  // namespace geobound
