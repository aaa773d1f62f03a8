#include "geobound/harness/gate/output.hpp"

#include <fmt/format.h>

#include <array>
#include <cctype>

#include "geobound/harness/formats/text/encoding.hpp"
#include "geobound/harness/results/text_table.hpp"

namespace geobound {
namespace {

std::string label_of(Change change) {
  return std::array{"REGRESSED", "improved", "shown", "unchanged"}.at(static_cast<std::size_t>(change));
}

std::size_t count_of(const Checks& checks, Change change) { return std::ranges::count(checks, change, &Check::change); }

std::string summary_of(const Checks& checks) {
  return fmt::format("{}: {} regressed, {} improved, {} unchanged, {} only shown",
                     has_regression(checks) ? "FAILED" : "passed", count_of(checks, Change::kRegressed),
                     count_of(checks, Change::kImproved), count_of(checks, Change::kUnchanged),
                     count_of(checks, Change::kShown));
}

/// Makes text valid UTF-8, and replaces control characters with '?'. The name of a case can come from a file name, and
/// so hold any bytes, which would break a table or the XML.
std::string one_line(const std::string& text) {
  std::string line = as_utf8(text);
  std::ranges::replace_if(line, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  return line;
}

/// Replaces each character that is special in XML or Markdown with a numeric reference, such as &#60; for '<'. Both
/// formats show that as the plain character.
std::string escaped(const std::string& text) {
  std::string result;
  for (const char c : one_line(text)) {
    const bool is_special = std::string_view("&<>\"'|`*_[]\\~@$#!").find(c) != std::string_view::npos;
    result += is_special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return result;
}

TextRow heading_row() { return {"result", "measure", "case or claim", "old", "new", "note"}; }

TextRow row_of(const Check& check, std::string (*shown)(const std::string&)) {
  return {label_of(check.change), check.measure,      shown(check.subject),
          shown(check.before),    shown(check.after), shown(check.note)};
}

std::string markdown_table(const Checks& checks, Change change) {
  constexpr std::size_t kMostRows = 100;  // A comment on GitHub holds 65,536 characters.
  std::string text = fmt::format("| {} |\n|---|---|---|--:|--:|---|\n", fmt::join(heading_row(), " | "));
  std::size_t rows = 0;
  for (const Check& check : checks) {
    if (check.change == change && ++rows <= kMostRows)
      text += fmt::format("| {} |\n", fmt::join(row_of(check, escaped), " | "));
  }
  return rows > kMostRows ? text + fmt::format("\nand {} more\n", rows - kMostRows) : text;
}

}  // namespace

bool has_regression(const Checks& checks) { return count_of(checks, Change::kRegressed) > 0; }

std::string gate_table(const Checks& checks) {
  std::vector<TextRow> rows{heading_row()};
  for (const Change change :
       {Change::kShown, Change::kImproved, Change::kRegressed}) {  // Regressions come last, to stay on the screen.
    for (const Check& check : checks) {
      if (check.change == change) rows.push_back(row_of(check, one_line));
    }
  }
  return (rows.size() > 1 ? aligned(rows) : "") + summary_of(checks) + "\n";
}

std::string gate_markdown(const Checks& checks) {
  std::string text = "### geobound gate " + summary_of(checks) + "\n";
  if (has_regression(checks)) text += "\n" + markdown_table(checks, Change::kRegressed);
  for (const Change change : {Change::kImproved, Change::kShown}) {
    if (count_of(checks, change) == 0) continue;
    text += fmt::format("\n<details><summary>{} {}</summary>\n\n{}\n</details>\n", count_of(checks, change),
                        label_of(change), markdown_table(checks, change));
  }
  return text;
}

std::string gate_junit(const Checks& checks) {
  std::string text = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "<testsuite name=\"geobound\" tests=\"{}\" failures=\"{}\" errors=\"0\">\n",
      checks.size(), count_of(checks, Change::kRegressed));
  for (const Check& check : checks) {
    const std::string finding =
        escaped(check.before + " to " + check.after + (check.note.empty() ? "" : ": " + check.note));
    text += fmt::format("<testcase classname=\"{}\" name=\"{}\">", check.measure, escaped(check.subject));
    text += check.change == Change::kRegressed ? "<failure message=\"" + finding + "\"/>"
                                               : "<system-out>" + finding + "</system-out>";
    text += "</testcase>\n";
  }
  return text + "</testsuite>\n</testsuites>\n";
}

}  // namespace geobound
