#include "cli/terminal.hpp"

#include <cachenet/document.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>

namespace cachenet::cli {
namespace {

constexpr const char* erase_line = "\r\x1b[K";

std::atomic<bool> interrupted = false;

}  // namespace

void print_message(std::string_view kind, std::string_view message) {
  std::fputs(fmt::format("{}: {}\n", kind, display(message)).c_str(), stderr);
}

void cancel_on_interrupt() {
  struct sigaction action {};
  action.sa_handler = [](int) { interrupted = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &action, nullptr);
}

ProgressLine::ProgressLine() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

ProgressCallback ProgressLine::callback() {
  return [this](const Progress& progress) {
    if (on_terminal_ && Clock::now() >= next_) show(progress);
    return !interrupted;
  };
}

void ProgressLine::show(const Progress& progress) {
  const Clock::time_point now = Clock::now();
  next_ = now + std::chrono::milliseconds(100);
  std::string line = fmt::format("{}{:.0f} s  {}", erase_line,
                                 std::chrono::duration<double>(now - start_).count(), progress.stage);
  if (progress.fraction) line += fmt::format("  {:.0f}%", 100 * *progress.fraction);
  if (progress.value) line += fmt::format("  {:.6g}", *progress.value);
  if (interrupted) line += "  (stopping)";
  std::fputs(line.c_str(), stderr);
  shown_ = true;
}

void ProgressLine::clear() {
  if (shown_) std::fputs(erase_line, stderr);
  shown_ = false;
}

}  // namespace cachenet::cli
