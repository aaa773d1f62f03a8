#include "geobound/algorithms/base/parallel/parallel.hpp"

#include <gtest/gtest.h>
#include <omp.h>

#include <atomic>
#include <filesystem>
#include <numeric>
#include <thread>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/workers.hpp"

namespace geobound::tests {
namespace {

TEST(Counter, WorkAddsUpAndSpanTakesTheLongerBranch) {
  static_assert(std::is_empty_v<NoCounter>);
  OperationCounter ops;
  ops.add(1);
  fork_join(kGrain, ops, [](OperationCounter& left) { left.add(10); }, [](OperationCounter& right) { right.add(100); });
  EXPECT_EQ(ops.work(), 111);
  EXPECT_EQ(ops.span(), 101);
}

TEST(Parallel, PrefixSumsCrossBlocks) {
  NoCounter ops;
  auto values = tabulate(3 * kGrain + 5, ops, [](std::size_t i) { return i % 7; });
  Buffer<std::size_t> expected(values.size());
  std::exclusive_scan(values.begin(), values.end(), expected.begin(), std::size_t{0});
  const std::size_t total = expected.back() + values.back();
  EXPECT_EQ(prefix_sums(values, ops), total);
  EXPECT_EQ(values, expected);
}

TEST(Parallel, SelectsIdsAcrossWordsAndBlocks) {
  NoCounter ops;
  for (const std::size_t count : {0UL, 1UL, 63UL, 64UL, 65UL, kGrain, 2 * kGrain + 70}) {
    for (const Id period : {1U, 3U, 10'000U}) {
      Buffer<Id> expected;
      for (Id id = period - 1; id < count; id += period) expected.push_back(id);
      EXPECT_EQ(ids_where(count, ops, [&](Id id) { return id % period == period - 1; }), expected);
    }
  }
}

TEST(Buffer, LargeOnesAreAlignedHaveSlackAndAreAccountedFor) {
  const std::size_t before = detail::mapped_buffer_bytes();
  for (const std::size_t size : {kHugePage, kHugePage + 1, 2 * kHugePage - 1}) {
    const Buffer<char> buffer(size, 1);
    EXPECT_EQ(reinterpret_cast<std::uintptr_t>(buffer.data()) % kHugePage, 0);
    EXPECT_EQ(std::count(buffer.data(), buffer.data() + size + kReadSlack, 1), size);
    EXPECT_EQ(detail::mapped_buffer_bytes(), before + size);
  }
  EXPECT_EQ(detail::mapped_buffer_bytes(), before);
}

TEST(Workers, BothRuntimesRunEachTaskOnceAndPassOnExceptions) {
  for (const Runtime runtime : {Runtime::kOpenMp, Runtime::kTbb}) {
    Workers workers(3, runtime);
    std::vector<std::atomic<int>> runs(100);
    workers.share_out(runs.size(), [&](std::size_t i) { ++runs[i]; });
    EXPECT_EQ(std::count(runs.begin(), runs.end(), 1), 100);
    const auto failing = [](std::size_t i) {
      if (i == 50) throw LimitExceeded("on purpose");
    };
    EXPECT_THROW(workers.share_out(100, failing), LimitExceeded);
  }
}

TEST(Workers, OpenMpThreadsAreGoneOnceAConstructionRuns) {
#ifdef KMP_VERSION_MAJOR
  GTEST_SKIP() << "LLVM's OpenMP puts paused threads to sleep, where GCC's ends them";
#endif
  const auto threads = [] { return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}); };
  Workers workers(5, Runtime::kOpenMp);
  workers.share_out(5, [](std::size_t /*task*/) {});
  const auto with_openmp = threads();
  workers.run([] {});
  for (int wait = 0; wait < 500 && threads() > with_openmp - 4; ++wait)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  EXPECT_LE(threads(), with_openmp - 4);
}

TEST(Limits, BuffersAreRefusedAboveTheLimitAndRefundedWhenFreed) {
  const std::size_t before = memory_limit();
  set_memory_limit(1000);
  for (int round = 0; round < 2; ++round) {
    const Buffer<char> held(600);
    EXPECT_THROW(Buffer<char>(600), LimitExceeded);
  }
  set_memory_limit(before);
  EXPECT_THROW(checked_object_count(kMaxObjects + 1), LimitExceeded);
}

}  // namespace
}  // namespace geobound::tests
