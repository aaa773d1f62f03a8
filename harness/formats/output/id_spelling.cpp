#include "geobound/harness/formats/output/id_spelling.hpp"

#include <algorithm>

#include "geobound/harness/formats/output/answer_text.hpp"

namespace geobound {

IdSpelling::IdSpelling(std::span<const std::int64_t> labels, std::span<const std::string> names)
    : labels_(labels), names_(names), merges_ids_(std::ranges::adjacent_find(labels) != labels.end()) {
  const auto has_blank = [](const std::string& name) { return name.find_first_of(" \t\r\n") != std::string::npos; };
  if (std::ranges::any_of(names, has_blank)) separator_ = '\t';
}

void IdSpelling::append(Id id, std::string& text) const {
  const std::int64_t number = labels_.empty() ? std::int64_t{id} : labels_[id];
  if (names_.empty()) return append_number(number, text);
  const auto position = static_cast<std::size_t>(number);
  if (position >= names_.size() || names_[position].empty()) {
    // Printing nothing would look like no match.
    text += '#';
    return append_number(number, text);
  }
  for (const char c : names_[position]) text += c == '\t' || c == '\r' || c == '\n' ? ' ' : c;
}

void IdSpelling::sort_distinct(std::span<const Id> ids, std::vector<Id>& sorted) const {
  sorted.assign(ids.begin(), ids.end());
  std::ranges::sort(sorted);
  if (!merges_ids_) return;
  const auto same_label = [this](Id a, Id b) { return labels_[a] == labels_[b]; };
  sorted.erase(std::unique(sorted.begin(), sorted.end(), same_label), sorted.end());
}

void IdSpelling::append_all(std::span<const Id> ids, std::vector<Id>& sorted, std::string& text) const {
  if (ids.empty()) return;
  if (ids.size() == 1) return append(ids.front(), text);
  sort_distinct(ids, sorted);
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    if (i > 0) text += separator_;
    append(sorted[i], text);
  }
}

std::size_t IdSpelling::count(std::span<const Id> ids, std::vector<Id>& sorted) const {
  if (ids.size() <= 1) return ids.size();
  sort_distinct(ids, sorted);
  return sorted.size();
}

}  // namespace geobound
