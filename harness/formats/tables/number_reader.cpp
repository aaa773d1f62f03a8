#include "geobound/harness/formats/tables/number_reader.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <cmath>

#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

/// Replaces the typographic minus signs and no-break spaces of word processors by ASCII, and decimal commas by points.
std::string plainly_spelt(std::string_view field) {
  std::string text(field);
  boost::replace_all(text, "\u2212", "-");
  boost::replace_all(text, "\u00A0", " ");
  std::ranges::replace(text, ',', '.');
  return std::string(trimmed(text));
}

/// Whether the comma could be a thousands separator, as in 1,234. In 1,23 and 0,123 it cannot.
bool may_group_thousands(std::string_view field) {
  if (field.starts_with('-') || field.starts_with('+')) field.remove_prefix(1);
  const std::size_t comma = field.find(',');
  return comma >= 1 && comma <= 3 && field.size() == comma + 4 && field.front() != '0' &&
         field.find_first_of("eE") == std::string_view::npos;
}

}  // namespace

bool is_number(std::string_view field) { return parse_number(field) || parse_number(plainly_spelt(field)); }

void NumberReader::note(Sighting& first, const Sighting& other_kind, std::string_view field) const {
  if (other_kind.line != 0) {
    throw RecordError(excerpt(field) + " and " + excerpt(other_kind.field) + " (line " +
                      std::to_string(other_kind.line) +
                      ") mix points and commas; use one decimal mark, and no thousands separator");
  }
  first = {lines_->line_number(), std::string(field)};
}

double NumberReader::operator()(std::string_view field) {
  std::optional<double> value = parse_number(field);
  if (!value) {
    std::string plain = plainly_spelt(field);
    value = parse_number(plain);
    std::erase_if(plain, [](char c) { return c == '.' || c == ' ' || c == '\''; });
    if (!value && parse_number(plain))
      throw RecordError(excerpt(field) + " is not a number; leave out any thousands separator");
    if (value && field.find(',') != std::string_view::npos) {
      if (comma_.line == 0) note(comma_, point_, field);
      is_settled_ |= !may_group_thousands(field);
    }
  }
  if (!value || !std::isfinite(*value)) return parse_coordinate(field);  // Throws, with a message that names the cause.
  if (point_.line == 0 && field.find('.') != std::string_view::npos) note(point_, comma_, field);
  return *value;
}

void NumberReader::finish() const {
  if (comma_.line == 0 || is_settled_) return;
  throw InputError(lines_->name(), comma_.line,
                   "the comma in " + excerpt(comma_.field) +
                       " may mark decimals or thousands; use decimal points, or semicolons between fields");
}

}  // namespace geobound
