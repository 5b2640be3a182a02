#pragma once

#include <cachenet/progress.hpp>

#include <chrono>
#include <limits>

namespace cachenet::placement {

/// Reports progress, and notices when the time is up or the caller cancels.
class Watch {
 public:
  Watch(const ProgressCallback& callback, std::optional<double> seconds)
      : callback_(callback), seconds_(seconds.value_or(std::numeric_limits<double>::infinity())) {}

  /// Once false, always false.
  bool go_on(const Progress& progress) {
    if (!stopped() && seconds_left() <= 0) status_ = Status::time_limit;
    if (!stopped() && callback_ && !callback_(progress)) status_ = Status::cancelled;
    return !stopped();
  }

  bool stopped() const { return status_ != Status::converged; }
  /// `converged` unless stopped.
  Status status() const { return status_; }
  double seconds_left() const {
    return seconds_ - std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  const ProgressCallback& callback_;
  double seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Status status_ = Status::converged;
};

}  // namespace cachenet::placement
