#pragma once

#include <string_view>

namespace cachenet {

/// Of the library that is linked, as "major.minor.patch".
std::string_view version();

}  // namespace cachenet
