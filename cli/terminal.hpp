#pragma once

#include <cachenet/progress.hpp>

#include <chrono>
#include <string_view>

namespace cachenet::cli {

/// A line such as "note: ..." on standard error.
void print_message(std::string_view kind, std::string_view message);

/// From now on the first Ctrl-C cancels the work through its progress callback. The next ends the program.
void cancel_on_interrupt();

/// A line of progress on standard error, if that is a terminal and the work takes a while.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  /// Valid while this line is. It returns false after Ctrl-C.
  ProgressCallback callback();
  void clear();

 private:
  using Clock = std::chrono::steady_clock;
  void show(const Progress& progress);

  bool on_terminal_;
  bool shown_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_ = start_ + std::chrono::milliseconds(500);
};

}  // namespace cachenet::cli
