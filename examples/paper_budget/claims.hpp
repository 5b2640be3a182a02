#pragma once

#include "paper.hpp"

#include <algorithm>
#include <string>
#include <vector>

namespace budget {

inline std::string percents(const std::vector<double>& shares) {
  std::string text;
  for (const double share : shares) text += (text.empty() ? "" : ", ") + papers::percent(share);
  return text;
}

using Judge = papers::Verdict (*)(double ours, double paper);

/// A claim of several shares, as good as its worst. `remark` follows our figures.
inline papers::Claim shares_claim(std::string what, const std::vector<double>& theirs,
                                  const std::vector<double>& ours, papers::Verdict required,
                                  Judge judge = papers::about, const std::string& remark = {}) {
  papers::Verdict verdict = papers::Verdict::reproduced;
  for (std::size_t i = 0; i < ours.size(); ++i) verdict = std::min(verdict, judge(ours[i], theirs[i]));
  const char* bound = judge == papers::at_least ? "at least " : judge == papers::at_most ? "at most " : "";
  return {.what = std::move(what),
          .paper = bound + percents(theirs),
          .ours = percents(ours) + remark,
          .verdict = verdict,
          .why =
              "The paper's regional popularity and client rates are not given, and the problem has several "
              "local optima.",
          .required = required};
}

}  // namespace budget
