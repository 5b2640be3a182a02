#pragma once

#include "solvers/placement/layout.hpp"

namespace cachenet::placement {

/// Follows every request to the copy that serves it. Sets the Performance, `objects`, `stored` and
/// `objective`.
Placement describe(const Layout& layout);

}  // namespace cachenet::placement
