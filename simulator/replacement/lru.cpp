#include "simulator/caches/built_in_policies.hpp"
#include "simulator/replacement/slot_queue.hpp"

namespace cachenet {
namespace {

class LeastRecentlyUsed final : public SlotQueue {
 public:
  void hit(Slot slot) override { make_newest(slot); }
};

}  // namespace

std::unique_ptr<ReplacementPolicy> make_lru(const PolicyContext& /*context*/, NodeId /*node*/) {
  return std::make_unique<LeastRecentlyUsed>();
}

}  // namespace cachenet
