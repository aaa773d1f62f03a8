/// The threads of a run. Constructions always run on oneTBB, and batches of queries on either OpenMP or oneTBB. One
/// thread count governs both libraries.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "geobound/algorithms/base/parallel/function_ref.hpp"

namespace geobound {

/// The library that shares out a batch of queries.
enum class Runtime : std::uint8_t { kOpenMp, kTbb };

/// A fixed number of threads, on which to build structures and answer queries. Code that runs while no Workers object
/// exists uses oneTBB's default, which is every core.
///
/// Requires: threads >= 1.
/// Throws: std::invalid_argument if threads < 1. run() and share_out() pass on an exception from the code they run.
/// Bounds: share_out adds O(1) work for each task.
/// Thread safety: with Runtime::kOpenMp, only one thread may use it at a time.
///
/// Example:
///
///     Workers workers(2);
///     std::vector<std::size_t> squares(10);
///     workers.share_out(squares.size(), [&](std::size_t i) { squares[i] = i * i; });
///     assert(workers.threads() == 2 && squares[7] == 49);
class Workers {
 public:
  /// `threads` may exceed the number of cores. It limits oneTBB in the whole process while this object lives.
  explicit Workers(int threads = available_cores(), Runtime runtime = Runtime::kOpenMp);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  /// Runs fork-join code, such as a constructor, on these threads. With Runtime::kTbb, `work` may itself call run().
  void run(FunctionRef<> work);

  /// Runs task(0), ..., task(count - 1) on the runtime for queries, and rethrows an exception from any of them.
  void share_out(std::size_t count, FunctionRef<std::size_t> task);

  [[nodiscard]] int threads() const { return threads_; }
  [[nodiscard]] static int available_cores();

 private:
  struct Arena;

  int threads_;
  Runtime runtime_;
  bool openmp_awake_ = false;
  std::unique_ptr<Arena> arena_;
};

}  // namespace geobound
