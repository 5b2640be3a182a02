#include <cachenet/document.hpp>
#include <cachenet/error.hpp>
#include <cachenet/output_file.hpp>

#include "libmodel/values/random.hpp"
#include "tests/scratch_folder.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

using namespace cachenet;
using Catch::Contains;

namespace {

Document two_nodes() {
  const std::vector<std::string> names{"Zürich", "=1+1"};
  Table nodes{.name = "nodes", .rows = 2, .title = "By node"};
  nodes.columns = {
      {"name", [names](std::size_t row) { return names[row]; }, "Node"},
      {"capacity", [](std::size_t row) { return row * 12345; }, "Capacity"},
      {"hit_ratio", [](std::size_t row) { return row == 0 ? Value() : 0.25; }, "Hits", Style::percent},
      {"gain", [](std::size_t) { return -0.5; }}};
  return {.headline = "Two nodes.",
          .fields = {{"mean_hops", 1.0 / 3, "Mean hops"}, {"converged", true}},
          .tables = {nodes},
          .main_table = "nodes",
          .notes = {"a \"note\"\n"}};
}

std::string written(const Document& document, Format format, std::string_view table = {}) {
  std::ostringstream out;
  write(out, document, format, table);
  return out.str();
}

}  // namespace

TEST_CASE("people see labelled figures in aligned columns") {
  CHECK(written(two_nodes(), Format::table) ==
        "Two nodes.\n\n"
        "  Mean hops  0.3333\n\n"
        "By node\n"
        "  Node    Capacity   Hits\n"
        "  Zürich         0      -\n"
        "  =1+1      12,345  25.0%\n");
}

TEST_CASE("numbers are rounded for people without hiding what matters") {
  CHECK(display(999.96) == "1,000");
  CHECK(display(-1234567) == "-1,234,567");
  CHECK(display(2.5) == "2.500");
  CHECK(display(0.00002, Style::percent) == "0.002%");
  CHECK(display(0.99996, Style::percent) == "99.9960%");
  CHECK(display(-1e-9, Style::change) == "0.00%");
  CHECK(display(2.5e12, Style::bytes) == "2.5 TB");
  CHECK(display("a\x1b[2Jb") == "a?[2Jb");
}

TEST_CASE("JSON holds every field and table") {
  const auto json = nlohmann::json::parse(written(two_nodes(), Format::json));
  CHECK(json["mean_hops"] == 1.0 / 3);
  CHECK(json["converged"] == true);
  CHECK(json["nodes"][0]["name"] == "Zürich");
  CHECK(json["nodes"][0]["hit_ratio"].is_null());
  CHECK(json["nodes"][1]["gain"] == -0.5);
  CHECK(json["notes"][0] == "a \"note\"\n");
  CHECK(!nlohmann::json::parse(written(two_nodes(), Format::json, "summary")).contains("nodes"));
}

TEST_CASE("JSON gives back every double exactly, in a table longer than its buffer") {
  Random random(1);
  std::vector<double> numbers(4000);
  for (double& number : numbers) number = std::bit_cast<double>(random.bits());
  const Column column{"x", [&](std::size_t row) { return numbers[row]; }};
  const auto json =
      nlohmann::json::parse(written({.tables = {{"t", numbers.size(), {column}}}}, Format::json));
  REQUIRE(json["t"].size() == numbers.size());
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    REQUIRE(json["t"][row]["x"] == (std::isfinite(numbers[row]) ? nlohmann::json(numbers[row]) : nullptr));
  }
}

TEST_CASE("CSV keeps text as text and numbers as numbers") {
  CHECK(written(two_nodes(), Format::csv) ==
        "name,capacity,hit_ratio,gain\nZürich,0,,-0.5\n'=1+1,12345,0.25,-0.5\n");
  CHECK(written(two_nodes(), Format::csv, "summary") == "mean_hops,converged\n0.3333333333333333,true\n");
  CHECK(csv_field("A,+X \"1\"") == "\"A,+X \"\"1\"\"\"");
  CHECK(csv_field(" @SUM(A1)") == "' @SUM(A1)");
  CHECK_THROWS_WITH(written(two_nodes(), Format::csv, "node"), Contains("did you mean \"nodes\""));
}

TEST_CASE("an output file is replaced whole or not at all") {
  const testing::ScratchFolder folder;
  const auto path = folder.write("out.csv", "old");
  const auto owner_only = std::filesystem::perms::owner_read | std::filesystem::perms::owner_write;
  std::filesystem::permissions(path, owner_only);
  {
    OutputFile abandoned(path);
    abandoned.stream() << "half" << std::flush;
  }
  CHECK(folder.read("out.csv") == "old");
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);

  std::filesystem::create_symlink(path, folder.path() / "link");
  write_file(folder.path() / "link", "new");
  CHECK(folder.read("out.csv") == "new");
  CHECK(std::filesystem::is_symlink(folder.path() / "link"));
  CHECK(std::filesystem::status(path).permissions() == owner_only);

  CHECK_THROWS_AS(OutputFile(folder.path()), InputError);
  CHECK_THROWS_WITH(OutputFile(folder.path() / "missing/out.csv"),
                    Contains("missing/out.csv: cannot be written"));
}
