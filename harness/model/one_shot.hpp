/// Declares a problem that has no queries, so that one run of a method gives the whole answer.
#pragma once

#include "geobound/harness/model/declare.hpp"

namespace geobound {

/// It may also have `read(files)`, `write(path, objects)` and `size(objects)`, if its objects are no rows of numbers.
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

template <OneShotDeclaration P>
void add_problem(Registry& registry, const Workloads<typename P::Object, NoQuery>& workloads) {
  using Data = detail::ObjectSet<P>;
  Problem problem{P::kName, P::kSummary, {}, {}, {}, P::kForm};
  problem.read = [](const InputFiles& files) {
    if (!files.queries.empty()) throw InputError(std::string(P::kName) + " takes no file of queries");
    if constexpr (requires { P::read(files); }) {
      return std::make_unique<Data>(P::read(files));
    } else {
      return std::make_unique<Data>(read_optional_file<typename P::Object>(files.input, files.columns));
    }
  };
  for (const auto& workload : workloads) {
    problem.workloads.push_back({workload.info, [generate = workload.generate](const WorkloadSpec& spec) {
                                   return std::make_unique<Data>(generate(spec).objects);
                                 }});
  }
  registry.add(std::move(problem));
}

/// Registers solve(objects, options, ops), which returns a Solution, and print(objects, options).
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
