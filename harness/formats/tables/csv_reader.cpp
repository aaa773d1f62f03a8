#include "geobound/harness/formats/tables/csv_reader.hpp"

#include <boost/algorithm/string/replace.hpp>

#include "geobound/harness/formats/tables/table.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {

std::string CsvRow::text(const std::string& column) const { return cells.contains(column) ? cells.at(column) : ""; }

std::optional<double> CsvRow::amount(const std::string& column) const {
  if (text(column).empty()) return std::nullopt;
  const double value = parse_coordinate(text(column));
  if (value < 0) throw RecordError(column + " is negative");
  return value;
}

void read_csv(const std::filesystem::path& path, const std::vector<std::string>& required,
              FunctionRef<const CsvRow&> take) {
  LineReader lines(path);
  std::string joined;
  std::vector<std::string_view> fields;
  try {
    if (!lines.next_record()) throw RecordError("the file is empty");
    split_record(lines, ',', joined, fields);
    const std::vector<std::string> header(fields.begin(), fields.end());
    for (const std::string& column : required) {
      if (std::ranges::count(header, column) == 0) throw RecordError("there is no column " + excerpt(column));
    }
    for (CsvRow row; lines.next_record(); take(row)) {
      split_record(lines, ',', joined, fields);
      if (fields.size() != header.size()) {
        throw RecordError(std::to_string(fields.size()) + " cells where the header has " +
                          std::to_string(header.size()));
      }
      for (std::size_t i = 0; i < header.size(); ++i) {
        row.cells[header[i]] = boost::replace_all_copy(std::string(fields[i]), "\"\"", "\"");
      }
    }
  } catch (const RecordError& error) {
    throw lines.error(error.what());
  }
}

}  // namespace geobound
