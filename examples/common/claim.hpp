#pragma once

#include <string>

namespace papers {

enum class Verdict { not_reproduced, close, reproduced };

// One rule for all papers, so that no claim is judged by a tolerance of its own: a value is reproduced within
// a tenth of the paper's, and close within a third.

Verdict about(double ours, double paper);
/// For a range: reproduced inside it, and otherwise judged against its nearer end.
Verdict between(double ours, double least, double most);
/// For a bound: reproduced where it holds, and close within a third of it.
Verdict at_least(double ours, double paper);
Verdict at_most(double ours, double paper);
Verdict holds(bool statement);

struct Claim {
  /// What is claimed, in our words, with the figure or section.
  std::string what{};
  std::string paper{};
  std::string ours{};
  /// Of several values, take the std::min.
  Verdict verdict = Verdict::not_reproduced;
  /// The reason for a difference. Shown unless the claim is reproduced.
  std::string why{};
  /// The program fails if the verdict is worse.
  Verdict required = Verdict::not_reproduced;
};

std::string verdict_name(Verdict verdict);
/// 0.123 as "12.3%".
std::string percent(double share, int decimals = 1);

}  // namespace papers
