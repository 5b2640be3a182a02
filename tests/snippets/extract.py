"""Joins the C++ examples of Markdown pages into one program, which runs them page by page.

A page's examples are one whole program, or statements that follow each other and may use a small `scenario`.
"""
import re
import sys
from pathlib import Path

PRELUDE = """#include <cachenet/cachenet.hpp>
#include <iostream>
"""
STATEMENTS = """int run() {{
using namespace cachenet;
Scenario scenario{{Topology::tree(2, 3), Popularity::zipf(10'000, 1), 50}};
{{
{}}}
return 0;
}}
"""


def examples_of(page):
    text = page.read_text()
    code = ""
    for fence in re.finditer(r"^```cpp\n(.*?)^```$", text, re.M | re.S):
        line = text.count("\n", 0, fence.start(1)) + 1
        code += f'#line {line} "{page}"\n{fence.group(1)}'
    return code


def main(output, *pages):
    includes, units = PRELUDE, []
    for code in filter(None, (examples_of(Path(page)) for page in pages)):
        includes += "".join(re.findall(r"^#include .*\n", code, re.M))
        code = re.sub(r"^#include .*", "", code, flags=re.M)
        if "int main()" in code:
            code = re.sub(r"}\s*\Z", "return 0; }\n", code.replace("int main()", "int run()"))
        else:
            code = STATEMENTS.format(code)
        units.append(f"namespace page{len(units)} {{\n{code}}}\n")
    assert units, "no C++ example was found"
    calls = " || ".join(f"page{index}::run()" for index in range(len(units)))
    Path(output).write_text(f"{includes}{''.join(units)}int main() {{ return {calls}; }}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
