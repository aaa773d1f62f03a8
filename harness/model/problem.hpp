/// Problems and structures as the runner sees them: behind virtual functions, so that the runner need not know their
/// types. declare.hpp makes these classes from a short declaration. A virtual call handles a whole block of queries, so
/// its cost does not show in the times.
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
#include "geobound/harness/formats/output/id_spelling.hpp"
#include "geobound/harness/model/input_files.hpp"
#include "geobound/harness/model/scene.hpp"

namespace geobound {

/// The objects and queries of one run, read from files or generated. It does not change once it is made.
class Dataset {
 public:
  virtual ~Dataset() = default;
  [[nodiscard]] virtual std::size_t object_count() const = 0;
  [[nodiscard]] virtual std::size_t query_count() const = 0;

  /// The oracle: the right answer to one query, as ascending ids, found by brute force. Requires query < query_count().
  [[nodiscard]] virtual std::vector<Id> expected(std::size_t query) const = 0;

  /// labels()[id] is the number by which the input file names that id, such as a region's label. The labels ascend.
  /// Empty if answers are printed as plain ids.
  [[nodiscard]] virtual std::span<const std::int64_t> labels() const { return ids_in_file_; }

  /// How `solve` prints the ids of this dataset.
  [[nodiscard]] IdSpelling spelling() const { return {labels(), notes_.input.names}; }

  /// What the readers noted. A generated dataset has empty notes.
  [[nodiscard]] const InputNotes& notes() const { return notes_; }

  /// Returns read(files), a new dataset, with the notes that its readers made. Prints the warnings that they call for.
  static std::unique_ptr<Dataset> read_with_notes(InputFiles files, const auto& read) {
    InputNotes notes;
    files.notes = &notes;
    std::unique_ptr<Dataset> dataset = read(files);
    notes.report(files.label);
    dataset->ids_in_file_ = notes.ids_in_file(dataset->object_count());
    dataset->notes_ = std::move(notes);
    return dataset;
  }

  /// Writes input.txt into the folder, and queries.txt if the problem has queries.
  virtual void write(const std::filesystem::path& folder) const = 0;

  /// An evenly spaced sample of the objects and queries, as lists of points. Nothing if their types have no OutlineOf.
  [[nodiscard]] virtual std::optional<Scene> scene(std::size_t /*most_objects*/, std::size_t /*most_queries*/) const {
    return std::nullopt;
  }

  /// A copy of the dataset with the coordinates of `scene`. Requires a scene of all objects and queries, which scene()
  /// gave and the adversary has moved. Null if the problem does not admit the moved objects.
  [[nodiscard]] virtual std::unique_ptr<Dataset> moved_to(const Scene& /*scene*/) const { return nullptr; }

 private:
  InputNotes notes_;
  Buffer<std::int64_t> ids_in_file_;
};

/// A built structure, together with the queries of its dataset. The dataset must outlive it. Pass a null `ops` to run
/// the code that counts no operations, which is the code that is timed.
class Index {
 public:
  virtual ~Index() = default;
  /// Appends the answers to the queries [begin, end) to `answers`.
  virtual void report(std::size_t begin, std::size_t end, AnswerList& answers, OperationCounter* ops) const = 0;
  /// Sets counts[i] to the size of the answer to query begin + i.
  virtual void count(std::size_t begin, std::span<std::size_t> counts, OperationCounter* ops) const = 0;
  /// The memory that the structure takes, if it can tell. Otherwise the runner measures the growth of the heap.
  [[nodiscard]] virtual std::optional<std::size_t> bytes() const = 0;
  /// Named measurements for claims, such as "depth". Empty if the structure has none.
  [[nodiscard]] virtual Shape shape() const = 0;

  /// Whether the structure answers all queries in one plane sweep, so that a batch must not be split among calls.
  [[nodiscard]] virtual bool is_offline() const { return false; }
};

/// The answer to a one-shot problem, which has no queries. It is an Index so that the runner can treat solving as a
/// build; report and count do nothing. A method's answer derives from this class and implements check.
class Solution : public Index {
 public:
  struct Check {
    std::size_t checked;  // How many objects were checked, or for a script how many queries.
    std::string fault;    // What is wrong with the answer; empty if it is right.
  };

  /// Compares the answer with an oracle that shares no code with the methods. An oracle that works by brute force
  /// checks a sample, with a budget of about `oracle_tests` tests of an object against a query.
  [[nodiscard]] virtual Check check(double oracle_tests, Workers& workers) const = 0;
  /// The output size k, where the problem has one.
  [[nodiscard]] virtual std::optional<double> output_size() const { return std::nullopt; }

