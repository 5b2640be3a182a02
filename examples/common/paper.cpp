#include "paper.hpp"

#include <cachenet/document.hpp>
#include <cachenet/error.hpp>
#include <cachenet/output_file.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace papers {
namespace {

const Row claim_header = {"Claim", "Paper", "Ours", "Verdict", "Why"};
const Row choice_header = {"Left out by the paper", "Our choice"};

std::string csv_table(const Row& header, std::vector<Row> rows) {
  rows.insert(rows.begin(), header);
  std::string text;
  for (const Row& row : rows) {
    for (const std::string& cell : row) text += (&cell == row.data() ? "" : ",") + cachenet::csv_field(cell);
    text += '\n';
  }
  return text;
}

std::string markdown_table(const Row& header, std::vector<Row> rows) {
  rows.insert(rows.begin(), {header, Row(header.size(), "---")});
  std::string text = "\n";
  for (const Row& row : rows) {
    for (const std::string& cell : row) {
      text += "| ";
      for (const char letter : cell)
        text += letter == '|' || letter == '<' ? std::string{'\\', letter} : std::string{letter};
      text += ' ';
    }
    text += "|\n";
  }
  return text;
}

/// Absent if help is asked for.
std::optional<Flags> read_flags(const std::vector<std::string>& arguments, const Source& source) {
  Flags flags{.out = source.program + "_out"};
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const std::string flag = arguments[index].substr(0, arguments[index].find('='));
    const auto folder = [&] {
      if (flag.size() + 1 < arguments[index].size()) return arguments[index].substr(flag.size() + 1);
      if (flag != arguments[index] || ++index == arguments.size())
        throw cachenet::InputError(flag, "needs a folder");
      return arguments[index];
    };
    if (flag == "--help" || flag == "-h") return std::nullopt;
    if (arguments[index] == "--quick") {
      flags.quick = true;
    } else if (flag == "--out") {
      flags.out = folder();
    } else if (flag == "--data") {
      flags.data = folder();
    } else {
      throw cachenet::InputError(arguments[index], "is not one of --out DIR, --data DIR, --quick and --help");
    }
  }
  if (flags.data && !std::filesystem::is_directory(*flags.data)) {
    throw cachenet::InputError("--data", fmt::format("{} is not a folder", flags.data->string()));
  }
  return flags;
}

void print_help(const Source& source) {
  fmt::print(
      "Reproduces {1}\n\nUsage: {0} [--out DIR] [--data DIR] [--quick]\n"
      "  --out DIR   where the figures and index.html go (default: {0}_out)\n"
      "  --data DIR  third-party maps, which docs/papers.md lists; without them some figures are skipped\n"
      "  --quick     fewer points and shorter simulations\n",
      source.program, source.citation);
}

}  // namespace

Paper::Paper(Source source, Flags flags)
    : source_(std::move(source)), flags_(std::move(flags)), page_(source_.title) {
  std::filesystem::create_directories(flags_.out);
  page_.paragraph(fmt::format("{} Reproduced by {}{}.", source_.citation, source_.program,
                              quick() ? " --quick, with fewer points and shorter simulations" : ""));
}

std::optional<std::filesystem::path> Paper::map(const std::string& file, const std::string& needed_for) {
  if (flags_.data && std::filesystem::exists(*flags_.data / file)) return *flags_.data / file;
  const std::string notice =
      fmt::format("Skipped {}: {} is needed in the folder given with --data.", needed_for, file);
  if (std::ranges::count(notices_, notice) == 0) {
    notices_.push_back(notice);
    fmt::print(stderr, "{}\n", notice);
  }
  return std::nullopt;
}

void Paper::figure(const std::string& name, const cachenet::Chart& chart, const std::string& caption) {
  cachenet::write_file(flags_.out / (name + ".svg"), to_svg(chart));
  cachenet::write_file(flags_.out / (name + ".csv"), to_csv(chart));
  page_.figure(chart, caption);
  fmt::print(stderr, "Wrote {}\n", name);
}

void Paper::table(const std::string& name, const std::string& title, const Row& header,
                  const std::vector<Row>& rows) {
  cachenet::write_file(flags_.out / (name + ".csv"), csv_table(header, rows));
  page_.heading(title);
  page_.table(header, rows);
}

void Paper::chose(std::string parameter, std::string choice) {
  choices_.push_back({std::move(parameter), std::move(choice)});
}

void Paper::claim(Claim claim) { claims_.push_back(std::move(claim)); }

std::vector<Row> Paper::claim_rows() const {
  std::vector<Row> rows;
  rows.reserve(claims_.size());
  for (const Claim& claim : claims_) {
    rows.push_back({claim.what, claim.paper, claim.ours, verdict_name(claim.verdict),
                    claim.verdict == Verdict::reproduced ? "" : claim.why});
  }
  return rows;
}

std::string Paper::markdown() const {
  std::string text = fmt::format("## {}\n\n{} Program: `{}{}`.\n", source_.title, source_.citation,
                                 source_.program, quick() ? " --quick" : "");
  text += markdown_table(claim_header, claim_rows());
  if (!choices_.empty()) text += markdown_table(choice_header, choices_);
  for (const std::string& notice : notices_) text += "\n" + notice + "\n";
  return text;
}

bool Paper::finish() {
  page_.heading("Claims");
  page_.table(claim_header, claim_rows());
  if (!choices_.empty()) page_.table(choice_header, choices_);
  if (!notices_.empty()) page_.list(notices_);
  cachenet::write_file(flags_.out / "index.html", page_.html());
  cachenet::write_file(flags_.out / "claims.csv", csv_table(claim_header, claim_rows()));
  cachenet::write_file(flags_.out / "claims.md", markdown());

  bool all_met = true;
  for (const Claim& claim : claims_) {
    fmt::print("{:<15} {} (paper: {}; ours: {})\n", verdict_name(claim.verdict), claim.what, claim.paper,
               claim.ours);
    if (claim.verdict >= claim.required) continue;
    fmt::print(stderr, "{}: should be {}: {}\n", source_.program, verdict_name(claim.required), claim.what);
    all_met = false;
  }
  fmt::print("Open {}\n", (flags_.out / "index.html").string());
  return all_met;
}

int run(int argc, char** argv, const Source& source, const std::function<void(Paper&)>& reproduce) {
  try {
    const std::optional<Flags> flags = read_flags({argv + 1, argv + argc}, source);
    if (!flags) {
      print_help(source);
      return 0;
    }
    Paper paper(source, *flags);
    reproduce(paper);
    return paper.finish() ? 0 : 1;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}: {}\n", source.program, error.what());
    return dynamic_cast<const cachenet::InputError*>(&error) ? 2 : 1;
  }
}

}  // namespace papers
