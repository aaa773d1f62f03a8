/// What a result was measured with.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace geobound {

/// Set by CMake.
struct BuildInfo {
  const char* version;
  const char* commit;
  const char* compiler;
  const char* flags;
  const char* scripts_folder;
};

BuildInfo build_info();

/// The "context" of results.json: Google Benchmark's keys, and the processor, compiler, flags and commit.
nlohmann::json describe_machine(const std::string& command);

/// The processor, its logical CPUs and the instruction set, as one text.
std::string machine_type(const nlohmann::json& context);

/// Empty if times from the two contexts may be mixed; otherwise the first difference.
std::string machine_difference(const nlohmann::json& stored, const nlohmann::json& current);

}  // namespace geobound