  void report(std::size_t /*begin*/, std::size_t /*end*/, AnswerList& /*answers*/,
              OperationCounter* /*ops*/) const final {}
  void count(std::size_t /*begin*/, std::span<std::size_t> /*counts*/, OperationCounter* /*ops*/) const final {}
  [[nodiscard]] std::optional<std::size_t> bytes() const override { return std::nullopt; }
  [[nodiscard]] Shape shape() const override { return {}; }
};

/// The role of a structure in a comparison.
enum class Kind : std::uint8_t {
  kBaseline,  // The naive method, such as a scan.
  kTextbook,  // A published algorithm, written so that it can be recognised.
  kTuned,     // As fast as we can make it. The first tuned structure is the problem's default.
  kPeer       // Somebody else's library.
};

std::string name_of(Kind kind);

/// How a structure is named and described, and the bounds that it declares. `geobound list` prints all of this.
///
/// A bound is text without the O(), such as "n log^2 n", "sqrt n + k" or "n^(1/2+e), expected": k is the output size, e
/// stands for ε, and a remark may follow a comma. Programs read the bounds too: a claim for kAsDeclared (see
/// parse_growth), and the adversary and the estimate of running times (see evaluate_bound).
struct StructureInfo {
  /// What `--structure` calls it. It must be unique within the problem, and have no colon, which starts a setting.
  std::string name;
  /// Baseline, textbook, tuned or peer.
  Kind kind;
  /// A few words on how it works.
  std::string summary;
  /// The bound on its memory.
  std::string space;
  /// The bound on its construction. For a one-shot problem it bounds the whole run, and for a script all updates.
  std::string build;
  /// The bound on one query. Empty for a one-shot problem, except that a script gives the cost of one of its queries.
  std::string query;
};

/// What a method does with the answer to a one-shot problem.
enum class Output : std::uint8_t {
  kKept,     // It is stored, so that it can be checked.
  kCounted,  // Only its size is found.
  kDropped   // It is produced and thrown away, which saves memory. It cannot be checked.
};

/// What the runner tells a structure when it builds it.
struct BuildOptions {
  std::uint64_t seed = 1;  // For the random choices of a randomised structure.
  Output output = Output::kKept;
  std::map<std::string, double> settings{};  // Only those that the user chose, by name.

  /// Overwrites `value` if the user chose this setting, and otherwise leaves the default in it.
  template <class T>
  void read(const std::string& setting, T& value) const {
    if (settings.contains(setting)) value = static_cast<T>(settings.at(setting));
  }
};

/// A whole number that tunes a structure. It is chosen after the structure's name, as in `partition-tree:r=256`.
struct Setting {
  std::string name;
  std::string summary;
  std::size_t least;  // The smallest value that is allowed,
  std::size_t most;   // and the largest.
};

/// What `geobound solve` asks of a method for a one-shot problem.
struct PrintOptions {
  std::uint64_t seed = 1;
  bool count = false;     // Prints only the size of the answer.
  std::string mesh{};     // For Form::kSolid: a file to save the solid in.
  bool measures = false;  // For Form::kSolid: prints the volume and area instead of the facets.
  IdSpelling spelling{};  // How to print an id.
};

/// A registered structure or method, with its type erased. add_structure and add_solver fill it in.
struct Structure {
  StructureInfo info;
  bool counts_operations;  // If false, as for peers, it has times but no counts, and no adversary.
  /// Builds the structure on a dataset of its own problem. The counter may be null.
  std::function<std::unique_ptr<Index>(const Dataset&, const BuildOptions&, OperationCounter*)> build;
  /// For a one-shot problem only: solves it, and prints the answer.
  std::function<void(const Dataset&, const PrintOptions&)> print{};
  bool offline = false;  // What Index::is_offline() will say, known before anything is built.
  std::vector<Setting> settings{};
};

/// A workload with its types erased.
struct Generator {
  WorkloadInfo info;
  std::function<std::unique_ptr<Dataset>(const WorkloadSpec&)> generate;
};

/// What sort of answer a problem has.
enum class Form : std::uint8_t {
  kQueries,           // A structure is built, and then answers queries.
  kOneShot,           // There are no queries: one run gives the whole answer, as a Solution.
  kCountableOneShot,  // One-shot, and the answer is a list whose length can be asked for instead.
  kSolid              // One-shot, and the answer is a solid that can be saved as a mesh and measured.
};

/// A registered problem: how to read or generate its input, and the structures that solve it. add_problem makes one.
struct Problem {
  std::string name;
  std::string summary;
  std::function<std::unique_ptr<Dataset>(const InputFiles&)> read;
  std::vector<Generator> workloads;
  std::vector<Structure> structures;
  Form form = Form::kQueries;

  [[nodiscard]] bool is_one_shot() const { return form != Form::kQueries; }

  /// These two look up a name. If it is unknown, they throw an InputError that lists the known ones. structure()
  /// ignores any settings after the name.
  [[nodiscard]] const Generator& workload(const std::string& wanted) const;
  [[nodiscard]] const Structure& structure(const std::string& wanted) const;

  /// Looks up a name such as "partition-tree:r=256:leaf=8", and returns a copy of the structure that builds with those
  /// settings. Throws InputError if the structure or a setting is unknown, or a value is out of range.
  [[nodiscard]] Structure configured(const std::string& wanted) const;

  /// The first tuned structure, or else the first of all. Requires at least one structure.
  [[nodiscard]] const Structure& default_structure() const;
};

}  // namespace geobound
