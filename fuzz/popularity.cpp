// Any bytes give an InputError, or a table that Popularity accepts.

#include <cachenet/error.hpp>
#include <cachenet/popularity_file.hpp>

#include "fuzz/memory_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cachenet;
  PopularityFile file;
  try {
    file = read_popularity(memory_file(data, size), {.use_sizes = size % 4 == 0, .keep_names = true});
  } catch (const InputError&) {
    return 0;
  }
  Popularity::from_table(std::move(file.table));
  return 0;
}
