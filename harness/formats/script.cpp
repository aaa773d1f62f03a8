#include "geobound/harness/formats/script.hpp"

#include <fmt/format.h>

#include <cmath>

#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/tables/ragged_rows.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

/// deleted_on[id] is the number of the line that deleted the interval, or 0 if the interval is still present.
Step parse_step(std::span<const std::string_view> fields, RaggedRows& rows, std::size_t line,
                Buffer<std::size_t>& deleted_on) {
  const auto expect = [&](std::size_t numbers, const char* form) {
    if (fields.size() != numbers + 1)
      throw RecordError(fmt::format("expected '{}', found {} fields", form, fields.size()));
  };
  if (fields[0] == "+") {
    expect(2, "+ lo hi");
    const Interval interval{rows.coordinate(fields[1]), rows.coordinate(fields[2])};
    check_bounds(interval.lo, interval.hi);
    deleted_on.push_back(0);
    return {Step::Kind::kInsert, static_cast<Id>(deleted_on.size() - 1), interval};
  }
  if (fields[0] == "?") {
    expect(1, "? x");
    const double x = rows.coordinate(fields[1]);
    return {Step::Kind::kQuery, 0, {x, x}};
  }
  if (fields[0] != "-")
    throw RecordError("a line is '+ lo hi', '- id' or '? x', but this one starts with " + excerpt(fields[0]));
  expect(1, "- id");
  const std::optional<double> number = parse_number(fields[1]);
  if (!number || *number < 0 || *number != std::floor(*number)) throw RecordError(excerpt(fields[1]) + " is not an id");
  if (*number >= static_cast<double>(deleted_on.size())) {
    throw RecordError(fmt::format("id {} is not live: it has not been inserted", *number));
  }
  const auto id = static_cast<Id>(*number);
  if (const std::size_t earlier = std::exchange(deleted_on[id], line); earlier != 0) {
    throw RecordError(fmt::format("id {} is not live: line {} deleted it", id, earlier));
  }
  return {Step::Kind::kErase, id, {}};
}

}  // namespace

Buffer<Step> read_script(LineReader& lines) {
  Buffer<Step> steps;
  Buffer<std::size_t> deleted_on;
  std::vector<std::string_view> fields;
  RaggedRows rows(lines);
  try {
    while (rows.next(fields)) {
      steps.push_back(parse_step(fields, rows, lines.line_number(), deleted_on));
      checked_object_count(steps.size());
    }
  } catch (const RecordError& error) {
    throw lines.error(error.what());
  }
  return steps;
}

void write_script(const std::filesystem::path& path, std::span<const Step> steps) {
  write_lines(path, steps.size(), [&](std::size_t i, std::string& text) {
    const auto [kind, id, interval] = steps[i];
    if (kind == Step::Kind::kInsert) text = fmt::format("+ {} {}\n", interval.lo, interval.hi);
    if (kind == Step::Kind::kErase) text = fmt::format("- {}\n", id);
    if (kind == Step::Kind::kQuery) text = fmt::format("? {}\n", interval.lo);
  });
}

}  // namespace geobound
