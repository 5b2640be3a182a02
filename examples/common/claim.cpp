#include "claim.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace papers {

Verdict about(double ours, double paper) {
  const double difference = std::abs(ours - paper);
  if (difference <= std::abs(paper) / 10) return Verdict::reproduced;
  return difference <= std::abs(paper) / 3 ? Verdict::close : Verdict::not_reproduced;
}

Verdict between(double ours, double least, double most) { return about(ours, std::clamp(ours, least, most)); }

Verdict at_least(double ours, double paper) {
  return ours >= paper ? Verdict::reproduced : std::min(about(ours, paper), Verdict::close);
}

Verdict at_most(double ours, double paper) { return at_least(-ours, -paper); }

Verdict holds(bool statement) { return statement ? Verdict::reproduced : Verdict::not_reproduced; }

std::string verdict_name(Verdict verdict) {
  return verdict == Verdict::reproduced ? "reproduced"
         : verdict == Verdict::close    ? "close"
                                        : "not reproduced";
}

std::string percent(double share, int decimals) { return fmt::format("{:.{}f}%", 100 * share, decimals); }

}  // namespace papers
