/// How to add a problem with queries, and structures for it. A problem is a short struct (see ProblemDeclaration), from
/// which add_problem derives the file reader, the file writer and the oracle that answers are checked against.
/// add_structure then registers any class that satisfies SearchStructure. For problems without queries, see
/// one_shot.hpp.
#pragma once

#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/algorithms/base/query/seed.hpp"
#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/model/record_outlines.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// The usual way to define the answer to a query: it is all objects for which P::matches(object, query) is true.
template <class P>
concept DefinedByPredicate = requires(const typename P::Object& object, const typename P::Query& query) {
  { P::matches(object, query) } -> std::same_as<bool>;
};

/// The other way, for problems in which an object cannot be tested alone. In `locate`, for example, several rings make
/// up one region. P::answer gives the ids of the answer in ascending order, and P::size gives n. The problem also reads
/// and writes its own files.
template <class P>
concept DefinedByAnswer = requires(std::span<const typename P::Object> objects, const typename P::Query& query) {
  { P::answer(objects, query) } -> std::same_as<std::vector<Id>>;
  { P::size(objects) } -> std::same_as<std::size_t>;
  &P::read;
  &P::write;
};

/// A struct that declares a problem: its object type, its query type, what defines the answer, and kName and kSummary
/// for the command line. Three static functions are optional: `read(files)`, if the files are more than tables of
/// numbers; `write_queries(path, queries)` likewise; and `admits(objects)`, which is described in record_outlines.hpp.
/// If some files hold more than the two types can express, `read_dataset(files)` takes the place of `read`, and may
/// return a CoveredDataset.
///
/// For example:
///
///     struct Dominance {
///       using Object = Point2;
///       using Query = Point2;
///       static constexpr const char* kName = "dominance";
///       static constexpr const char* kSummary = "the points (x y) below and left of a point (x y)";
///       static bool matches(const Point2& p, const Point2& q) { return p[0] <= q[0] && p[1] <= q[1]; }
///     };
template <class P>
concept ProblemDeclaration = (DefinedByPredicate<P> || DefinedByAnswer<P>) && requires {
  { P::kName } -> std::convertible_to<std::string>;
  { P::kSummary } -> std::convertible_to<std::string>;
};

template <ProblemDeclaration P>
using InstanceOf = Instance<typename P::Object, typename P::Query>;

/// Reads a table of numbers, one record to a line. An empty path gives no records. Throws InputError if the file cannot
/// be read, or a line is not a legal record.
template <class Record>
Buffer<Record> read_optional_file(const std::string& path, const std::vector<std::string>& columns,
                                  const ReadOptions& options = {}) {
  Buffer<Record> records;
  if (!path.empty()) read_into(sink_into(records), path, columns, options);
  return records;
}

/// These two read a problem's objects and its queries in the usual way, as the user's options say.
template <class Record>
Buffer<Record> read_input_file(const InputFiles& files) {
  return read_optional_file<Record>(files.input, files.columns, files.input_options());
}

template <class Record>
Buffer<Record> read_query_file(const InputFiles& files) {
  return read_optional_file<Record>(files.queries, files.query_columns, files.query_options());
}

namespace detail {

/// The Dataset of the problem P: it holds the objects and queries with their real types.
template <ProblemDeclaration P>
class TypedDataset final : public Dataset {
 public:
  explicit TypedDataset(InstanceOf<P> instance) : instance_(std::move(instance)) {}

  [[nodiscard]] std::size_t object_count() const override {
    if constexpr (DefinedByAnswer<P>) return P::size(instance_.objects);
    return instance_.objects.size();
  }
  [[nodiscard]] std::size_t query_count() const override { return instance_.queries.size(); }

  [[nodiscard]] std::vector<Id> expected(std::size_t query) const override {
    if constexpr (DefinedByAnswer<P>) {
      return P::answer(instance_.objects, instance_.queries[query]);
    } else {
      std::vector<Id> ids;
      for (std::size_t id = 0; id < instance_.objects.size(); ++id) {
        if (P::matches(instance_.objects[id], instance_.queries[query])) ids.push_back(static_cast<Id>(id));
      }
      return ids;
    }
  }

  [[nodiscard]] std::span<const std::int64_t> labels() const override {
    return instance_.labels.empty() ? Dataset::labels() : instance_.labels;
  }

