#include <cachenet/results.hpp>
#include <cachenet/topology_file.hpp>

#include "cli/run.hpp"

namespace cachenet::cli {
namespace {

ExitStatus run_topology(const Arguments& arguments) {
  Run run(arguments);
  const Topology topology =
      read_topology(arguments.input, {.format = arguments.choice<TopologyFormat>("topology-format"),
                                      .encoding = arguments.text("encoding").value_or("")});
  return run.finish(to_document(topology, describe_topology(topology)), Status::converged);
}

}  // namespace

Command topology_command() {
  return {
      "topology",
      "Describe a map, with its likely origins and edge nodes",
      "FILE",
      "GraphML, GML, Rocketfuel, ndnSIM or an edge list; - for standard input",
      {{"topology-format", "NAME", "graphml, gml, edge-list, rocketfuel-cch or ndnsim; recognised if absent"},
       {"encoding", "NAME", "Of a file that is not Unicode, such as windows-1251"}},
      {"topology Geant2012.graphml", "topology links.csv --table edge_nodes --format csv"},
      run_topology};
}

}  // namespace cachenet::cli
