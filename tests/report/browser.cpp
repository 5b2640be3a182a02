#include "tests/report/browser.hpp"

#include "tests/scratch_folder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>

#include <stdexcept>

namespace cachenet::testing {
namespace {

/// Goes after the page, and replaces it with what it finds.
constexpr std::string_view inspection = R"(<script>
const problems = [];
if (document.scripts.length > 1) problems.push('the page has a script');
if (document.querySelector('[src], [href], link')) problems.push('the page refers to something else');
if (document.documentElement.scrollWidth > innerWidth) problems.push('the page is too wide');
for (const svg of document.querySelectorAll('svg')) {
  const frame = svg.getBoundingClientRect();
  const boxes = [...svg.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]);
  for (const shape of svg.querySelectorAll('text, circle, line, polyline, polygon')) {
    const box = shape.getBoundingClientRect();
    if (box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom)
      problems.push(`cut off: ${shape.outerHTML}`);
  }
  boxes.forEach(([first, a], index) => boxes.slice(0, index).forEach(([second, b]) => {
    if (a.left + 1 < b.right && b.left + 1 < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom)
      problems.push(`"${first}" covers "${second}"`);
  }));
}
const parts = ['', problems.join('\n'), document.body.innerText, document.querySelectorAll('svg').length, ''];
document.body.textContent = parts.join('@'.repeat(3));
</script>)";

}  // namespace

Rendering render(const std::string& html) {
  const ScratchFolder folder;
  folder.write("page.html", html + std::string(inspection));
  const std::string command = fmt::format(
      "cd '{0}' && timeout 100 chromium --headless --disable-gpu --disable-quic --no-first-run "
      "--disable-background-networking "
      "--disable-component-update --disable-sync {1} --user-data-dir=profile --window-size=1200,900 "
      "--dump-dom 'file://{0}/page.html' >dom.html 2>errors.txt",
      folder.path().string(), geteuid() == 0 ? "--no-sandbox" : "");
  const bool ran = std::system(command.c_str()) == 0;
  const std::string dom = folder.read(ran ? "dom.html" : "errors.txt");
  std::size_t mark = dom.find("@@@");
  if (mark == std::string::npos)
    throw std::runtime_error("chromium did not inspect the page: " + dom.substr(0, 2000));
  const auto next_part = [&] {
    const std::size_t start = mark + 3;
    mark = dom.find("@@@", start);
    return dom.substr(start, mark - start);
  };
  return {next_part(), next_part(), std::stoi(next_part())};
}

}  // namespace cachenet::testing
