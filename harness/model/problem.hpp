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

#include "geobound/algorithms/base/parallel/workers.hpp"
#include "geobound/algorithms/base/query/counter.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/generators/workload.hpp"
#include "geobound/harness/model/scene.hpp"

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

  /// Writes input.txt, and queries.txt if the problem has queries.
  virtual void write(const std::filesystem::path& folder) const = 0;

  /// The outlines of at most so many records, if their types have any.
  [[nodiscard]] virtual std::optional<Scene> scene(std::size_t /*most_objects*/, std::size_t /*most_queries*/) const {
    return std::nullopt;
  }

  /// A copy whose points are those of its whole scene after a move. Null if the problem does not admit it.
  [[nodiscard]] virtual std::unique_ptr<Dataset> moved_to(const Scene& /*scene*/) const { return nullptr; }
};

/// A built structure, bound to its dataset's queries. A null counter selects the code that counts nothing.
class Index {
 public:
  virtual ~Index() = default;
  virtual void report(std::size_t begin, std::size_t end, AnswerList& answers, OperationCounter* ops) const = 0;
  virtual void count(std::size_t begin, std::span<std::size_t> counts, OperationCounter* ops) const = 0;
  [[nodiscard]] virtual std::optional<std::size_t> bytes() const = 0;
  [[nodiscard]] virtual Shape shape() const = 0;

  /// Whether it sweeps over its queries, and so needs a batch in one piece.
  [[nodiscard]] virtual bool is_offline() const { return false; }
};

/// What a method for a one-shot problem builds: the answer itself. There are no queries to ask it.
class Solution : public Index {
 public:
  struct Check {
    std::size_t checked;  // Objects, or the queries of a script.
    std::string fault;    // Empty if the answer is right.
  };

  /// Holds the answer against an oracle that shares no code with the methods.
  [[nodiscard]] virtual Check check(double oracle_tests, Workers& workers) const = 0;
  [[nodiscard]] virtual std::optional<double> output_size() const { return std::nullopt; }

  void report(std::size_t /*begin*/, std::size_t /*end*/, AnswerList& /*answers*/,
              OperationCounter* /*ops*/) const final {}
  void count(std::size_t /*begin*/, std::span<std::size_t> /*counts*/, OperationCounter* /*ops*/) const final {}
  [[nodiscard]] std::optional<std::size_t> bytes() const override { return std::nullopt; }
  [[nodiscard]] Shape shape() const override { return {}; }
};

enum class Kind : std::uint8_t { kBaseline, kTextbook, kTuned, kPeer };

std::string name_of(Kind kind);

struct StructureInfo {
  std::string name;
  Kind kind;
  std::string summary;
  std::string space;
  std::string build;  // For a one-shot problem, the whole run; for a script, its updates.
  std::string query;
};

/// What becomes of the answer to a one-shot problem. One that is dropped cannot be checked.
enum class Output : std::uint8_t { kKept, kCounted, kDropped };

struct BuildOptions {
  std::uint64_t seed = 1;
  Output output = Output::kKept;
  std::map<std::string, double> settings{};  // Those that were chosen.

  template <class T>
  void read(const std::string& setting, T& value) const {
    if (settings.contains(setting)) value = static_cast<T>(settings.at(setting));
  }
};

/// A whole number that tunes a structure. It is chosen after the structure's name, as in `partition-tree:r=256`.
struct Setting {
  std::string name;
  std::string summary;
  std::size_t least;
  std::size_t most;
};

struct PrintOptions {
  std::uint64_t seed = 1;
  bool count = false;
  std::string mesh{};     // A file to save a solid in.
  bool measures = false;  // Prints its volume and area instead of its facets.
};

struct Structure {
  StructureInfo info;
  bool counts_operations;
  std::function<std::unique_ptr<Index>(const Dataset&, const BuildOptions&, OperationCounter*)> build;
  /// Solves a one-shot problem, and prints the answer as it comes.
  std::function<void(const Dataset&, const PrintOptions&)> print{};
  bool offline = false;  // As Index::is_offline(), before anything is built.
  std::vector<Setting> settings{};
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

/// A one-shot problem has no queries, and its structures build a Solution. A solid can be saved and measured.
enum class Form : std::uint8_t { kQueries, kOneShot, kCountableOneShot, kSolid };

struct Problem {
  std::string name;
  std::string summary;
  std::function<std::unique_ptr<Dataset>(const InputFiles&)> read;
  std::vector<Generator> workloads;
  std::vector<Structure> structures;
  Form form = Form::kQueries;

  [[nodiscard]] bool is_one_shot() const { return form != Form::kQueries; }

  /// These throw InputError, with the names that do exist.
  [[nodiscard]] const Generator& workload(const std::string& wanted) const;
  [[nodiscard]] const Structure& structure(const std::string& wanted) const;

  /// The structure with the settings that follow its name, if any do.
  [[nodiscard]] Structure configured(const std::string& wanted) const;

  /// The first tuned structure, or else the first of all.
  [[nodiscard]] const Structure& default_structure() const;
};

}  // namespace geobound
