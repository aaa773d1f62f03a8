#include "geobound/harness/formats/genome/attributes.hpp"

#include <algorithm>
#include <charconv>

#include "geobound/harness/formats/genome/column_names.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound::genome {
namespace {

constexpr std::size_t kMostListedKeys = 40;

struct Attribute {
  std::string_view key;
  std::string_view value;
  bool is_escaped = false;
};

/// Splits GFF3's `ID=a;Name=b`, GTF's `gene_id "a"; level 2;`, or VCF's INFO. A flag is its own value.
void split_attributes(std::string_view text, std::vector<Attribute>& attributes) {
  for (text = trimmed(text); !text.empty(); text = trimmed(text)) {
    const std::string_view key = text.substr(0, text.find_first_of("= ;"));
    text = trimmed(text.substr(key.size()));
    const bool has_equals = text.starts_with('=');
    if (has_equals) text = trimmed(text.substr(1));
    const std::size_t closing = text.starts_with('"') ? text.find('"', 1) : std::string_view::npos;
    const bool is_quoted = closing != std::string_view::npos;
    const std::size_t end = std::min(text.size(), text.find(';', is_quoted ? closing : 0));
    const std::string_view value = is_quoted ? text.substr(1, closing - 1) : trimmed(text.substr(0, end));
    if (!key.empty() && key != ".") attributes.push_back({key, end == 0 && !has_equals ? key : value, has_equals});
    text.remove_prefix(std::min(text.size(), end + 1));
  }
}

std::vector<Attribute> attributes_of(const Fields& fields, Format format) {
  constexpr std::size_t kGffAttributes = 8;
  constexpr std::size_t kFirstSamTag = 11;
  std::vector<Attribute> attributes;
  if (format == Format::kVcf && fields.size() > kInfoField) split_attributes(fields[kInfoField], attributes);
  if (format == Format::kGff && fields.size() > kGffAttributes) split_attributes(fields[kGffAttributes], attributes);
  for (std::size_t i = kFirstSamTag; format == Format::kSam && i < fields.size(); ++i) {
    if (fields[i].size() >= 5) attributes.push_back({fields[i].substr(0, 2), fields[i].substr(5)});  // As in NM:i:0.
  }
  return attributes;
}

}  // namespace

std::string_view info_value(std::string_view info, std::string_view key) {
  for (std::size_t at = info.find(key); at != std::string_view::npos; at = info.find(key, at + 1)) {
    const std::string_view rest = info.substr(at + key.size());
    if ((at == 0 || info[at - 1] == ';') && rest.starts_with('=')) return rest.substr(0, rest.find(';')).substr(1);
  }
  return {};
}

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const char* const digits = text.data() + i + 1;
    const bool is_escape =
        text[i] == '%' && i + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    decoded += is_escape ? static_cast<char>(byte) : text[i];
    if (is_escape) i += 2;
  }
  return decoded;
}

Labels::Labels(const LineReader& lines, const Layout& layout)
    : lines_(&lines), layout_(&layout), key_(lines.options().label) {
  constexpr std::size_t kAnyWidth = 1 << 20;
  constexpr std::string_view kInfoPrefix = "INFO/";
  lines.options().notes->has_names = true;
  if (layout.format == Format::kVcf && key_.starts_with(kInfoPrefix)) {
    key_.erase(0, kInfoPrefix.size());
    return;
  }
  column_ = chosen_column(Fields(layout.names.begin(), layout.names.end()), kAnyWidth, key_);
  if (!column_ && layout.format == Format::kSam && lower_case(key_) == "name") column_ = 0;
}

std::optional<std::string> Labels::attribute(const Fields& fields) {
  std::optional<std::string> found;
  for (const auto& [key, value, is_escaped] : attributes_of(fields, layout_->format)) {
    // GFF3 tells `Name` from `name`, so another case counts only if the exact one is absent.
    const bool is_exact = key == key_;
    if (is_exact || (!found && key.size() == key_.size() && lower_case(key) == lower_case(key_)))
      found = is_escaped && layout_->format == Format::kGff ? percent_decoded(value) : std::string(value);
    if (is_exact) break;
    if (!was_found_ && other_keys_.size() < kMostListedKeys) other_keys_.emplace(key);
  }
  return found;
}

void Labels::add(const Fields& fields) {
  std::optional<std::string> value;
  if (!column_) value = attribute(fields);
  if (column_ && *column_ < fields.size()) value = fields[*column_];
  was_found_ |= value.has_value();
  width_ = std::max(width_, fields.size());
  lines_->options().notes->names.push_back(value && !value->empty() ? std::move(*value) : ".");
}

void Labels::finish() const {
  if (was_found_ || lines_->options().notes->names.empty()) return;
  std::string known;
  const auto list = [&](const std::string& name) { known += (known.empty() ? "; it has " : ", ") + excerpt(name); };
  for (std::size_t i = 0; i < std::min({layout_->names.size(), width_, kMostListedKeys}); ++i) list(layout_->names[i]);
  std::ranges::for_each(other_keys_, list);
  throw InputError(lines_->name(), 1, "--label: the file has no column or attribute " + excerpt(key_) + known);
}

}  // namespace geobound::genome
