/// The records of a file whose lines differ in their number of fields. The first decides what separates them.
#pragma once

#include "harness/formats/fields.hpp"
#include "harness/formats/line_reader.hpp"

namespace geobound {

class RaggedRows {
 public:
  explicit RaggedRows(LineReader& lines) : lines_(&lines) {}

  /// Moves to the next record, which has at least one field; false at the end of the file. Throws RecordError.
  bool next(std::vector<std::string_view>& fields) {
    for (fields.clear(); fields.empty();) {
      if (!lines_->next_record()) return false;
      if (separator_ == 0) separator_ = guess_separator(lines_->line());
      if (separator_ == '\t') separator_ = kBlanks;
      if (!split_fields(lines_->line(), separator_, fields)) throw RecordError("a quote is not closed");
      while (!fields.empty() && fields.back().empty()) fields.pop_back();  // A spreadsheet pads its shorter rows.
    }
    return true;
  }

 private:
  LineReader* lines_;
  char separator_ = 0;
};

}  // namespace geobound
