#include "geobound/harness/results/machine.hpp"

#include <benchmark/benchmark.h>
#include <fmt/chrono.h>
#include <sys/utsname.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "geobound/algorithms/base/simd/simd.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/runner/memory.hpp"

namespace geobound {
namespace {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trimmed(line.substr(line.find(':') + 1)));
  }
  return "unknown";
}

}  // namespace

nlohmann::json describe_machine(const std::string& command) {
  const benchmark::CPUInfo& cpu = benchmark::CPUInfo::Get();
  nlohmann::json caches = nlohmann::json::array();
  for (const auto& cache : cpu.caches) {
    caches.push_back(
        {{"type", cache.type}, {"level", cache.level}, {"size", cache.size}, {"num_sharing", cache.num_sharing}});
  }
  utsname system{};
  uname(&system);
  const BuildInfo build = build_info();
  return {{"date", fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)))},
          {"executable", "geobound"},
          {"num_cpus", cpu.num_cpus},
          {"mhz_per_cpu", static_cast<int>(cpu.cycles_per_second / 1e6)},
          {"cpu_scaling_enabled", cpu.scaling == benchmark::CPUInfo::ENABLED},
          {"caches", caches},
          {"load_avg", cpu.load_avg},
          {"cpu", processor_name()},
          {"memory_bytes", machine_memory()},
          {"os", fmt::format("{} {}", system.sysname, system.machine)},
          {"simd", simd::active_target()},
          {"compiler", build.compiler},
          {"flags", build.flags},
          {"commit", build.commit},
          {"version", build.version},
          {"command", command}};
}

std::string machine_type(const nlohmann::json& context) {
  return fmt::format("{}, {} CPUs, {}", context.value("cpu", "unknown"), context.value("num_cpus", 0),
                     context.value("simd", "unknown"));
}

std::string machine_difference(const nlohmann::json& stored, const nlohmann::json& current) {
  for (const char* key : {"cpu", "num_cpus", "simd", "compiler", "flags", "commit"}) {
    if (stored.at(key) != current.at(key))
      return fmt::format("{} {}, not {}", key, stored[key].dump(), current[key].dump());
  }
  return "";
}

}  // namespace geobound
