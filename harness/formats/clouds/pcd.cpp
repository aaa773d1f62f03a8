/// The points of a PCD file. Binary data lists them one after another. Compressed data lists all values of the first
/// field, then all of the second, and so on, packed by LZF.
#include <fmt/format.h>

#if __has_include(<liblzf/lzf.h>)
#include <liblzf/lzf.h>
#endif

#include "geobound/harness/formats/clouds/cloud_formats.hpp"
#include "geobound/harness/formats/clouds/cloud_rows.hpp"
#include "geobound/harness/formats/clouds/mesh_text.hpp"
#include "geobound/harness/formats/clouds/pcd_header.hpp"
#include "geobound/harness/formats/shared_library.hpp"

namespace geobound {
namespace {

constexpr std::size_t kPcdChunkBytes = 1 << 18;

/// Where the values of one coordinate lie in a block of binary data.
struct PcdColumn {
  const PcdField* field;
  std::size_t offset;
  std::size_t stride;
};

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t bits = 0;
  for (std::size_t i = bytes.size(); i > 0; --i) bits = bits << 8 | static_cast<unsigned char>(bytes[i - 1]);
  return bits;
}

double pcd_value(std::string_view block, const PcdColumn& column, std::size_t point) {
  const std::size_t size = column.field->size;
  const std::uint64_t bits = little_endian(block.substr(column.offset + point * column.stride, size));
  if (column.field->type == 'F')
    return size == sizeof(double) ? std::bit_cast<double>(bits)
                                  : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  if (column.field->type == 'U') return static_cast<double>(bits);
  const std::uint64_t sign = std::uint64_t{1} << (8 * size - 1) % 64;
  return static_cast<double>(static_cast<std::int64_t>((bits ^ sign) - sign));
}

/// The values, or the bytes, that one point has in the first `end` fields.
std::size_t values_before(const PcdHeader& header, std::size_t end) {
  std::size_t values = 0;
  for (const PcdField& field : std::span(header.fields).first(end)) values += field.count;
  return values;
}

std::size_t bytes_before(const PcdHeader& header, std::size_t end) {
  std::size_t bytes = 0;
  for (const PcdField& field : std::span(header.fields).first(end)) bytes += field.size * field.count;
  return bytes;
}

/// Appends the `count` points of a block, of which the first has the id `first`.
void append_pcd_block(const RowSink& sink, const LineReader& lines, std::string_view block,
                      const std::vector<PcdColumn>& columns, std::size_t first, std::size_t count) {
  std::vector<double> coordinates;
  std::vector<double> point(columns.size());
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t axis = 0; axis < point.size(); ++axis) point[axis] = pcd_value(block, columns[axis], i);
    try {
      if (is_located(lines, point, first + i)) coordinates.insert(coordinates.end(), point.begin(), point.end());
    } catch (const RecordError& error) {
      throw InputError(fmt::format("{}: point {}: {}", lines.name(), first + i + 1, error.what()));
    }
  }
  append_points(sink, coordinates);
}

void read_binary_pcd(const RowSink& sink, LineReader& lines, const PcdHeader& header,
                     const std::vector<std::size_t>& axes) {
  const std::size_t stride = bytes_before(header, header.fields.size());
  std::vector<PcdColumn> columns;
  columns.reserve(axes.size());
  for (const std::size_t axis : axes) columns.push_back({&header.fields[axis], bytes_before(header, axis), stride});
  for (std::size_t done = 0; done < header.points;) {
    const std::size_t count = std::min(header.points - done, kPcdChunkBytes / stride + 1);
    const std::string_view block = lines.take(count * stride);
    if (block.size() < count * stride)
      throw RecordError(cut_short(done + block.size() / stride, header.points, "points"));
    append_pcd_block(sink, lines, block, columns, done, count);
    done += count;
  }
}

std::string unpack_lzf(const std::string& file, [[maybe_unused]] const std::string& packed,
                       [[maybe_unused]] std::size_t size) {
  const SharedLibrary::Need need{file, "PCD with binary_compressed data", "liblzf", "liblzf-dev"};
#if __has_include(<liblzf/lzf.h>)
  const auto decompress = GEOBOUND_LOAD(SharedLibrary("liblzf.so.1", need), lzf_decompress);
  // Three bytes of LZF give at most 264. Checking that first keeps a false size from taking memory.
  constexpr std::size_t kBestRatio = 88;
  if (size <= packed.size() * kBestRatio) {
    std::string bytes(size, '\0');
    if (decompress(packed.data(), static_cast<unsigned>(packed.size()), bytes.data(), static_cast<unsigned>(size)) ==
        size)
      return bytes;
  }
  throw RecordError("the compressed data is damaged");
#else
  throw SharedLibrary::not_built(need);
#endif
}

