/// The text form of a script of updates and queries: `+ lo hi` inserts an interval, `- id` deletes one, and `? x` asks
/// which intervals contain x. Ids count the insertions, from 0.
#pragma once

#include <filesystem>
#include <span>

#include "geobound/algorithms/base/geometry/script_step.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

/// Throws InputError for a malformed line, and for the deletion of an id that is not yet inserted or is already
/// deleted.
Buffer<Step> read_script(LineReader& lines);

void write_script(const std::filesystem::path& path, std::span<const Step> steps);

}  // namespace geobound
