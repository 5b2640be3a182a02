#pragma once

namespace cachenet {

/// Asks the processor to fetch an address that will be used soon.
inline void start_loading(const void* address) {
  __builtin_prefetch(address);
  // g++ takes a function that only prefetches to have no effect, and drops the calls to it.
  asm volatile("");
}

}  // namespace cachenet
