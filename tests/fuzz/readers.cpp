#include "fuzz/readers.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cmath>

#include "geobound/harness/formats/bed.hpp"
#include "geobound/harness/formats/csv_reader.hpp"
#include "geobound/harness/formats/point_cloud.hpp"
#include "geobound/harness/formats/polygons.hpp"
#include "geobound/harness/formats/rings.hpp"
#include "geobound/harness/formats/script.hpp"

namespace geobound::tests {
namespace {

template <class Record>
void require_finite(const Buffer<Record>& records) {
  for (const Record& record : records) {
    for (const double number : std::bit_cast<NumbersOf<Record>>(record)) {
      if (!std::isfinite(number)) throw std::logic_error("a reader passed a number that is not finite");
    }
  }
}

void read_as(char format, const std::string& path) {
  if (format == 'm') return require_finite(read_point_cloud(path, {}));
  if (format == 'v') return read_csv(path, {"a"}, [](const CsvRow& row) { std::ignore = row.amount("a"); });
  LineReader lines(path);
  if (format == 'p') require_finite(read_records<Point2>(lines));
  if (format == 'x') require_finite(read_records<double>(lines));
  if (format == 'b') require_finite(read_records<Box2>(lines));
  if (format == 'c') require_finite(read_records<Point2>(lines, {"3", "1"}));
  if (format == 'n') require_finite(read_records<Point2>(lines, {"a", "b"}));
  if (format == 'r') read_rings(lines);
  if (format == 'g') read_polygons(lines);
  if (format == 's') read_script(lines);
  if (format != 'i') return;
  if (!looks_like_bed(lines, true)) return refuse_chromosome_column(lines);
  Genome genome;
  require_finite(genome.lay_out(genome.read(lines)));
}

}  // namespace

bool read_fuzzed(std::string_view bytes) {
  static const int kFile = memfd_create("fuzzed", 0);
  const std::string path = "/proc/self/fd/" + std::to_string(kFile);
  if (bytes.empty()) return false;
  if (ftruncate(kFile, 0) != 0 || pwrite(kFile, bytes.data() + 1, bytes.size() - 1, 0) < 0) std::abort();
  try {
    read_as(bytes.front(), path);
    return true;
  } catch (const InputError& error) {
    if (!std::string_view(error.what()).starts_with(path + ":")) throw;
  } catch (const LimitExceeded&) {
    return false;
  }
  return false;
}

}  // namespace geobound::tests

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  geobound::tests::read_fuzzed({reinterpret_cast<const char*>(data), size});
  return 0;
}
