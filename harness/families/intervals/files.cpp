/// Reads the two files of an interval problem, each of which is a genome file or a table of numbers.
#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/harness/families/intervals/problems.hpp"
#include "geobound/harness/formats/genome/reader.hpp"
#include "geobound/harness/formats/maps/geo_paths.hpp"

namespace geobound {
namespace {

/// One of the two files. It has a layout if it names chromosomes.
struct IntervalFile {
  LineReader lines;
  genome::Expectation expected;
  std::optional<genome::Layout> layout{};
  std::vector<std::string> warnings{};

  /// A file whose chromosomes are bare numbers ("1 100 200") looks like a table, unless the other file has chromosomes.
  void find_layout(const IntervalFile& other) {
    if (layout || looks_like_shapefile(lines)) return;
    expected.chromosomes = other.layout.has_value();
    warnings.clear();
    layout = genome::find_layout(lines, expected, warnings);
  }

  genome::Records read_ranges(genome::Chromosomes& chromosomes) {
    for (const std::string& warning : warnings) warn(warning);
    return layout ? genome::read_ranges(lines, *layout, expected.single_bases, chromosomes) : genome::Records();
  }
};

/// Query is double for `stab` and Interval for `overlap`. The chromosomes are laid side by side on one line, so that
/// intervals of different chromosomes never meet. Throws InputError if only one of the two files names chromosomes and
/// it names several, because the records of the other file would then have no place on that line.
template <class Query>
Instance<Interval, Query> read_intervals(const InputFiles& files) {
  constexpr bool kPoints = std::same_as<Query, double>;
  IntervalFile input{LineReader(files.input, files.input_options()), {files.columns}};
  IntervalFile queries{LineReader(files.queries.empty() ? "/dev/null" : files.queries, files.query_options()),
                       {files.query_columns, kPoints}};
  input.find_layout(queries);
  queries.find_layout(input);
  if (queries.layout) input.find_layout(queries);

  genome::Chromosomes chromosomes;
  Instance<Interval, Query> instance;
  genome::Records object_ranges = input.read_ranges(chromosomes);
  if (!input.layout) instance.objects = read_records<Interval>(input.lines, files.columns);
  genome::Records query_ranges = queries.read_ranges(chromosomes);
  if (!queries.layout) instance.queries = read_records<Query>(queries.lines, files.query_columns);

  if (chromosomes.size() > 1 && instance.objects.size() + instance.queries.size() > 0) {
    const auto [plain, other] = input.layout ? std::pair(&queries, &input) : std::pair(&input, &queries);
    throw InputError(plain->lines.name(), 1,
                     "its records name no chromosome, but " + other->lines.name() + " has " +
                         std::to_string(chromosomes.size()) + "; if a column holds them, name it with " +
                         (input.layout ? "--query-chromosome-column" : "--chromosome-column"));
  }
  chromosomes.compare_names(object_ranges, query_ranges);
  if (input.layout) instance.objects = chromosomes.lay_out(std::move(object_ranges));
  if (!queries.layout) return instance;
  Buffer<Interval> bases = chromosomes.lay_out(std::move(query_ranges));
  if constexpr (kPoints) {
    NoCounter ops;
    instance.queries = tabulate(bases.size(), ops, [&](std::size_t i) { return bases[i].lo; });
  } else {
    instance.queries = std::move(bases);
  }
  return instance;
}

}  // namespace

Instance<Interval, double> Stab::read(const InputFiles& files) { return read_intervals<double>(files); }

Instance<Interval, Interval> Overlap::read(const InputFiles& files) { return read_intervals<Interval>(files); }

}  // namespace geobound
