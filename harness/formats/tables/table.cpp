#include "geobound/harness/formats/tables/table.hpp"

#include <algorithm>
#include <cstring>

#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/tables/table_rows.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

/// Fills a sink with single rows and with whole pieces.
class SinkFiller {
 public:
  SinkFiller(const RowSink& sink, const LineReader& lines) : sink_(&sink), lines_(&lines) {}

  void add(std::span<const double> row) {
    if (sink_->check != nullptr) sink_->check(row);
    std::memcpy(extend(1).data(), row.data(), row.size_bytes());
  }

  void add(std::span<RowPiece> pieces) {
    std::vector<std::size_t> starts{0};
    for (const RowPiece& piece : pieces) starts.push_back(starts.back() + piece.numbers.size());
    const std::span<std::byte> room = extend(starts.back() / sink_->columns.size());
    NoCounter ops;
    parallel_tasks(pieces.size(), ops, [&](std::size_t i, NoCounter& /*branch*/) {
      const std::span<const std::byte> bytes = std::as_bytes(std::span(pieces[i].numbers));
      std::copy_n(bytes.data(), bytes.size(), room.data() + starts[i] * sizeof(double));
    });
  }

 private:
  std::span<std::byte> extend(std::size_t count) {
    if (size_ + count > capacity_ && sink_->reserve) {
      capacity_ = detail::foreseen_capacity(*lines_, size_ + count);
      sink_->reserve(capacity_ - size_);
    }
    size_ += count;
    return sink_->extend(count);
  }

  const RowSink* sink_;
  const LineReader* lines_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace

void split_record(LineReader& lines, char separator, std::string& joined, std::vector<std::string_view>& fields) {
  constexpr std::size_t kMostLines = 1000;
  constexpr std::size_t kMostBytes = 1 << 20;
  if (split_fields(lines.line(), separator, fields)) return;
  joined = lines.line();
  for (std::size_t i = 1; i < kMostLines && lines.next(); ++i) {
    joined.append("\n").append(lines.line());
    // Each split scans all the joined text. Beyond kMostBytes, we therefore split only after a line with an odd number
    // of quotes, since no other line can close the open quote.
    const bool may_close = joined.size() < kMostBytes || std::ranges::count(lines.line(), '"') % 2 == 1;
    if (may_close && split_fields(joined, separator, fields)) return;
  }
  throw RecordError("a quote is not closed");
}

void read_table(LineReader& lines, const std::vector<ColumnNames>& columns, const std::vector<std::string>& chosen,
                FunctionRef<std::span<const double>> take) {
  std::optional<TableLayout> layout = read_layout(lines, columns, chosen);
  if (!layout) return;
  TableRows rows(lines, std::move(*layout), columns, chosen.empty(), take);
  while (lines.next()) rows.read_row();
  rows.finish();
}

void read_table_into(const RowSink& sink, LineReader& lines, const std::vector<std::string>& chosen) {
  std::optional<TableLayout> layout = read_layout(lines, sink.columns, chosen);
  if (!layout) return;
  SinkFiller filler(sink, lines);
  const auto take = [&](std::span<const double> row) { filler.add(row); };
  TableRows rows(lines, std::move(*layout), sink.columns, chosen.empty(), take);
  while (!rows.has_located_records() && lines.next()) rows.read_row();
  if (rows.may_be_plain()) {
    const PlainRows plain(rows.layout(), sink.check);
    parse_lines<RowPiece>(
        lines, [&](std::string_view line, RowPiece& piece) { return plain.add(line, rows.precedents(), piece); },
        [&](std::span<RowPiece> pieces) {
          filler.add(pieces);
          for (RowPiece& piece : pieces) rows.count_in(piece);
        },
        [&] {
          rows.read_row();
          return true;
        });
  }
  while (lines.next()) rows.read_row();
  rows.finish();
}

}  // namespace geobound
