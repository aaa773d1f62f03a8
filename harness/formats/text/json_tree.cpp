#include "geobound/harness/formats/text/json_tree.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "geobound/algorithms/base/memory/limits.hpp"

namespace geobound {
namespace {

/// Feeds a LineReader to the parser a line at a time, so the reader's line is always the parser's.
class LineStream : public std::streambuf {
 public:
  explicit LineStream(LineReader& lines) : lines_(&lines) {}

 private:
  int_type underflow() override {
    if (!lines_->next()) return traits_type::eof();
    line_.assign(lines_->line()).push_back('\n');
    setg(line_.data(), line_.data(), line_.data() + line_.size());
    return traits_type::to_int_type(line_.front());
  }

  LineReader* lines_;
  std::string line_;
};

/// Builds the tree of JsonValues from the events of nlohmann's streaming (SAX) parser.
class TreeBuilder : public nlohmann::json::json_sax_t {
 public:
  TreeBuilder(const LineReader& lines, std::string ignored, std::string streamed, FunctionRef<const JsonValue&> take)
      : lines_(&lines), ignored_(std::move(ignored)), streamed_(std::move(streamed)), take_(take), open_(1) {}

  JsonValue take_root() { return std::move(open_.front().children.front()); }

  bool null() override { return begin(JsonValue::Type::kNull) && end(); }
  bool boolean(bool /*value*/) override { return begin(JsonValue::Type::kOther) && end(); }
  bool binary(binary_t& /*value*/) override { return begin(JsonValue::Type::kOther) && end(); }
  bool number_integer(number_integer_t value) override { return number(static_cast<double>(value)); }
  bool number_unsigned(number_unsigned_t value) override { return number(static_cast<double>(value)); }
  bool number_float(number_float_t value, const string_t& /*text*/) override { return number(value); }
  bool start_object(std::size_t /*size*/) override { return begin(JsonValue::Type::kObject); }
  bool start_array(std::size_t /*size*/) override { return begin(JsonValue::Type::kArray); }
  bool end_object() override { return end(); }
  bool end_array() override { return end(); }

  bool string(string_t& value) override {
    begin(JsonValue::Type::kString);
    open_.back().text = std::move(value);
    return end();
  }

  bool key(string_t& value) override {
    key_ = std::move(value);
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view what = error.what();
    const std::size_t dash = what.find(" - ");  // The library's own error code and position come before the dash.
    const std::string_view cause = what.substr(dash != std::string_view::npos ? dash + 3 : what.find(' ') + 1, 200);
    throw lines_->error("not valid JSON: " + std::string(cause));
  }

 private:
  bool begin(JsonValue::Type type) {
    if (open_.size() > kMaxJsonDepth) {
      throw LimitExceeded(lines_->error("nested deeper than the limit of " + std::to_string(kMaxJsonDepth)).what());
    }
    open_.push_back({type, lines_->line_number(), std::exchange(key_, {}), {}, {}, {}});
    return true;
  }

  bool end() {
    JsonValue& parent = open_[open_.size() - 2];
    if (open_.size() == 4 && parent.type == JsonValue::Type::kArray && !streamed_.empty() && parent.key == streamed_) {
      take_(open_.back());
    } else if (open_.back().key != ignored_) {
      parent.children.push_back(std::move(open_.back()));
    }
    open_.pop_back();
    return true;
  }

  bool number(double value) {
    if (open_.back().type != JsonValue::Type::kArray) return begin(JsonValue::Type::kOther) && end();
    open_.back().numbers.push_back(value);
    return true;
  }

  const LineReader* lines_;
  std::string ignored_;
  std::string streamed_;
  FunctionRef<const JsonValue&> take_;
  std::string key_;
  std::vector<JsonValue> open_;  // A stack: a dummy parent of the root, then the values that are not yet closed.
};

}  // namespace

const JsonValue* JsonValue::member(const std::string& name) const {
  const auto found = std::ranges::find(children, name, &JsonValue::key);
  return found == children.end() ? nullptr : &*found;
}

JsonValue read_json(LineReader& lines, const std::string& ignored) {
  return read_json(lines, ignored, "", [](const JsonValue& /*element*/) {});
}

JsonValue read_json(LineReader& lines, const std::string& ignored, const std::string& streamed,
                    FunctionRef<const JsonValue&> take) {
  LineStream buffer(lines);
  std::istream stream(&buffer);
  TreeBuilder builder(lines, ignored, streamed, take);
  nlohmann::json::sax_parse(stream, &builder);
  return builder.take_root();
}

}  // namespace geobound