  void write(const std::filesystem::path& folder) const override {
    if constexpr (DefinedByAnswer<P>) {
      P::write(folder / "input.txt", instance_);
    } else {
      write_records(folder / "input.txt", instance_.objects);
    }
    if constexpr (requires { P::write_queries; }) {
      P::write_queries(folder / "queries.txt", instance_.queries);
    } else {
      write_records(folder / "queries.txt", instance_.queries);
    }
  }

  [[nodiscard]] std::optional<Scene> scene(std::size_t most_objects, std::size_t most_queries) const override {
    if constexpr (kHasOutlines) {
      return Scene{outlines_of<typename P::Object>(instance_.objects, most_objects),
                   outlines_of<typename P::Query>(instance_.queries, most_queries)};
    }
    return std::nullopt;
  }

  [[nodiscard]] std::unique_ptr<Dataset> moved_to(const Scene& scene) const override {
    if constexpr (kHasOutlines) {
      InstanceOf<P> moved{with_outlines(instance_.objects, scene.objects),
                          with_outlines(instance_.queries, scene.queries), instance_.labels};
      if (is_admitted<P>(moved.objects)) return std::make_unique<TypedDataset>(std::move(moved));
    }
    return nullptr;
  }

  [[nodiscard]] const InstanceOf<P>& instance() const { return instance_; }

 private:
  static constexpr bool kHasOutlines = HasOutline<typename P::Object> && HasOutline<typename P::Query>;

  InstanceOf<P> instance_;
};

/// A structure is taken to count operations if its constructor accepts a counter as its last argument.
template <class S, class Object, class Tuning = Seed>
inline constexpr bool kCountsOperations =
    std::constructible_from<S, std::span<const Object>, OperationCounter&> ||
    std::constructible_from<S, std::span<const Object>, Tuning, OperationCounter&>;

/// Calls body(*ops). If `ops` is null or Counts is false, calls body with a NoCounter, which compiles to nothing.
template <bool Counts>
void with_counter(OperationCounter* ops, const auto& body) {
  if constexpr (Counts) {
    if (ops != nullptr) return body(*ops);
  }
  NoCounter none;
  body(none);
}

/// Wraps the structure S as an Index. `tuning` is a seed or a struct of options; S receives it after the objects, if S
/// has such a constructor. The instance must outlive the index, which refers to its queries.
template <ProblemDeclaration P, class S, class Tuning = Seed>
class TypedIndex final : public Index {
 public:
  using Objects = std::span<const typename P::Object>;

  TypedIndex(const InstanceOf<P>& instance, const Tuning& tuning, OperationCounter* ops)
      : structure_(construct(instance.objects, tuning, ops)), queries_(instance.queries) {}

  void report(std::size_t begin, std::size_t end, AnswerList& answers, OperationCounter* ops) const override {
    with_counter<kCounts>(
        ops, [&](auto& counter) { report_each(structure_, queries_.subspan(begin, end - begin), answers, counter); });
  }

  void count(std::size_t begin, std::span<std::size_t> counts, OperationCounter* ops) const override {
    with_counter<kCounts>(
        ops, [&](auto& counter) { count_each(structure_, queries_.subspan(begin, counts.size()), counts, counter); });
  }

  [[nodiscard]] std::optional<std::size_t> bytes() const override {
    if constexpr (requires { structure_.bytes(); }) return structure_.bytes();
    return std::nullopt;
  }

  [[nodiscard]] Shape shape() const override {
    if constexpr (requires { structure_.shape(); }) return structure_.shape();
    return {};
  }

  [[nodiscard]] bool is_offline() const override { return OfflineStructure<S>; }

 private:
  static constexpr bool kCounts = kCountsOperations<S, typename P::Object, Tuning>;

  static S construct(Objects objects, const Tuning& tuning, OperationCounter* ops) {
    const auto from = [&](const auto&... arguments) {
      if constexpr (kCounts) {
        if (ops != nullptr) return S(arguments..., *ops);
      }
      return S(arguments...);
    };
    if constexpr (std::constructible_from<S, Objects, Tuning>) {
      return from(objects, tuning);
    } else {
      return from(objects);
    }
  }

