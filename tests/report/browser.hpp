#pragma once

#include <string>

namespace cachenet::testing {

/// What Chromium, found on PATH, makes of a page in a local file.
struct Rendering {
  /// A line for each text that is cut off or covers another, each script and each outside reference.
  std::string problems;
  /// What a reader sees, with <, > and & as entities.
  std::string text;
  int figures = 0;
};

Rendering render(const std::string& html);

}  // namespace cachenet::testing
