/// Turns a problem's declaration into its reader, writer and oracle, and any search structure into an entry of it.
#pragma once

#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/algorithms/base/query/seed.hpp"
#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/model/record_outlines.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

template <class P>
concept DefinedByPredicate = requires(const typename P::Object& object, const typename P::Query& query) {
  { P::matches(object, query) } -> std::same_as<bool>;
};

/// For objects that are no fixed rows of numbers, and do not answer one by one.
template <class P>
concept DefinedByAnswer = requires(std::span<const typename P::Object> objects, const typename P::Query& query) {
  { P::answer(objects, query) } -> std::same_as<std::vector<Id>>;
  { P::size(objects) } -> std::same_as<std::size_t>;
  &P::read;
  &P::write;
};

/// A problem is its object type, its query type, and what defines the answer. It may also have `read(files)`, if it
/// reads more than tables of numbers, and `write_queries(path, queries)`.
template <class P>
concept ProblemDeclaration = (DefinedByPredicate<P> || DefinedByAnswer<P>) && requires {
  { P::kName } -> std::convertible_to<std::string>;
  { P::kSummary } -> std::convertible_to<std::string>;
};

template <ProblemDeclaration P>
using InstanceOf = Instance<typename P::Object, typename P::Query>;

template <class Record>
Buffer<Record> read_optional_file(const std::string& path, const std::vector<std::string>& columns) {
  if (path.empty()) return {};
  LineReader lines(path);
  return read_records<Record>(lines, columns);
}

namespace detail {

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

  [[nodiscard]] std::span<const std::int64_t> labels() const override { return instance_.labels; }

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

template <class S, class Object, class Tuning = Seed>
inline constexpr bool kCountsOperations =
    std::constructible_from<S, std::span<const Object>, OperationCounter&> ||
    std::constructible_from<S, std::span<const Object>, Tuning, OperationCounter&>;

/// Calls body(counter) with `ops`, or with a NoCounter if that is null or the code cannot count.
template <bool Counts>
void with_counter(OperationCounter* ops, const auto& body) {
  if constexpr (Counts) {
    if (ops != nullptr) return body(*ops);
  }
  NoCounter none;
  body(none);
}

/// The tuning follows the objects in the constructor, if that takes one.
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

/// The naive method for any problem: its predicate, tried on every object.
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

template <ProblemDeclaration P>
void add_problem(Registry& registry, const Workloads<typename P::Object, typename P::Query>& workloads) {
  using Data = detail::TypedDataset<P>;
  Problem problem{P::kName, P::kSummary, {}, {}, {}};
  problem.read = [](const InputFiles& files) {
    if constexpr (requires { P::read(files); }) {
      return std::make_unique<Data>(P::read(files));
    } else {
      return std::make_unique<Data>(
          InstanceOf<P>{read_optional_file<typename P::Object>(files.input, files.columns),
                        read_optional_file<typename P::Query>(files.queries, files.query_columns)});
    }
  };
  for (const auto& workload : workloads) {
    problem.workloads.push_back({workload.info, [generate = workload.generate](const WorkloadSpec& spec) {
                                   return std::make_unique<Data>(generate(spec));
                                 }});
  }
  registry.add(std::move(problem));
}

/// For a structure whose constructor takes tuning_of(options) after the objects. The options hold its settings.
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

template <ProblemDeclaration P, SearchStructure<typename P::Object, typename P::Query> S>
void add_structure(Registry& registry, StructureInfo info) {
  add_structure<P, S>(registry, std::move(info), {}, [](const BuildOptions& options) { return Seed{options.seed}; });
}

}  // namespace geobound
