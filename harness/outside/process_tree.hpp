/// All the processes that descend from one, as /proc shows them.
#pragma once

#include <sys/types.h>

#include <cstddef>

namespace geobound {

/// The memory that the descendants of a process hold together now, or the most that one of them has ever held if that
/// is more.
std::size_t descendants_bytes(pid_t ancestor);

/// Kills every descendant of this process, and waits until they are gone.
///
/// Requires: this process is a subreaper (see prctl), so that an orphan among its descendants becomes its child.
void kill_descendants();

}  // namespace geobound
