#include "geobound/harness/formats/tables/plain_rows.hpp"

#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/formats/text/quick_number.hpp"

namespace geobound {

/// Walks over the fields of a line. It may look at the line end that follows, which saves most tests for the end.
class PlainRows::Cursor {
 public:
  Cursor(std::string_view line, char separator)
      : at_(line.data()), end_(line.data() + line.size()), separator_(separator) {
    skip_padding();
  }

  [[nodiscard]] bool is_at_end() const { return at_ == end_; }
  [[nodiscard]] bool is_at(char c) const { return *at_ == c; }

  /// Moves to the next field. At the end of the line, or at anything but a separator, it returns false.
  bool next_field() {
    const char* const field_end = at_;
    if (*at_ == separator_ && at_[1] > ' ') {  // The usual case, with no padding.
      ++at_;
      return true;
    }
    skip_padding();
    if (separator_ == kBlanks) return at_ != field_end && at_ != end_;
    if (*at_ != separator_) return false;
    ++at_;
    skip_padding();
    return true;
  }

  /// Moves past a finite number, which may be in quotes. It stays in place if there is none.
  [[gnu::always_inline]] bool read_number(char decimal_mark, double& value) {
    const bool is_quoted = *at_ == '"';
    const char* const begin = at_ + (is_quoted ? 1 : 0);
    if (decimal_mark == separator_ && !is_quoted) decimal_mark = 0;
    const char* const stop = read_quick_number(begin, end_, decimal_mark, value);
    if (stop == nullptr || (is_quoted && *stop != '"')) return false;
    at_ = stop + (is_quoted ? 1 : 0);
    return true;
  }

  /// Moves past a field, and gives it without its quotes. Returns false if a quote is not closed on this line.
  [[gnu::always_inline]] bool read_text(std::string_view& text) {
    const char* const begin = at_;
    if (*at_ != '"') {
      while (at_ != end_ && *at_ != separator_ && (separator_ != kBlanks || *at_ != '\t')) ++at_;
      text = {begin, at_};
      return true;
    }
    while (*at_ == '"') {
      at_ = std::find(at_ + 1, end_, '"');
      if (at_ == end_) return false;
      ++at_;
    }
    text = {begin + 1, at_ - 1};
    return true;
  }

 private:
  void skip_padding() {
    while (*at_ == ' ' || (*at_ == '\t' && separator_ != '\t')) ++at_;
  }

  const char* at_;
  const char* end_;
  char separator_;
};

void RowPiece::clear() {
  numbers.clear();
  unlocated.clear();
  names.clear();
}

PlainRows::PlainRows(const TableLayout& layout, void (*check)(std::span<const double>))
    : layout_(layout),
      check_(check),
      slots_(layout.padded_width, kUnused),
      least_fields_(std::max(layout.width, std::ranges::max(layout.positions) + 1)),
      has_only_numbers_(!layout.label && layout.padded_width == layout.positions.size() &&
                        std::ranges::is_sorted(layout.positions)) {
  for (std::size_t i = 0; i < layout.positions.size(); ++i) slots_[layout.positions[i]] = i;
}

bool PlainRows::is_legal(std::span<const double> row) const {
  try {
    check_(row);
  } catch (const RecordError&) {
    return false;
  }
  return true;
}

/// The commonest row of all: numbers with one separator between them, and at most one after them.
bool PlainRows::add_bare_numbers(std::string_view line, char decimal_mark, RowPiece& piece) const {
  const char separator = layout_.separator;
  if (decimal_mark == separator || line == layout_.header) return false;
  const std::size_t count = slots_.size();
  const char* const end = line.data() + line.size();
  const char* at = line.data();
  std::array<double, kMostNumbers> numbers;
  for (std::size_t i = 0;; ++at) {
    at = read_quick_number(at, end, decimal_mark, numbers[i]);
    if (at == nullptr) return false;
    if (++i == count) break;
    if (*at != separator) return false;
  }
  if (at + (*at == separator ? 1 : 0) != end || (check_ != nullptr && !is_legal({numbers.data(), count}))) return false;
  for (std::size_t i = 0; i < count; ++i) piece.numbers.push_back(numbers[i]);
  return true;
}

bool PlainRows::add_fields(std::string_view line, Precedents precedents, RowPiece& piece) const {
  Cursor cursor(line, layout_.separator);
  if (cursor.is_at('#') || line == layout_.header) return false;
  std::array<double, kMostNumbers> numbers;
  std::string_view label;
  bool is_located = true;
  std::size_t field = 0;
  do {
    const std::size_t slot = field < slots_.size() ? slots_[field] : kUnused;
    const bool is_label = field == layout_.label;
    if (slot == kUnused || is_label || !cursor.read_number(precedents.decimal_mark, numbers[slot])) {
      std::string_view text;
      if (!cursor.read_text(text) || (field >= slots_.size() && !text.empty())) return false;
      if (is_label) label = text;
      if (slot != kUnused && !(precedents.has_unlocated && layout_.is_missing(trimmed(text)))) return false;
      is_located &= slot == kUnused;
    }
    ++field;
  } while (cursor.next_field());
  if (!cursor.is_at_end() || field < least_fields_) return false;

  const std::span<const double> row(numbers.data(), layout_.positions.size());
  if (is_located && check_ != nullptr && !is_legal(row)) return false;
  // A row of nothing but separators is no record.
  if (!is_located && line.find_first_not_of(" \t\",;") == std::string_view::npos) return false;
  if (layout_.label) {
    if (std::ranges::any_of(label, [](unsigned char c) { return c >= 0x80 || c == '"'; })) return false;
    piece.names.emplace_back(trimmed(label));
  }
  if (is_located) {
    for (const double number : row) piece.numbers.push_back(number);
  } else {
    piece.unlocated.push_back(piece.line_count);
  }
  return true;
}

}  // namespace geobound
