#pragma once

#include <cachenet/progress.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace cachenet {

/// How two computations ended together.
inline Status combined(Status first, Status second) { return first == Status::converged ? second : first; }

inline void add_new_notes(std::vector<std::string>& notes, const std::vector<std::string>& more) {
  for (const std::string& note : more) {
    if (std::ranges::find(notes, note) == notes.end()) notes.push_back(note);
  }
}

}  // namespace cachenet
