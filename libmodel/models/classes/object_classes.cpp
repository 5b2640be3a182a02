#include "libmodel/models/classes/object_classes.hpp"

#include "libmodel/models/classes/block_builder.hpp"
#include "libmodel/values/checks.hpp"
#include "libmodel/values/demand.hpp"

#include <numeric>

namespace cachenet {

std::size_t BlockBuilder::stride() const { return std::lcm(origin_count_, hash_caches_); }

std::size_t BlockBuilder::block_key(ObjectId object) const {
  return origin_of(traffic_.popularity, object, origin_count_) * hash_caches_ + (object + 1) % hash_caches_;
}

ClassBlock& BlockBuilder::append(ObjectId member, bool observes, std::span<const double> profile_rates) {
  require_within_limit("workload", cells_ += static_cast<double>(profile_rates.size()), class_cell_limit,
                       "the number of object classes times regions or client nodes");
  ClassBlock& block = blocks_[{observes, block_key(member)}];
  block.profiles.resize(profile_rates.size());
  block.rate.push_back(0);
  for (std::size_t profile = 0; profile < profile_rates.size(); ++profile) {
    block.profiles[profile].push_back(profile_rates[profile]);
    block.rate.back() += profile_weights_[profile] * profile_rates[profile];
  }
  return block;
}

void BlockBuilder::add(ObjectId member, double count, double volume, std::span<const double> profile_rates) {
  ClassBlock& block = append(member, false, profile_rates);
  block.count.push_back(count);
  block.volume.push_back(volume);
}

void BlockBuilder::add_observer(ObjectId object, std::span<const double> profile_rates) {
  append(object, true, profile_rates).observers.push_back(object);
}

void BlockBuilder::finish(std::size_t traffic_class, ObjectClasses& classes) {
  long double total = 0;
  for (const auto& [key, block] : blocks_) {
    total = std::inner_product(block.count.begin(), block.count.end(), block.rate.begin(), total);
  }
  const double scale = traffic_.share / static_cast<double>(total);
  for (auto& [key, block] : blocks_) {
    const std::size_t padded = (block.rate.size() + class_padding - 1) / class_padding * class_padding;
    const auto scale_and_pad = [&](std::vector<double>& rates) {
      for (double& rate : rates) rate *= scale;
      rates.resize(padded);
    };
    scale_and_pad(block.rate);
    for (auto& rates : block.profiles) scale_and_pad(rates);
    block.count.resize(padded);
    block.volume.resize(padded);
    block.traffic_class = traffic_class;
    block.origin = key.second / hash_caches_;
    block.cache = key.second % hash_caches_;
    block.burstiness = traffic_.burstiness;
    classes.blocks.push_back(std::move(block));
  }
  classes.exact = classes.exact && exact_;
}

PerNode<ClientDemand> uniform_demand(const PerNode<double>& shares) {
  PerNode<ClientDemand> demand;
  for (const auto& run : shares.runs()) demand.append({.share = run.value}, run.count);
  return demand;
}

std::size_t ObjectClasses::size() const {
  std::size_t total = 0;
  for (const ClassBlock& block : blocks) {
    for (std::size_t k = 0; k < block.count.size(); ++k)
      total += block.count[k] + block.volume[k] > 0 ? 1 : 0;
  }
  return total;
}

double ObjectClasses::total_volume() const {
  long double total = 0;
  for (const ClassBlock& block : blocks)
    total = std::accumulate(block.volume.begin(), block.volume.end(), total);
  return static_cast<double>(total);
}

double ObjectClasses::mean_request_size() const {
  double total = 0;
  for (const ClassBlock& block : blocks) {
    total = std::inner_product(block.volume.begin(), block.volume.end(), block.rate.begin(), total);
  }
  return total;
}

ObjectClasses make_object_classes(const Workload& workload, const Network& network,
                                  const ClassOptions& options) {
  if (options.object_by_object) {
    require_within_limit("model.object_by_object", workload.objects(), class_cell_limit / 5,
                         "the number of objects");
  }
  ObjectClasses classes;
  ClassOptions unobserved = options;
  unobserved.observers.clear();
  for (std::size_t index = 0; index < workload.classes().size(); ++index) {
    const TrafficClass& traffic = workload.classes()[index];
    BlockBuilder builder(traffic, network.origins().size(), options.hash_caches);
    const auto add_classes = traffic.popularity.table() ? add_table_classes : add_zipf_classes;
    classes.clients.push_back(
        add_classes(traffic, network, index == options.observed_class ? options : unobserved, builder));
    builder.finish(index, classes);
  }
  return classes;
}

}  // namespace cachenet
