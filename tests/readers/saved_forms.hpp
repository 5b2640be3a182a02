#pragma once

#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace cachenet::testing {

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

inline std::string gzipped(std::string text) {
  z_stream stream{};
  deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

inline std::string zstd_packed(const std::string& text) {
  std::string packed(ZSTD_compressBound(text.size()), '\0');
  packed.resize(ZSTD_compress(packed.data(), packed.size(), text.data(), text.size(), 1));
  return packed;
}

/// `text` is ASCII, but for "ü".
inline std::string utf16(const std::string& text, bool big_endian = false) {
  std::string wide;
  for (const char byte : replaced(text, "ü", "\xFC"))
    wide += big_endian ? std::string{'\0', byte} : std::string{byte, '\0'};
  return wide;
}

/// The same text as various programs save it, each with a name.
inline std::vector<std::pair<std::string, std::string>> saved_forms(const std::string& text) {
  const std::size_t half = text.size() / 2;
  return {{"as it is", text},
          {"byte-order mark", "\xEF\xBB\xBF" + text},
          {"CRLF", replaced(text, "\n", "\r\n")},
          {"CR", replaced(text, "\n", "\r")},
          {"UTF-16", "\xFF\xFE" + utf16(replaced(text, "\n", "\r\n"))},
          {"UTF-16 big-endian", "\xFE\xFF" + utf16(text, true)},
          {"UTF-16 without a mark", utf16(text)},
          {"Windows-1252", replaced(text, "ü", "\xFC")},
          {"gzip", gzipped(text)},
          {"two gzip members", gzipped(text.substr(0, half)) + gzipped(text.substr(half))},
          {"two zstd frames", zstd_packed(text.substr(0, half)) + zstd_packed(text.substr(half))}};
}

/// A comma-separated table with a header and without quotes, as spreadsheets and people save it.
inline std::vector<std::pair<std::string, std::string>> spreadsheet_forms(const std::string& csv) {
  const std::string semicolons = replaced(csv, ",", ";");
  return {{"semicolons", semicolons},
          {"decimal commas", replaced(semicolons, ".", ",")},
          {"tabs", replaced(csv, ",", "\t")},
          {"spaces after commas", replaced(csv, ",", ", ")},
          {"all quoted",
           '"' + replaced(replaced(csv.substr(0, csv.size() - 1), ",", "\",\""), "\n", "\"\n\"") + '"'},
          {"sep= line", "sep=;\n" + semicolons},
          {"title", "Export of the object list, May\n\n" + csv},
          {"empty rows", replaced(csv, "\n", "\n,,\n  \n")},
          {"empty last column", replaced(csv, "\n", ",\n")},
          {"code fence", "```csv\n" + csv + "```\n"}};
}

inline bool any_has(const std::vector<std::string>& notes, const std::string& part) {
  return std::ranges::any_of(notes,
                             [&](const std::string& note) { return note.find(part) != std::string::npos; });
}

}  // namespace cachenet::testing
