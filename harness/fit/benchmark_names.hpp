/// Finds the size in the names that Google Benchmark gives its runs, such as BM_x/1024/8/threads:2.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace geobound {

struct NamedRun {
  std::string name;
  std::optional<double> complexity_n{};  // The size, if the benchmark states it.
};

struct SizedRun {
  std::string series;          // The name without its size, such as BM_x/8/threads:2.
  std::optional<double> size;  // Empty if the run has none.
};

/// The series and size of each run. `chosen` is the name of an argument, or its position from 1. If that is empty, the
/// size is complexity_n, or else the argument named n or size, or else the argument that takes the most values.
std::vector<SizedRun> find_sizes(const std::vector<NamedRun>& runs, const std::string& chosen);

}  // namespace geobound
