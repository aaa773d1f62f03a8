#include "geobound/algorithms/base/parallel/workers.hpp"

#include <omp.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <exception>
#include <stdexcept>

#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound {

struct Workers::Arena {
  explicit Arena(int threads)
      : limit(tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(threads)), tasks(threads) {}

  tbb::global_control limit;
  tbb::task_arena tasks;
};

Workers::Workers(int threads, Runtime runtime) : threads_(threads), runtime_(runtime) {
  if (threads < 1) throw std::invalid_argument("Workers needs at least one thread");
  arena_ = std::make_unique<Arena>(threads);
  omp_set_num_threads(threads);  // This also limits other libraries that use OpenMP.
}

Workers::~Workers() = default;

int Workers::available_cores() { return tbb::info::default_concurrency(); }

void Workers::run(FunctionRef<> work) {
  // Idle OpenMP threads spin, and would take cores from oneTBB, so they are paused. Idle oneTBB threads soon sleep.
  if (openmp_awake_) {
    omp_pause_resource_all(omp_pause_soft);
    openmp_awake_ = false;
  }
  arena_->tasks.execute(work);
}

void Workers::share_out(std::size_t count, FunctionRef<std::size_t> task) {
  if (runtime_ == Runtime::kTbb) {
    run([&] { detail::run_tasks(count, task); });
    return;
  }
  openmp_awake_ = true;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic) num_threads(threads_)
  for (std::size_t i = 0; i < count; ++i) {
    try {
      if (!failed.load(std::memory_order_relaxed)) task(i);
    } catch (...) {  // An exception must not leave an OpenMP region.
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace geobound
