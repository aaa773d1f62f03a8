#include "fuzz/parsers.hpp"

#include <cmath>

#include "geobound/harness/formats/clouds/point_cloud.hpp"
#include "geobound/harness/formats/genome/bed.hpp"
#include "geobound/harness/formats/genome/reader.hpp"
#include "geobound/harness/formats/maps/kml_text.hpp"
#include "geobound/harness/formats/script.hpp"
#include "geobound/harness/formats/shapes/polygons.hpp"
#include "geobound/harness/formats/shapes/rings.hpp"
#include "geobound/harness/formats/tables/csv_reader.hpp"

namespace geobound::tests {
namespace {

template <class Record>
Located count_finite(const Buffer<Record>& records) {
  for (const Record& record : records) {
    for (const double number : std::bit_cast<NumbersOf<Record>>(record)) {
      if (!std::isfinite(number)) throw std::logic_error("a reader passed a number that is not finite");
    }
  }
  return records.size();
}

/// Each character of `kChosen` is the name or the position of a column.
template <class Record, char... kChosen>
Located fuzz_records(const std::string& path, const ReadOptions& options) {
  LineReader lines(path, options);
  return count_finite(read_records<Record>(lines, {std::string(1, kChosen)...}));
}

template <bool kSingleBases>
Located fuzz_genome(const std::string& path, const ReadOptions& options) {
  LineReader lines(path, options);
  std::vector<std::string> warnings;
  const auto layout =
      genome::find_layout(lines, {.single_bases = kSingleBases, .chromosomes = !kSingleBases}, warnings);
  if (!layout || layout->is_binary) return std::nullopt;  // BAM and BCF are parsed by htslib.
  genome::Chromosomes chromosomes;
  return count_finite(chromosomes.lay_out(genome::read_ranges(lines, *layout, kSingleBases, chromosomes)));
}

Located fuzz_bed(const std::string& path, const ReadOptions& options) {
  LineReader lines(path, options);
  if (!looks_like_bed(lines, true)) {
    refuse_chromosome_column(lines);
    return 0;
  }
  Genome genome;
  return count_finite(genome.lay_out(genome.read(lines)));
}

/// Only our part of reading KML. The rest is GDAL's.
Located fuzz_kml(const std::string& path, const ReadOptions& options) {
  LineReader lines(path, options);
  KmlText kml;
  kml.add(lines, lines.peek(1 << 20), "doc", {"own.kml"});
  std::ignore = kml.chosen(lines);
  return std::nullopt;
}

Located fuzz_rings(const std::string& path, const ReadOptions& options) {
  LineReader lines(path, options);
  read_rings(lines);
  return std::nullopt;
}

Located fuzz_polygons(const std::string& path, const ReadOptions& options) {
  LineReader lines(path, options);
  read_polygon_queries(lines, {});
  return std::nullopt;
}

Located fuzz_cloud(const std::string& path, const ReadOptions& options) {
  return count_finite(read_point_cloud(path, {}, options));
}

Located fuzz_script(const std::string& path, const ReadOptions& options) {
  LineReader lines(path, options);
  read_script(lines);
  return std::nullopt;
}

Located fuzz_results(const std::string& path, const ReadOptions& /*options*/) {
  read_csv(path, {"a"}, [](const CsvRow& row) { std::ignore = row.amount("a"); });
  return std::nullopt;
}

}  // namespace

std::span<const ParserRow> parser_rows() {
  static const std::vector<ParserRow> kRows{
      {"tables", 'p', "", fuzz_records<Point2>},
      {"tables", 'x', "", fuzz_records<double>},
      {"tables", 'b', "", fuzz_records<Box2>},
      {"tables", 'c', "", fuzz_records<Point2, '3', '1'>},
      {"tables", 'n', "", fuzz_records<Point2, 'a', 'b'>},
      {"tables", 'l', "", fuzz_records<Point2>, "name"},

      {"genomes", 'i', "", fuzz_bed},
      {"genomes", 'G', "", fuzz_genome<false>},
      {"genomes", 'N', "", fuzz_genome<false>, "Name"},
      {"genomes", 'B', ".bed", fuzz_genome<false>},
      {"genomes", 'Q', "", fuzz_genome<true>},

      {"maps", 'j', ".geojson", fuzz_records<Point2>},
      {"maps", 'J', ".geojson", fuzz_records<Point2>, "name"},
      {"wkt", 'w', ".wkt", fuzz_records<Point2>},
      {"wkt", 'W', ".csv", fuzz_records<Point2>, "name"},
      {"kml", 'K', ".kml", fuzz_kml},

      {"shapes", 'r', "", fuzz_rings},
      {"shapes", 'g', "", fuzz_polygons},
      {"shapes", 'V', "", fuzz_rings, "name"},

      {"meshes", 'm', "", fuzz_cloud},
      {"meshes", '1', ".off", fuzz_cloud},
      {"meshes", '2', ".obj", fuzz_cloud},
      {"meshes", '3', ".ply", fuzz_cloud},
      {"meshes", '4', ".stl", fuzz_cloud},

      {"clouds", '5', ".xyz", fuzz_cloud},
      {"clouds", '6', "", fuzz_cloud},
      {"clouds", '7', ".pts", fuzz_records<Point2, '2', '1'>},

      {"pcd", '8', ".pcd", fuzz_cloud},

      {"script", 's', "", fuzz_script},

      {"results", 'v', "", fuzz_results},
  };
  return kRows;
}

}  // namespace geobound::tests
