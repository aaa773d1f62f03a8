#include "geobound/harness/outside/program_answers.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <fstream>

#include "geobound/harness/formats/clouds/mesh_text.hpp"
#include "geobound/harness/runner/checker.hpp"

namespace geobound {
namespace {

bool is_whole_below(double number, std::size_t end) {
  return number >= 0 && number < static_cast<double>(end) && number == std::floor(number);
}

/// The id of the object that input.txt names by this number: by its label if there are labels, and else by position.
std::optional<Id> id_named(double number, std::span<const std::int64_t> labels) {
  if (labels.empty()) {
    return is_whole_below(number, std::numeric_limits<Id>::max()) ? std::optional(static_cast<Id>(number))
                                                                  : std::nullopt;
  }
  const auto found =
      std::ranges::lower_bound(labels, number, {}, [](std::int64_t label) { return static_cast<double>(label); });
  if (found == labels.end() || static_cast<double>(*found) != number) return std::nullopt;
  return static_cast<Id>(found - labels.begin());
}

/// Calls take(query, numbers) for each line of the answers, of which there must be one for each query.
void for_each_answer(Dialogue& dialogue, const Dataset& dataset, std::size_t queries, const auto& take) {
  std::size_t lines = 0;
  dialogue.fetch_answers(dataset.object_count(), [&](std::span<const double> numbers) {
    if (lines == queries) throw dialogue.nonsense(fmt::format("more than {} lines for {} queries", lines, queries));
    take(lines++, numbers);
  });
  if (lines < queries) throw dialogue.nonsense(fmt::format("{} lines for {} queries", lines, queries));
}

/// Calls print(), and sends what it writes on standard output to a file.
void print_into(const std::filesystem::path& path, FunctionRef<> print) {
  const auto restore = [](const int* saved) {
    dup2(*saved, STDOUT_FILENO);
    close(*saved);
  };
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
  const int saved = file < 0 ? -1 : dup(STDOUT_FILENO);
  if (saved < 0) throw std::system_error(errno, std::generic_category(), path);
  const std::unique_ptr<const int, decltype(restore)> restorer(&saved, restore);
  dup2(file, STDOUT_FILENO);
  close(file);
  print();
  std::fflush(stdout);
}

/// Compares the program's lines with those of a file. Two numbers may differ by the fraction `tolerance`.
void compare_lines(Dialogue& dialogue, std::size_t n, const std::filesystem::path& path, double tolerance) {
  std::ifstream file(path);
  std::string line;
  Words words;
  // A line that starts with a word, such as "dimension 3", describes the answer and is no part of it.
  const auto next_expected = [&] {
    while (std::getline(file, line)) {
      split_words(line, words);
      if (words.empty() || parse_number(words[0])) return true;
    }
    return false;
  };
  const auto agrees = [&](double given, std::string_view word) {
    const std::optional<double> expected = parse_number(word);
    return expected && std::abs(given - *expected) <= tolerance * std::abs(*expected);
  };
  std::size_t lines = 0;
  dialogue.fetch_answers(n, [&](std::span<const double> numbers) {
    ++lines;
    const bool exists = next_expected();
    if (exists && std::ranges::equal(numbers, words, agrees)) return;
    const std::string given = excerpt(fmt::format("{}", fmt::join(numbers, " ")));
    throw ProgramFailure(Status::kWrong,
                         fmt::format("line {}: {}, not {}", lines, given, exists ? excerpt(line) : "the end"));
  });
  if (next_expected())
    throw ProgramFailure(Status::kWrong, fmt::format("line {}: {} is missing", lines + 1, excerpt(line)));
}

}  // namespace

void check_program_queries(Dialogue& dialogue, const Dataset& dataset, std::size_t queries, double oracle_tests,
                           Workers& workers, Measurement& measurement) {
  std::size_t output = 0;
  if (measurement.phase == Phase::kCount) {
    std::vector<std::size_t> counts(queries);
    for_each_answer(dialogue, dataset, queries, [&](std::size_t query, std::span<const double> numbers) {
      if (numbers.size() != 1) throw dialogue.nonsense(fmt::format("query {} needs one count", query));
      if (!is_whole_below(numbers[0], dataset.object_count() + 1))
        throw ProgramFailure(Status::kWrong, fmt::format("query {}: counted {}", query, numbers[0]));
      output += counts[query] = static_cast<std::size_t>(numbers[0]);
    });
    check_counts(dataset, counts, oracle_tests, workers, measurement);
  } else {
    BatchAnswers answers;
    answers.fill_at_once(queries, [&](AnswerList& list) {
      for_each_answer(dialogue, dataset, queries, [&](std::size_t query, std::span<const double> numbers) {
        for (const double number : numbers) {
          const std::optional<Id> id = id_named(number, dataset.labels());
          if (!id) throw ProgramFailure(Status::kWrong, fmt::format("query {}: {} is no id", query, number));
          list(*id);
        }
        list.end_answer();
      });
    });
    output = answers.id_count();
    check_reports(dataset, answers, oracle_tests, workers, measurement);
  }
  measurement.k = static_cast<double>(output) / static_cast<double>(queries);
}

void check_program_solution(Dialogue& dialogue, const Problem& problem, const Dataset& dataset, double oracle_tests,
                            const std::filesystem::path& scratch, Workers& workers, Measurement& measurement) {
  const Structure& method = problem.default_structure();
  const bool counting = measurement.phase == Phase::kCount;
  std::unique_ptr<Index> index;
  workers.run([&] { index = method.build(dataset, {.output = counting ? Output::kCounted : Output::kKept}, nullptr); });
  const auto& solution = dynamic_cast<const Solution&>(*index);
  const Solution::Check check = solution.check(oracle_tests, workers);
  if (!check.fault.empty()) {
    throw ProgramFailure(Status::kSkipped,
                         "it cannot be checked, as " + method.info.name + " is wrong: " + check.fault);
  }
  measurement.k = solution.output_size();
  measurement.checked = check.checked;
  index.reset();
  print_into(scratch / "expected.txt", [&] { workers.run([&] { method.print(dataset, {.count = counting}); }); });
  // The answer to a plain one-shot problem is a measure, such as an area. The other answers are ids and counts.
  compare_lines(dialogue, dataset.object_count(), scratch / "expected.txt", problem.form == Form::kOneShot ? 1e-12 : 0);
}

}  // namespace geobound
