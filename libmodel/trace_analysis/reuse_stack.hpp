#pragma once

#include "libmodel/trace_analysis/large_vector.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace cachenet {

/// Reuse distances (Mattson et al. 1970): the room taken by the distinct objects requested since an object's
/// last request, itself included. An LRU cache hits exactly when its capacity is at least that.
///
/// Each object's size stands in the slot of its last request, under a tree of sums (Bennett and Kruskal
/// 1975). Vacated slots are squeezed out from time to time, so memory grows with objects and not with
/// requests.
class ReuseStack {
 public:
  /// Objects are numbered as they first appear, and each keeps one size above 0. Absent for a new object.
  std::optional<double> request(std::uint32_t object, double size);

  /// Lets the next requests, for these objects, wait for memory together.
  void prefetch(std::span<const std::uint32_t> objects) const;

 private:
  static constexpr std::size_t fan = 8;
  struct alignas(64) Group {
    std::array<double, fan> sums{};
  };

  double size_after(std::size_t slot) const;
  void add(std::size_t slot, double size);
  void squeeze();

  /// Level 0 has the slots; each entry of the next is the sum of a group.
  std::vector<LargeVector<Group>> levels_;
  LargeVector<std::uint32_t> last_slots_;
  std::size_t next_slot_ = 0;
  std::size_t slot_count_ = 0;
};

}  // namespace cachenet
