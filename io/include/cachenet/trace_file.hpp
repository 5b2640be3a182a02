#pragma once

#include <cachenet/choices.hpp>
#include <cachenet/progress.hpp>
#include <cachenet/trace.hpp>
#include <cachenet/trace_analysis.hpp>

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace cachenet {

/// docs/traces.md describes each. `csv` is any delimited text, and `common_log` covers the combined format.
enum class TraceFormat { automatic, ids, csv, webcachesim, common_log, oracle_general };
inline ChoiceNames choice_names(TraceFormat /*tag*/) {
  return {"auto", "ids", "csv", "webcachesim", "common-log", "oracle-general"};
}

/// Keeps the rows whose `column` holds one of `values`, in any letter case. "2*" is whatever starts with 2.
struct TraceFilter {
  std::string column{};
  std::vector<std::string> values{};
};

/// A column is given by its name, by its number from 1, or as "none". An empty one is recognised by the
/// format or the header.
struct TraceFileOptions {
  TraceFormat trace_format = TraceFormat::automatic;
  std::string id_column{};
  std::string time_column{};
  std::string size_column{};
  /// The name or label of the node at which a request came in.
  std::string node_column{};
  /// Where there is no node column: all requests with one value here go to the same node. Never recognised.
  std::string client_column{};
  /// How many requests a row stands for. Never recognised.
  std::string count_column{};
  /// Whether the first row names the columns; recognised if absent.
  std::optional<bool> header{};
  /// A row must pass all of them.
  std::vector<TraceFilter> filter{};
  /// Whether objects have the file's sizes, so that capacities count bytes.
  bool use_sizes = false;
  /// For spreading requests over the clients.
  std::uint64_t seed = 1;
  /// Such as "windows-1251", for a file that is not Unicode.
  std::string encoding{};
};

/// Reads a trace once to count and rank its objects; each pass then reads the file again. It may be
/// compressed, and "-" is standard input. A pipe is kept in a temporary file. If cancelled, the trace ends
/// there and a note says so. Throws InputError with the file, the line and the rule.
std::shared_ptr<const Trace> read_trace(const std::filesystem::path& file,
                                        const TraceFileOptions& options = {},
                                        const ProgressCallback& progress = {});

/// Analyses a file or a pipe in one pass, without a temporary file.
TraceAnalysis analyze_trace(const std::filesystem::path& file, const TraceFileOptions& file_options = {},
                            const TraceAnalysisOptions& options = {}, const ProgressCallback& progress = {});

struct TraceWriteOptions {
  /// `csv` (also for `automatic`) keeps everything, `webcachesim` drops the nodes and the fractions of times,
  /// and `ids` keeps only the objects. The others cannot be written.
  TraceFormat trace_format = TraceFormat::csv;
  /// Whether `csv` gets a size column.
  bool use_sizes = false;
  /// Stops after this many, where the stream does not end first.
  std::optional<std::uint64_t> requests{};
};

/// Writes requests as read_trace reads them, with each object as its rank and each node by its name in
/// `topology`. Returns how many it wrote.
std::uint64_t write_trace(std::ostream& out, RequestStream& requests, const Topology& topology,
                          const TraceWriteOptions& options = {}, const ProgressCallback& progress = {});

}  // namespace cachenet
