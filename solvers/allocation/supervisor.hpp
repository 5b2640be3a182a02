#pragma once

#include <cachenet/optimize.hpp>

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <mutex>

namespace cachenet::allocation {

/// What all threads of one call to `optimize` share: the clock, the progress callback and the cores.
class Supervisor {
 public:
  Supervisor(const OptimizeOptions& options, const ProgressCallback& progress);
  ~Supervisor();

  const OptimizeOptions& options() const { return options_; }
  double seconds() const;

  /// Reports at once, and becomes what `poll` reports. `now.stage` must outlive the call to `optimize`.
  void announce(const Progress& now);
  /// Looks at the clock, and now and then asks the callback whether to go on.
  void poll();
  bool stopped() const { return interruption_ != Status::not_run; }
  /// `time_limit` or `cancelled`, once stopped.
  Status interruption() const { return interruption_; }

  /// Calls task(0) to task(count - 1) on all cores.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& task);

 private:
  void report();

  const OptimizeOptions& options_;
  const ProgressCallback& progress_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<Status> interruption_ = Status::not_run;
  std::mutex reporting_;
  Progress latest_;
  double reported_at_ = 0;
  struct Cores;
  std::unique_ptr<Cores> cores_;
};

}  // namespace cachenet::allocation
