#include <cachenet/choices.hpp>
#include <cachenet/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace cachenet {
namespace {

std::string folded_name(std::string_view text) {
  std::string folded(text);
  for (char& letter : folded) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    if (letter == '_') letter = '-';
  }
  return folded;
}

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1];
      if (swapped) row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string> nearest_name(std::string_view text, std::span<const std::string_view> candidates) {
  constexpr std::size_t longest_misspelling = 100;
  if (text.size() > longest_misspelling) return std::nullopt;
  const std::string folded = folded_name(text);
  std::size_t least = text.size() / 3 + 2;
  std::optional<std::string> nearest;
  for (const std::string_view candidate : candidates) {
    if (candidate.size() > text.size() + least) continue;
    const std::size_t distance = edit_distance(folded, folded_name(candidate));
    if (distance < least && distance < std::max(text.size(), candidate.size())) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::size_t find_choice(std::string_view text, std::span<const std::string_view> names,
                        std::string_view key) {
  const std::string folded = folded_name(text);
  const auto found = std::ranges::find(names, folded, folded_name);
  if (found != names.end()) return found - names.begin();
  std::string problem = fmt::format("must be one of {}, not \"{}\"", fmt::join(names, ", "), text);
  if (const auto nearest = nearest_name(text, names))
    problem += fmt::format("; did you mean \"{}\"?", *nearest);
  throw InputError(std::string(key), problem);
}

}  // namespace cachenet
