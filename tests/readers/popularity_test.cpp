#include <cachenet/popularity_file.hpp>

#include "tests/readers/saved_forms.hpp"
#include "tests/scratch_folder.hpp"

#include <catch2/catch.hpp>

using namespace cachenet;
using namespace cachenet::testing;
using Catch::Contains;

namespace {

PopularityFile table_from(const std::string& content, const PopularityFileOptions& options = {}) {
  return read_popularity(ScratchFolder().write("p.csv", content), options);
}

}  // namespace

TEST_CASE("a table reads the same however it was saved") {
  const std::string csv = "Object,Requests,Size (MB)\nZürich,1200,1.5\nb,30,2\nZürich,300,1.5\nTotal,1530,\n";
  auto forms = saved_forms(csv);
  std::ranges::copy(spreadsheet_forms(csv), std::back_inserter(forms));
  forms.insert(forms.end(),
               {{"thousands commas", "object,count,size\nZürich,\"1,500\",\"1,500,000\"\nb,30,2 MB\n"},
                {"thousands points", "object;count;size\nZürich;1.500;1.500.000\nb;30;2e6\n"},
                {"other names", "Film;Abrufe;size\nZürich;1500;1500000\nb;30;2000000\n"},
                {"no header", "Zürich,1500,1500000\nb,30,2000000\n"}});
  for (const auto& [form, bytes] : forms) {
    INFO(form);
    const ObjectTable table = table_from(bytes, {.use_sizes = true, .keep_names = true}).table;
    CHECK(table.weights == std::vector<double>{1500, 30});
    CHECK(table.sizes == std::vector<double>{1.5e6, 2e6});
    CHECK(table.names == std::vector<std::string>{"Zürich", "b"});
  }
  CHECK(table_from(csv).table.sizes.empty());
  for (const char* note : {"sizes were ignored", "totals", "repeat"})
    CHECK(any_has(table_from(csv).notes, note));
}

TEST_CASE("counts may stand alone, come first, or be percentages") {
  for (const char* content :
       {"3\n1\n", "count\n3\n1\n", "      3 /a\n      1 /b\n", "id,share\n1,300%\n2,100%\n"}) {
    INFO(content);
    CHECK(table_from(content).table.weights == std::vector<double>{3, 1});
  }
}

TEST_CASE("a node column gives demand by node") {
  const Popularity popularity =
      Popularity::from_table(table_from("node,object,count\nOslo,a,1\nRome,b,4\nRome,a,5\n").table);
  CHECK(popularity.probability(0) == 0.6);
  CHECK(popularity.table()->node_names == std::vector<std::string>{"Oslo", "Rome"});
  const auto& last = popularity.table()->node_demands.at(2);
  CHECK(std::tuple(last.row, last.node, last.weight) == std::tuple(1U, 1U, 0.4));
}

TEST_CASE("columns that are ignored are noted") {
  const std::string csv = "Title,Views,Size (GB),Site\nA,60,1,MAD\nB,40,1,OSL\n";
  CHECK(any_has(table_from(csv).notes, "columns ignored: \"Site\";"));
  CHECK(!any_has(table_from(csv, {.node_column = "site"}).notes, "columns ignored"));
}

TEST_CASE("a bad table is refused with the line and the rule") {
  CHECK_THROWS_WITH(table_from("object,count\na,1\nb,n/a\n"), Contains("p.csv, line 3: the count must be"));
  CHECK_THROWS_WITH(table_from("object,count\na,-1\n"), Contains("line 2"));
  CHECK_THROWS_WITH(table_from("object,count\n,1\n"), Contains("line 2: the object must not be empty"));
  CHECK_THROWS_WITH(table_from("object,count\na,0\n"), Contains("above 0"));
  CHECK_THROWS_WITH(table_from("object,May,June\na,1,2\n"), Contains("count_column"));
  CHECK(table_from("object,May,June\na,1,2\n", {.count_column = "june"}).table.weights.at(0) == 2);
  CHECK_THROWS_WITH(table_from("object,count\na,1\n", {.use_sizes = true}), Contains("has none"));
}
