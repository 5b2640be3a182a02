#include "libmodel/models/tape/arena.hpp"

#include "libmodel/values/checks.hpp"

#include <algorithm>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace cachenet {
namespace {

/// On a large network, faulting in small pages takes as long as the arithmetic.
void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = 1 << 21;
  if (std::align(huge_page, huge_page, start, bytes))
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

}  // namespace

void Arena::advance(std::size_t count) {
  constexpr std::size_t least_chunk = 1 << 15;
  constexpr std::size_t usual_chunk = 1 << 22;
  constexpr double limit_gigabytes = 8;
  if (!chunks_.empty()) top_ = {top_.chunk + 1, 0};
  while (top_.chunk < chunks_.size() && chunks_[top_.chunk].size < count) ++top_.chunk;
  if (top_.chunk < chunks_.size()) return;

  const std::size_t size = std::max(4 * count, std::clamp(reserved_, least_chunk, usual_chunk));
  reserved_ += size;
  require_within_limit("model", reserved_ * sizeof(double) * 1e-9, limit_gigabytes,
                       "the memory needed, in GB,");
  auto storage = std::make_unique_for_overwrite<double[]>(size + line);
  void* start = storage.get();
  std::size_t space = (size + line) * sizeof(double);
  std::align(line * sizeof(double), size * sizeof(double), start, space);
  prefer_huge_pages(start, space);
  chunks_.push_back({std::move(storage), static_cast<double*>(start), size});
}

}  // namespace cachenet
