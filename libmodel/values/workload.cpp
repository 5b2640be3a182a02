#include <cachenet/error.hpp>
#include <cachenet/limits.hpp>
#include <cachenet/workload.hpp>

#include "libmodel/values/checks.hpp"

#include <fmt/core.h>

namespace cachenet {
namespace {

void check_regions(const TrafficClass& traffic) {
  const Regions& regions = traffic.regions;
  if (regions.count) {
    require_at_least("workload.regions", *regions.count, 1);
    require_within_limit("workload.regions", *regions.count, limits::regions);
  }
  if (regions.spread == 1) return;
  require_at_least("workload.region_spread", regions.spread, 1.1);
  if (traffic.popularity.table()) {
    throw InputError("workload.region_spread", "needs a Zipf law; give a table a node column instead");
  }
}

void check_traffic_class(const TrafficClass& traffic) {
  require_at_least("workload.burstiness", traffic.burstiness, 1);
  require_within_limit("workload.burstiness", traffic.burstiness, limits::burstiness);
  require_positive("workload.share", traffic.share);
  require_within_limit("workload.share", traffic.share, limits::storage);
  check_regions(traffic);
  const ObjectTable* table = traffic.popularity.table();
  if (traffic.object_size) {
    require_positive("workload.object_size", *traffic.object_size);
    require_within_limit("workload.object_size", *traffic.object_size, limits::storage);
    if (table && !table->sizes.empty()) {
      throw InputError("workload.object_size", "must not be set for a table that has sizes of its own");
    }
  }
  if (traffic.clients && table && !table->node_demands.empty()) {
    throw InputError("workload.clients", "must not be set for a table that has a node column");
  }
}

}  // namespace

bool TrafficClass::has_sizes() const {
  return object_size || (popularity.table() && !popularity.table()->sizes.empty());
}

double TrafficClass::size_of(ObjectId object) const {
  if (object_size) return *object_size;
  return has_sizes() ? popularity.table()->sizes[object] : 1;
}

Workload::Workload(Popularity popularity, double burstiness)
    : Workload(std::vector<TrafficClass>{{.popularity = std::move(popularity), .burstiness = burstiness}}) {}

Workload::Workload(std::vector<TrafficClass> classes) : classes_(std::move(classes)) {
  if (classes_.empty()) throw InputError("workload.classes", "must have at least one class");
  require_within_limit("workload.classes", classes_.size(), limits::traffic_classes, "the number of classes");
  double total = 0;
  for (const TrafficClass& traffic : classes_) {
    check_traffic_class(traffic);
    if (traffic.has_sizes() != classes_.front().has_sizes()) {
      throw InputError("workload.classes",
                       "either every class has object sizes or none has: a cache counts bytes or objects");
    }
    total += traffic.share;
  }
  for (std::size_t index = 0; index < classes_.size(); ++index) {
    classes_[index].share /= total;
    if (classes_[index].name.empty()) classes_[index].name = fmt::format("class {}", index + 1);
  }
}

Workload::Workload(std::shared_ptr<const Trace> trace) : trace_(std::move(trace)) {
  if (!trace_ || trace_->facts().requests == 0) throw InputError("workload.trace", "must have a request");
}

bool Workload::has_sizes() const { return trace_ ? trace_->facts().has_sizes : classes_.front().has_sizes(); }

std::uint64_t Workload::objects() const {
  std::uint64_t total = trace_ ? trace_->facts().objects : 0;
  for (const TrafficClass& traffic : classes_) total += traffic.popularity.objects();
  return total;
}

}  // namespace cachenet
