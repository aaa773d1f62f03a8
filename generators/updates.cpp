#include "geobound/generators/updates.hpp"

#include "geobound/generators/intervals.hpp"
#include "geobound/generators/random.hpp"

namespace geobound {
namespace {

Buffer<Step> interleaved(const Instance<Interval, double>& instance, std::uint64_t seed) {
  Random random(seed, Stream::kLayout, 2);
  Buffer<Step> steps;
  steps.reserve(3 * instance.objects.size());
  Buffer<Id> live;
  for (Id id = 0; id < instance.objects.size(); ++id) {
    steps.push_back({Step::Kind::kInsert, id, instance.objects[id]});
    steps.push_back({Step::Kind::kQuery, 0, {instance.queries[id], instance.queries[id]}});
    live.push_back(id);
    if (id % 2 == 0) continue;
    std::swap(live[random.below(live.size())], live.back());
    steps.push_back({Step::Kind::kErase, live.back(), {}});
    live.pop_back();
  }
  return steps;
}

}  // namespace

Workloads<Step, NoQuery> dynamic_stab_workloads() {
  // The number of live intervals grows from 0 to n/2, so it is n/4 on average. To make up for that, k is scaled up.
  constexpr double kLiveShare = 0.25;
  Workloads<Step, NoQuery> workloads;
  for (const Workload<Interval, double>& fixed : stab_workloads()) {
    WorkloadInfo info = fixed.info;
    info.summary = "the intervals and points of stab/" + info.name + ", with random deletions";
    workloads.push_back({info, [generate = fixed.generate](const WorkloadSpec& spec) {
                           const auto instance = generate({spec.n, spec.n, spec.k / kLiveShare, spec.seed});
                           return Instance<Step, NoQuery>{interleaved(instance, spec.seed), {}};
                         }});
  }
  return workloads;
}

}  // namespace geobound
