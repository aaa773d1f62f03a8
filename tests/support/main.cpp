/// The main() of the C++ tests.
#include <gtest/gtest.h>

#include <cstdlib>

int main(int argc, char** argv) {
  setenv("RC_PARAMS", "seed=1", 0);  // RapidCheck would otherwise draw a new seed for each run.
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
