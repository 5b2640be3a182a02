#include "cli/named_files.hpp"

#include <fmt/core.h>

namespace cachenet::cli {
namespace {

/// Each key that names a file, with that name.
std::vector<std::pair<std::string, std::string>> named_files(const Value& tables) {
  std::vector<std::pair<std::string, std::string>> files;
  const auto add = [&](const Value* table, const std::string& path, const char* key) {
    const Value* name = table ? table->find(key) : nullptr;
    if (name && name->text()) files.emplace_back(path + "." + key, *name->text());
  };
  const Value* workload = tables.find("workload");
  add(tables.find("topology"), "topology", "file");
  add(workload, "workload", "trace");
  add(workload, "workload", "popularity");
  const Value* classes = workload ? workload->find("classes") : nullptr;
  for (std::size_t index = 0; classes && classes->list() && index < classes->list()->size(); ++index) {
    add(&(*classes->list())[index], fmt::format("workload.classes.{}", index + 1), "popularity");
  }
  return files;
}

}  // namespace

void refuse_overwriting(const ScenarioFile& scenario, const std::filesystem::path& output) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(output, ignored)) return;
  for (const auto& [key, name] : named_files(scenario.tables())) {
    // An override may name a file in the working folder.
    std::filesystem::path input = scenario.folder() / name;
    if (!std::filesystem::exists(input, ignored)) input = name;
    if (std::filesystem::equivalent(output, input, ignored)) {
      throw InputError(
          fmt::format("{}: is the input that {} names, and would be overwritten", output.string(), key));
    }
  }
}

}  // namespace cachenet::cli
