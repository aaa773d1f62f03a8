/// One thread count for both runtimes: oneTBB builds, and OpenMP or oneTBB answers batches of queries.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "geobound/algorithms/base/parallel/function_ref.hpp"

namespace geobound {

enum class Runtime : std::uint8_t { kOpenMp, kTbb };

class Workers {
 public:
  /// `threads` may exceed the number of cores. It limits oneTBB in the whole process while this object lives.
  explicit Workers(int threads = available_cores(), Runtime runtime = Runtime::kOpenMp);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  /// Runs fork-join code, such as a constructor, on these threads. With Runtime::kTbb, that code may call it too.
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
