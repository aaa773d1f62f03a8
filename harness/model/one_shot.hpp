/// Declares a one-shot problem: one that has no queries, so that a single run of a method gives the whole answer. The
/// convex hull and the area of a union of rectangles are examples.
#pragma once

#include "geobound/harness/model/declare.hpp"

namespace geobound {

/// A struct that declares a one-shot problem. It names the type of the objects, and has kName and kSummary for the
/// command line and a kForm other than Form::kQueries. If an object is not simply a row of numbers, the struct may also
/// have static functions `read(files)`, `write(path, objects)` and `size(objects)`, which gives n.
///
/// For example:
///
///     struct Diameter {
///       using Object = Point2;
///       static constexpr const char* kName = "diameter";
///       static constexpr const char* kSummary = "the largest distance between two points (x y)";
///       static constexpr Form kForm = Form::kOneShot;
///     };
template <class P>
concept OneShotDeclaration = requires {
  typename P::Object;
  { P::kName } -> std::convertible_to<std::string>;
  { P::kSummary } -> std::convertible_to<std::string>;
  { P::kForm } -> std::convertible_to<Form>;
};

template <class P>
using ObjectsOf = std::span<const typename P::Object>;

namespace detail {

/// The Dataset of a one-shot problem: objects, and no queries.
template <OneShotDeclaration P>
class ObjectSet final : public Dataset {
 public:
  explicit ObjectSet(Buffer<typename P::Object> objects) : objects_(std::move(objects)) {}

  [[nodiscard]] std::size_t object_count() const override {
    if constexpr (requires { P::size(objects_); }) return P::size(objects_);
    return objects_.size();
  }
  [[nodiscard]] std::size_t query_count() const override { return 0; }
  [[nodiscard]] std::vector<Id> expected(std::size_t /*query*/) const override { return {}; }

  void write(const std::filesystem::path& folder) const override {
    if constexpr (requires { P::write(folder, objects_); }) {
      P::write(folder / "input.txt", objects_);
    } else {
      write_records(folder / "input.txt", objects_);
    }
  }

  [[nodiscard]] std::optional<Scene> scene(std::size_t most_objects, std::size_t /*most_queries*/) const override {
    if constexpr (HasOutline<typename P::Object>) return Scene{outlines_of<typename P::Object>(objects_, most_objects)};
    return std::nullopt;
  }

  [[nodiscard]] std::unique_ptr<Dataset> moved_to(const Scene& scene) const override {
    if constexpr (HasOutline<typename P::Object>) {
      auto moved = with_outlines(objects_, scene.objects);
      if (is_admitted<P>(moved)) return std::make_unique<ObjectSet>(std::move(moved));
    }
    return nullptr;
  }

  static ObjectsOf<P> objects_of(const Dataset& dataset) { return dynamic_cast<const ObjectSet&>(dataset).objects_; }

 private:
  Buffer<typename P::Object> objects_;
};

}  // namespace detail

/// Registers the one-shot problem P with its workloads, of which the first is the default. Throws InputError if
/// P::kName is taken.
template <OneShotDeclaration P>
void add_problem(Registry& registry, const Workloads<typename P::Object, NoQuery>& workloads) {
  using Data = detail::ObjectSet<P>;
  Problem problem{P::kName, P::kSummary, {}, {}, {}, P::kForm};
  const auto read = [](const InputFiles& files) {
    if (!files.queries.empty()) throw InputError(std::string(P::kName) + " takes no file of queries");
    if constexpr (requires { P::read(files); }) {
      return std::make_unique<Data>(P::read(files));
    } else {
      return std::make_unique<Data>(read_input_file<typename P::Object>(files));
    }
  };
  problem.read = [read](const InputFiles& files) { return Dataset::read_with_notes(files, read); };
  for (const auto& workload : workloads) {
    problem.workloads.push_back({workload.info, [generate = workload.generate](const WorkloadSpec& spec) {
                                   return std::make_unique<Data>(generate(spec).objects);
                                 }});
  }
  registry.add(std::move(problem));
}

/// Registers a method for the one-shot problem P, as two functions that are copied:
/// - solve(objects, BuildOptions, OperationCounter* ops) returns a std::unique_ptr to a Solution. `ops` is null when
///   the run is timed. `counts_operations` says whether solve adds its operations to `ops` otherwise.
/// - print(objects, PrintOptions) solves the problem and prints the answer, for `geobound solve`.
///
/// Throws InputError if P has not been added, or if it already has a method of this name.
template <OneShotDeclaration P>
void add_solver(Registry& registry, StructureInfo info, bool counts_operations, const auto& solve, const auto& print) {
  const auto objects_of = &detail::ObjectSet<P>::objects_of;
  Structure structure{std::move(info), counts_operations, {}};
  structure.build = [=](const Dataset& dataset, const BuildOptions& options, OperationCounter* ops) {
    return std::unique_ptr<Index>(solve(objects_of(dataset), options, ops));
  };
  structure.print = [=](const Dataset& dataset, const PrintOptions& options) { print(objects_of(dataset), options); };
  registry.add(P::kName, std::move(structure));
}

}  // namespace geobound
