#include "solvers/allocation/supervisor.hpp"

#include "libmodel/values/threads.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace cachenet::allocation {
namespace {

constexpr double seconds_between_reports = 0.05;

}  // namespace

struct Supervisor::Cores {
  explicit Cores(std::size_t threads) : arena(thread_count(threads)) {}
  tbb::task_arena arena;
};

Supervisor::Supervisor(const OptimizeOptions& options, const ProgressCallback& progress)
    : options_(options), progress_(progress) {}

Supervisor::~Supervisor() = default;

double Supervisor::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Supervisor::report() {
  if (stopped()) return;
  if (!progress_(latest_)) interruption_ = Status::cancelled;
  reported_at_ = seconds();
}

void Supervisor::announce(const Progress& now) {
  if (!progress_) return;
  const std::scoped_lock lock(reporting_);
  latest_ = now;
  report();
}

void Supervisor::poll() {
  if (stopped()) return;
  if (options_.time_limit && seconds() >= *options_.time_limit) interruption_ = Status::time_limit;
  if (!progress_) return;
  const std::unique_lock lock(reporting_, std::try_to_lock);
  if (lock && seconds() >= reported_at_ + seconds_between_reports) report();
}

void Supervisor::for_each(std::size_t count, const std::function<void(std::size_t)>& task) {
  if (!cores_) cores_ = std::make_unique<Cores>(options_.threads);
  cores_->arena.execute([&] { tbb::parallel_for(std::size_t{0}, count, task); });
}

}  // namespace cachenet::allocation
