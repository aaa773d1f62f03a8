/// Describes the machine and the build on which a result was measured.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace geobound {

/// Facts about this build, which CMake writes into build_info.cpp.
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

/// Describes the first difference in processor or build between two contexts. Returns an empty string if there is none,
/// in which case their times may be stored together.
std::string machine_difference(const nlohmann::json& stored, const nlohmann::json& current);

}  // namespace geobound
