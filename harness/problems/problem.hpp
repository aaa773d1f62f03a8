/// Problems and structures as the runner sees them, with their types erased. declare.hpp makes these from a short
/// declaration. Virtual calls are made for blocks of queries, never for single ones.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "algorithms/core/counter.hpp"
#include "algorithms/core/shape.hpp"
#include "algorithms/core/sink.hpp"
#include "generators/workload.hpp"

namespace geobound {

/// The objects and queries of one run.
class Dataset {
 public:
  virtual ~Dataset() = default;
  [[nodiscard]] virtual std::size_t object_count() const = 0;
  [[nodiscard]] virtual std::size_t query_count() const = 0;

  /// The oracle: the ids, ascending, that the problem's predicate accepts for one query.
  [[nodiscard]] virtual std::vector<Id> expected(std::size_t query) const = 0;

  /// What the input calls each id, ascending; empty if ids stand for themselves.
  [[nodiscard]] virtual std::span<const std::int64_t> labels() const { return {}; }

  /// Writes input.txt and queries.txt.
  virtual void write(const std::filesystem::path& folder) const = 0;
};

/// A built structure, bound to its dataset's queries. A null counter selects the code that counts nothing.
class Index {
 public:
  virtual ~Index() = default;
  virtual void report(std::size_t begin, std::size_t end, AnswerList& answers, OperationCounter* ops) const = 0;
  virtual void count(std::size_t begin, std::span<std::size_t> counts, OperationCounter* ops) const = 0;
  [[nodiscard]] virtual std::optional<std::size_t> bytes() const = 0;
  [[nodiscard]] virtual Shape shape() const = 0;
};

enum class Kind : std::uint8_t { kBaseline, kTextbook, kTuned, kPeer };

std::string name_of(Kind kind);

struct StructureInfo {
  std::string name;
  Kind kind;
  std::string summary;
  std::string space;
  std::string build;
  std::string query;
};

struct BuildOptions {
  std::uint64_t seed = 1;
};

struct Structure {
  StructureInfo info;
  bool counts_operations;
  std::function<std::unique_ptr<Index>(const Dataset&, const BuildOptions&, OperationCounter*)> build;
};

struct InputFiles {
  std::string input;
  std::string queries;  // May be empty.
  std::vector<std::string> columns;
  std::vector<std::string> query_columns;
  bool strict = false;  // Refuses input that is legal, but outside what the bounds assume.
};

struct Generator {
  WorkloadInfo info;
  std::function<std::unique_ptr<Dataset>(const WorkloadSpec&)> generate;
};

struct Problem {
  std::string name;
  std::string summary;
  std::function<std::unique_ptr<Dataset>(const InputFiles&)> read;
  std::vector<Generator> workloads;
  std::vector<Structure> structures;

  /// These throw InputError, with the names that do exist.
  [[nodiscard]] const Generator& workload(const std::string& wanted) const;
  [[nodiscard]] const Structure& structure(const std::string& wanted) const;

  /// The first tuned structure, or else the first of all.
  [[nodiscard]] const Structure& default_structure() const;
};

}  // namespace geobound
