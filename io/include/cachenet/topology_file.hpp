#pragma once

#include <cachenet/choices.hpp>
#include <cachenet/topology.hpp>

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace cachenet {

/// docs/topologies.md says what is read from each.
enum class TopologyFormat { automatic, graphml, gml, edge_list, rocketfuel_cch, ndnsim };
inline ChoiceNames choice_names(TopologyFormat /*tag*/) {
  return {"auto", "graphml", "gml", "edge-list", "rocketfuel-cch", "ndnsim"};
}

struct TopologyFileOptions {
  /// `automatic` goes by the content, never by the file's name.
  TopologyFormat format = TopologyFormat::automatic;
  /// Such as "windows-1251", for a file that is not Unicode and does not declare its encoding.
  std::string encoding{};
  /// For links that have no delay, length or coordinates; if absent, the median of the others, or else 1.
  std::optional<double> delay_ms{};
  /// For links that have no bandwidth.
  std::optional<double> bandwidth_mbps{};
};

/// Reads a map, which may be compressed; "-" is standard input. Its notes say what was merged or assumed.
/// Throws InputError with the file, the line and the rule.
Topology read_topology(const std::filesystem::path& file, const TopologyFileOptions& options = {});

/// The same for a file's bytes in memory.
Topology parse_topology(std::string_view content, const TopologyFileOptions& options = {});

}  // namespace cachenet
