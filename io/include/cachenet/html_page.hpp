#pragma once

#include <cachenet/chart.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace cachenet {

/// One page that loads nothing else and runs no script. All text is escaped.
class HtmlPage {
 public:
  using Row = std::vector<std::string>;

  explicit HtmlPage(std::string title) : title_(std::move(title)) {}

  void heading(std::string_view text);
  /// A paragraph that stands out.
  void lead(std::string_view text);
  void paragraph(std::string_view text);
  void list(const std::vector<std::string>& items);
  void preformatted(std::string_view text);
  /// Columns of numbers are aligned on the right.
  void table(const Row& header, const std::vector<Row>& rows);
  void figure(const Chart& chart, std::string_view caption = {});
  void figure(const NetworkDrawing& drawing, std::string_view caption = {});

  std::string html() const;

 private:
  void svg_figure(std::string_view svg, std::string_view caption);

  std::string title_;
  std::string body_;
};

}  // namespace cachenet