  S structure_;
  std::span<const typename P::Query> queries_;
};

}  // namespace detail

/// The naive method for any problem that is defined by a predicate: it tries P::matches on every object. Register it as
/// the baseline of a new problem. It keeps its own copy of the objects.
///
/// Throws: LimitExceeded if the memory limit is reached.
/// Bounds: space O(n), build O(n), query O(n).
template <ProblemDeclaration P>
class PredicateScan {
 public:
  template <Counter C = NoCounter>
  explicit PredicateScan(std::span<const typename P::Object> objects, C&& ops = {})
      : objects_(tabulate(objects.size(), ops, [&](std::size_t i) { return objects[i]; })) {}

  template <Counter C = NoCounter>
  void report(const typename P::Query& query, IdSink auto&& sink, C&& ops = {}) const {
    for (Id id = 0; id < objects_.size(); ++id) {
      if (P::matches(objects_[id], query)) sink(id);
    }
    ops.add(objects_.size());
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(objects_); }

 private:
  Buffer<typename P::Object> objects_;
};

/// Registers the problem P with its workloads, of which the first is the default. Throws InputError if P::kName is
/// taken.
template <ProblemDeclaration P>
void add_problem(Registry& registry, const Workloads<typename P::Object, typename P::Query>& workloads) {
  using Data = detail::TypedDataset<P>;
  Problem problem{P::kName, P::kSummary, {}, {}, {}};
  const auto read = [](const InputFiles& files) -> std::unique_ptr<Dataset> {
    if constexpr (requires { P::read_dataset(files); }) {
      return P::read_dataset(files);
    } else if constexpr (requires { P::read(files); }) {
      return std::make_unique<Data>(P::read(files));
    } else {
      return std::make_unique<Data>(
          InstanceOf<P>{read_input_file<typename P::Object>(files), read_query_file<typename P::Query>(files)});
    }
  };
  problem.read = [read](const InputFiles& files) { return Dataset::read_with_notes(files, read); };
  for (const auto& workload : workloads) {
    problem.workloads.push_back({workload.info, [generate = workload.generate](const WorkloadSpec& spec) {
                                   return std::make_unique<Data>(generate(spec));
                                 }});
  }
  registry.add(std::move(problem));
}

/// Registers a structure that has settings, such as the r of `partition-tree:r=256`. For each build, tuning_of turns
/// the BuildOptions into the value that the constructor of S takes after the objects. Throws as the overload below
/// does.
///
/// For example:
///
///     add_structure<Range, MyGrid>(registry, info, {{"side", "cells along each axis (64)", 1, 4096}},
///                                  [](const BuildOptions& chosen) {
///                                    MyGridOptions options;
///                                    chosen.read("side", options.side);
///                                    return options;
///                                  });
template <ProblemDeclaration P, SearchStructure<typename P::Object, typename P::Query> S>
void add_structure(Registry& registry, StructureInfo info, std::vector<Setting> settings, const auto& tuning_of) {
  using Tuning = decltype(tuning_of(BuildOptions{}));
  const auto build = [=](const Dataset& dataset, const BuildOptions& options, OperationCounter* ops) {
    return std::make_unique<detail::TypedIndex<P, S, Tuning>>(
        dynamic_cast<const detail::TypedDataset<P>&>(dataset).instance(), tuning_of(options), ops);
  };
  constexpr bool kCounts = detail::kCountsOperations<S, typename P::Object, Tuning>;
  registry.add(P::kName, {std::move(info), kCounts, build, {}, OfflineStructure<S>, std::move(settings)});
}

/// Registers the structure S for the problem P. If the constructor of S takes a Seed after the objects, it gets the
/// seed of the run. Throws InputError if P has not been added, or if it already has a structure of this name.
///
/// For example:
///
///     add_structure<Dominance, PredicateScan<Dominance>>(
///         registry, {.name = "scan", .kind = Kind::kBaseline, .summary = "tests every point",
///                    .space = "n", .build = "n", .query = "n"});
template <ProblemDeclaration P, SearchStructure<typename P::Object, typename P::Query> S>
void add_structure(Registry& registry, StructureInfo info) {
  add_structure<P, S>(registry, std::move(info), {}, [](const BuildOptions& options) { return Seed{options.seed}; });
}

}  // namespace geobound