void read_compressed_pcd(const RowSink& sink, LineReader& lines, PcdHeader header,
                         const std::vector<std::size_t>& axes) {
  const auto take_exactly = [&](std::size_t count) {
    const std::string_view bytes = lines.take(count);
    if (bytes.size() < count) throw RecordError("the compressed data is cut short");
    return bytes;
  };
  if (header.points == 0 && lines.peek(1).empty()) return;
  const std::size_t packed_size = little_endian(take_exactly(4));
  const std::size_t size = little_endian(take_exactly(4));
  std::string packed;
  while (packed.size() < packed_size) packed += take_exactly(std::min(packed_size - packed.size(), kPcdChunkBytes));
  const auto size_fits = [&] {
    const std::size_t stride = bytes_before(header, header.fields.size());
    return size % stride == 0 && size / stride == header.points;
  };
  // A field named _ is padding, which PCL leaves out when it compresses.
  if (!size_fits()) {
    for (std::size_t i = 0; i < header.fields.size(); ++i) {
      if (header.fields[i].name == "_" && std::ranges::count(axes, i) == 0) header.fields[i].count = 0;
    }
  }
  if (!size_fits()) throw RecordError(fmt::format("the compressed data does not hold {} points", header.points));
  if (size == 0) return;
  std::vector<PcdColumn> columns;
  columns.reserve(axes.size());
  for (const std::size_t axis : axes)
    columns.push_back({&header.fields[axis], bytes_before(header, axis) * header.points, header.fields[axis].size});
  append_pcd_block(sink, lines, unpack_lzf(lines.name(), packed, size), columns, 0, header.points);
}

/// PCL fills the last page of a binary file with zeros. Any other bytes there would be points that the count missed.
void refuse_uncounted_points(LineReader& lines, std::size_t count) {
  for (std::string_view rest = lines.take(kPcdChunkBytes); !rest.empty(); rest = lines.take(kPcdChunkBytes)) {
    if (rest.find_first_not_of(std::string_view("\0\r\n", 3)) != std::string_view::npos)
      throw RecordError(fmt::format("the count of points is {}, but more follow", count));
  }
}

/// The indices of the fields that hold the coordinates.
std::vector<std::size_t> find_pcd_axes(const PcdHeader& header, const RowSink& sink,
                                       const std::vector<std::string>& chosen) {
  std::vector<std::string> names;
  names.reserve(header.fields.size());
  for (const PcdField& field : header.fields) names.push_back(field.name);
  std::vector<std::size_t> axes = find_axes(names, sink, chosen);
  for (const std::size_t axis : axes) {
    const PcdField& field = header.fields[axis];
    if (field.count != 1) throw RecordError("the field " + excerpt(field.name) + " has several values for each point");
    if (header.data != "ascii" && field.type == 'F' && field.size != sizeof(float) && field.size != sizeof(double))
      throw RecordError("the field " + excerpt(field.name) + " is neither a float nor a double");
  }
  return axes;
}

bool starts_like_pcd(const FileHead& head) {
  const auto opens_header = [](const std::string& line) {
    return line.starts_with("VERSION") || line.starts_with("FIELDS") || line.starts_with("COLUMNS");
  };
  return !head.empty() && opens_header(head[0]) && std::ranges::any_of(head, [](const std::string& line) {
    return line.starts_with("DATA ascii") || line.starts_with("DATA binary");
  });
}

}  // namespace

bool read_if_pcd(const RowSink& sink, LineReader& lines, const FileHead& head, const std::vector<std::string>& chosen) {
  if (head.empty() || !(lines.has_extension(".pcd") || starts_like_pcd(head))) return false;
  const PcdHeader header = read_pcd_header(lines);
  const std::vector<std::size_t> axes = find_pcd_axes(header, sink, chosen);
  if (header.data == "ascii") {
    CloudRows rows{.count = header.points, .width = values_before(header, header.fields.size())};
    for (const std::size_t axis : axes) rows.positions.push_back(values_before(header, axis));
    read_cloud_rows(sink, lines, std::move(rows));
    return true;
  }
  header.data == "binary" ? read_binary_pcd(sink, lines, header, axes) : read_compressed_pcd(sink, lines, header, axes);
  refuse_uncounted_points(lines, header.points);
  return true;
}

}  // namespace geobound
