// Any bytes give a sound topology or an InputError.

#include <cachenet/error.hpp>
#include <cachenet/topology_file.hpp>

#include <cmath>
#include <cstdint>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cachenet;
  try {
    const Topology topology = parse_topology({reinterpret_cast<const char*>(data), size});
    for (LinkId id = 0; id < topology.link_count(); ++id) {
      const Link link = topology.link(id);
      if (link.from == link.to || !std::isfinite(link.properties.delay_ms)) std::abort();
    }
  } catch (const InputError&) {
  }
  return 0;
}
