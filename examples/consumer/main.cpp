#include <cachenet/cachenet.hpp>

#include <cstdio>

/// Prints the mean hops of a scenario file's best split.
int main(int argc, char** argv) try {
  if (argc != 2) throw cachenet::InputError("usage: consumer SCENARIO");
  const cachenet::Study study = cachenet::load_study(argv[1]);
  std::printf("%.6f\n", cachenet::optimize(study.scenario, study.optimize).mean_hops);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
