/// Reads the two files of an interval problem, each of which is BED or a table of numbers.
#include "geobound/harness/families/intervals/problems.hpp"
#include "geobound/harness/formats/bed.hpp"
#include "geobound/harness/formats/geo_paths.hpp"

namespace geobound {
namespace {

/// Query is double for `stab` and Interval for `overlap`. The chromosomes of BED files are laid side by side on one
/// line, so that intervals of different chromosomes never meet. Throws InputError if only one of the two files names
/// chromosomes and it names several, because the records of the other file would then have no place on that line.
template <class Query>
Instance<Interval, Query> read_intervals(const InputFiles& files) {
  constexpr bool kPoints = std::same_as<Query, double>;
  LineReader input(files.input, files.input_options());
  LineReader queries(files.queries.empty() ? "/dev/null" : files.queries, files.query_options());
  const auto is_bed = [](LineReader& lines, const std::vector<std::string>& columns, bool expected) {
    return columns.empty() && !looks_like_shapefile(lines) && looks_like_bed(lines, expected);
  };
  // A BED file whose chromosomes are bare numbers ("1 100 200") looks like a table. It is taken for BED only if the
  // other file is BED, so each test is told what the other file seems to be.
  const bool input_is_bed = is_bed(input, files.columns, is_bed(queries, files.query_columns, false));
  const bool queries_are_bed = is_bed(queries, files.query_columns, input_is_bed);

  if (!input_is_bed && files.columns.empty()) refuse_chromosome_column(input);
  if (!queries_are_bed && files.query_columns.empty()) refuse_chromosome_column(queries);

  Genome genome;
  Buffer<Genome::Record> bed_objects;
  Buffer<Genome::Record> bed_queries;
  Instance<Interval, Query> instance;
  if (input_is_bed) bed_objects = genome.read(input);
  if (!input_is_bed) instance.objects = read_records<Interval>(input, files.columns);
  if (queries_are_bed) bed_queries = genome.read(queries, kPoints);
  if (!queries_are_bed) instance.queries = read_records<Query>(queries, files.query_columns);

  if (genome.chromosomes() > 1 && instance.objects.size() + instance.queries.size() > 0) {
    throw InputError((input_is_bed ? queries : input).name(), 1,
                     "its records name no chromosome, but " + (input_is_bed ? input : queries).name() + " has " +
                         std::to_string(genome.chromosomes()) + "; give both files as BED");
  }
  if (input_is_bed) instance.objects = genome.lay_out(bed_objects);
  for (const Interval& bases : genome.lay_out(bed_queries)) {
    if constexpr (kPoints) {
      instance.queries.push_back(bases.lo);
    } else {
      instance.queries.push_back(bases);
    }
  }
  return instance;
}

}  // namespace

Instance<Interval, double> Stab::read(const InputFiles& files) { return read_intervals<double>(files); }

Instance<Interval, Interval> Overlap::read(const InputFiles& files) { return read_intervals<Interval>(files); }

}  // namespace geobound
