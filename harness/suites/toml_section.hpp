/// Typed access to one table of a TOML file. Every error names the file and the line, and no key may go unused.
#pragma once

#include <toml++/toml.h>

#include <algorithm>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "geobound/harness/errors.hpp"

namespace geobound {

/// An InputError whose message already has a file and line, so that TomlSection does not add them a second time.
class LocatedError : public InputError {
 public:
  using InputError::InputError;
};

/// Reads the keys of one table, and remembers which were asked for, so that finish() can refuse a misspelt one.
///
/// Requires: the table outlives this object, and finish() is called after all keys have been read.
/// Throws: LocatedError for a bad value or an unknown key.
class TomlSection {
 public:
  TomlSection(const toml::table& table, std::string file) : table_(&table), file_(std::move(file)) {}

  /// Returns parse(text) for each value of the key, which may hold one value or an array. An absent key gives no
  /// values.
  auto list(const std::string& key, const auto& parse) {
    std::vector<decltype(parse(key))> values;
    for (const toml::node* node : nodes(key)) at(*node, [&] { values.push_back(parse(text_of(*node, key))); });
    return values;
  }

  std::vector<std::string> list(const std::string& key) {
    return list(key, [](const std::string& text) { return text; });
  }

  /// Leaves `value` alone if the key is absent.
  void read(const std::string& key, auto& value, const auto& parse) {
    const auto values = list(key, parse);
    if (values.size() > 1) fail(*table_->get(key), "'" + key + "' takes one value, not a list");
    if (!values.empty()) value = values.front();
  }

  void read(const std::string& key, std::string& value) {
    read(key, value, [](const std::string& text) { return text; });
  }

  /// The tables [key] or [[key]].
  std::vector<TomlSection> sections(const std::string& key) {
    std::vector<TomlSection> found;
    for (const toml::node* node : nodes(key)) {
      if (!node->is_table()) fail(*node, "'" + key + "' must be a table");
      found.emplace_back(*node->as_table(), file_);
    }
    return found;
  }

  /// Checks the keys before any is read, for a table in which the meaning of one value depends on another. Throws if a
  /// key is in neither list and was not asked for before, or if a required one is absent.
  void expect(const std::string& title, const std::vector<std::string>& required,
              const std::vector<std::string>& optional) {
    known_.insert(required.begin(), required.end());
    known_.insert(optional.begin(), optional.end());
    finish([&] {
      const auto absent =
          std::ranges::find_if(required, [&](const std::string& key) { return !table_->contains(key); });
      if (absent != required.end()) throw InputError("a " + title + " table needs the key '" + *absent + "'");
    });
  }

  /// Throws if the table has a key that was never asked for. Then calls use(), and adds this table's file and line to
  /// any InputError from it.
  void finish(const auto& use) const {
    for (const auto& [key, node] : *table_) {
      if (known_.contains(std::string(key.str()))) continue;
      std::string choices;
      for (const std::string& name : known_) choices += (choices.empty() ? "" : ", ") + name;
      fail(node, "unknown key '" + std::string(key.str()) + "'; choose from " + choices);
    }
    at(*table_, use);
  }

 private:
  [[noreturn]] void fail(const toml::node& node, const std::string& cause) const {
    throw LocatedError(file_, std::max<std::size_t>(node.source().begin.line, 1), cause);
  }

  void at(const toml::node& node, const auto& action) const {
    try {
      action();
    } catch (const LocatedError&) {
      throw;
    } catch (const InputError& error) {
      fail(node, error.what());
    }
  }

  std::vector<const toml::node*> nodes(const std::string& key) {
    known_.insert(key);
    const toml::node* node = table_->get(key);
    if (node == nullptr) return {};
    if (!node->is_array()) return {node};
    std::vector<const toml::node*> elements;
    for (const toml::node& element : *node->as_array()) elements.push_back(&element);
    if (elements.empty()) fail(*node, "'" + key + "' is an empty list; leave it out to get the default");
    return elements;
  }

  /// Numbers go through text too, so that they are parsed exactly as on the command line.
  static std::string text_of(const toml::node& node, const std::string& key) {
    if (node.is_string()) return node.as_string()->get();
    if (node.is_integer()) return std::to_string(node.as_integer()->get());
    if (!node.is_number() && !node.is_boolean()) throw InputError("'" + key + "' takes text or numbers");
    std::ostringstream text;
    text << toml::node_view(node);
    return text.str();
  }

  const toml::table* table_;
  std::string file_;
  std::set<std::string> known_;
};

}  // namespace geobound
