find_package(benchmark REQUIRED)
find_package(CLI11 REQUIRED)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)

foreach(suite quick full headline races scaling gate gate-times)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS suites/${suite}.toml)
  file(READ suites/${suite}.toml text)
  string(APPEND SUITE_ENTRIES "      {\"${suite}\", R\"toml(${text})toml\"},\n")
endforeach()
configure_file(suites/builtin_suites.cpp.in builtin_suites.cpp @ONLY)

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(STRIP "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} -ffp-contract=off" flags)
add_custom_target(geobound_build_info
  COMMAND "${CMAKE_COMMAND}" "-DSOURCE_DIR=${PROJECT_SOURCE_DIR}" "-DVERSION=${PROJECT_VERSION}" "-DFLAGS=${flags}"
          "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
          "-DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp" -P "${PROJECT_SOURCE_DIR}/cmake/WriteBuildInfo.cmake"
  BYPRODUCTS build_info.cpp VERBATIM)

# The framework, which knows no family. Most of its compile time goes into library headers, so each group of files
# is compiled as one.
add_library(geobound_harness STATIC cli/command_line.cpp
  "${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp" "${CMAKE_CURRENT_BINARY_DIR}/builtin_suites.cpp")
set_target_properties(geobound_harness PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
function(add_harness_group group)
  target_sources(geobound_harness PRIVATE ${ARGN})
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${group})
endfunction()
add_harness_group(claims judge/experiment.cpp judge/growth_rule.cpp judge/inequalities.cpp judge/judge.cpp
  judge/statistics.cpp model/claim.cpp model/default_claim.cpp model/growth.cpp)
add_harness_group(claims judge/best_form.cpp judge/form_evidence.cpp)
add_harness_group(claims adversary/moves.cpp adversary/objective.cpp adversary/search.cpp adversary/warps.cpp
  model/formula.cpp)
add_harness_group(claims gate/check.cpp gate/interleaved.cpp gate/output.cpp gate/significance.cpp
  gate/snapshot_checks.cpp)
add_harness_group(commands cli/adversary.cpp cli/compare.cpp cli/dry_run.cpp)
add_harness_group(commands cli/answer_printer.cpp cli/generate.cpp cli/solve.cpp model/input_files.cpp
  model/registry.cpp results/ranking.cpp results/report_launcher.cpp suites/declared_claim.cpp suites/suite.cpp)
add_harness_group(json judge/ledger_output.cpp cli/list.cpp
  results/machine.cpp results/pictures.cpp results/result_folder.cpp runner/case_json.cpp runner/isolation.cpp
  runner/timing.cpp)
add_harness_group(json cli/run.cpp gate/instructions.cpp gate/snapshot.cpp suites/shards.cpp results/stored_run.cpp)
add_harness_group(fit cli/fit.cpp fit/assessment.cpp fit/assessment_output.cpp fit/benchmark_names.cpp
  fit/benchmark_series.cpp fit/folder_series.cpp fit/points.cpp fit/series.cpp fit/table_header.cpp
  fit/table_series.cpp)
add_harness_group(runner runner/bench_plan.cpp model/campaign.cpp model/case.cpp results/run_campaign.cpp
  runner/checker.cpp runner/checksum.cpp
  runner/estimate.cpp runner/measure.cpp runner/measure_solve.cpp runner/memory.cpp runner/process.cpp
  runner/progress.cpp runner/query_tally.cpp runner/seeds.cpp runner/settings.cpp runner/shard.cpp)
add_harness_group(runner outside/declaration.cpp outside/dialogue.cpp outside/kept_process.cpp
  outside/measure_program.cpp outside/process_tree.cpp outside/program_answers.cpp)
include(formats/Formats.cmake)
# No structure lives here, and -O3 would only cost compile time.
target_compile_options(geobound_harness PRIVATE "$<$<CONFIG:Release>:-O1>")
# Valgrind has no long double, and Boost.Math would overflow in it as the program starts.
target_compile_definitions(geobound_harness PRIVATE BOOST_MATH_PROMOTE_DOUBLE_POLICY=false)
add_library(geobound::harness ALIAS geobound_harness)
add_dependencies(geobound_harness geobound_build_info)
target_link_libraries(geobound_harness
  PUBLIC geobound::generators
  PRIVATE benchmark::benchmark CLI11::CLI11 FastFloat::fast_float fmt::fmt nlohmann_json::nlohmann_json
          tomlplusplus::tomlplusplus ZLIB::ZLIB geobound_warnings)

add_subdirectory(families)

add_executable(geobound cli/main.cpp)
target_link_libraries(geobound PRIVATE geobound::registry geobound_warnings)
set_target_properties(geobound PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

if(GEOBOUND_TESTS AND GEOBOUND_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  include("${PROJECT_SOURCE_DIR}/cmake/Fuzzer.cmake")
endif()
