#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cachenet {

// An enum is a choice when `choice_names(Enum)` gives its names in the order of its values.

/// The candidate that `text` most likely misspells, if any is close.
std::optional<std::string> nearest_name(std::string_view text, std::span<const std::string_view> candidates);

/// The position of `text` among `names`, in any letter case and with '_' for '-'. Throws InputError for
/// `key`.
std::size_t find_choice(std::string_view text, std::span<const std::string_view> names, std::string_view key);

template <class Enum>
std::string_view name_of(Enum value) {
  return choice_names(value).at(static_cast<std::size_t>(value));
}

template <class Enum>
Enum parse_choice(std::string_view text, std::string_view key) {
  return static_cast<Enum>(find_choice(text, choice_names(Enum{}), key));
}

using ChoiceNames = std::vector<std::string_view>;

}  // namespace cachenet
