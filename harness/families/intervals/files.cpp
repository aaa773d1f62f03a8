/// Reads the two files of an interval problem, each of which is a genome file or a table of numbers.
#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/harness/families/intervals/problems.hpp"
#include "geobound/harness/formats/genome/likely_column.hpp"
#include "geobound/harness/formats/genome/reader.hpp"
#include "geobound/harness/formats/maps/geo_paths.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

/// One of the two files. It has a layout if it names chromosomes.
struct IntervalFile {
  LineReader lines;
  genome::Expectation expected;
  std::optional<genome::Layout> layout{};
  std::vector<std::string> warnings{};

  bool may_hide_chromosomes() {
    return !layout && lines.options().chromosome_column != "none" && !looks_like_shapefile(lines);
  }

  /// A file whose chromosomes are bare numbers ("1 100 200") looks like a table, unless the other file has chromosomes.
  void find_layout(const IntervalFile& other) {
    if (!may_hide_chromosomes()) return;
    expected.chromosomes = other.layout.has_value();
    warnings.clear();
    layout = genome::find_layout(lines, expected, warnings);
  }

  /// `chromosomes` has those of the other file, if that was read first.
  genome::Records read_ranges(const IntervalFile& other, genome::Chromosomes& chromosomes) {
    if (chromosomes.size() > 0 && may_hide_chromosomes()) {
      expected.likely_chromosome = genome::column_matching(lines, expected, chromosomes);
      if (expected.likely_chromosome) find_layout(other);
    }
    for (const std::string& warning : warnings) warn(warning);
    return layout ? genome::read_ranges(lines, *layout, expected.single_bases, chromosomes) : genome::Records();
  }
};

/// If neither file names its chromosomes, a column that both have before the start may still hold them.
void compare_leading_columns(IntervalFile& input, IntervalFile& queries) {
  if (!input.may_hide_chromosomes() || !queries.may_hide_chromosomes()) return;
  const auto first = genome::leading_column(input.lines, input.expected);
  const auto second = genome::leading_column(queries.lines, queries.expected);
  if (!first || !second) return;
  const genome::Likelihood likelihood = genome::likelihood_of_chromosomes(*first, *second);
  if (likelihood == genome::Likelihood::kLikely) {
    input.expected.likely_chromosome = first->position;
    queries.expected.likely_chromosome = second->position;
    input.find_layout(queries);
    queries.find_layout(input);
  } else if (likelihood == genome::Likelihood::kPossible && input.warnings.empty()) {
    warn(input.lines.name(), first->header_line,
         "the column " + excerpt(first->name) +
             " is ignored, though both files have it; if it holds chromosomes, name it with --chromosome-column and "
             "--query-chromosome-column");
  }
}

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
  compare_leading_columns(input, queries);

  // A file with chromosomes is read first, since their names help to find them in the other.
  genome::Chromosomes chromosomes;
  const bool queries_lead = queries.layout && !input.layout;
  genome::Records query_ranges;
  if (queries_lead) query_ranges = queries.read_ranges(input, chromosomes);
  genome::Records object_ranges = input.read_ranges(queries, chromosomes);
  if (!queries_lead) query_ranges = queries.read_ranges(input, chromosomes);

  Instance<Interval, Query> instance;
  if (!input.layout) instance.objects = read_records<Interval>(input.lines, files.columns);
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
