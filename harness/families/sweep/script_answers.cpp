/// Reads the scripts of `stab-dynamic`, and keeps, checks and prints their answers.
#include <numeric>

#include "geobound/harness/families/sweep/dynamic_stab.hpp"
#include "geobound/harness/formats/output/answer_text.hpp"
#include "geobound/harness/formats/script.hpp"
#include "geobound/harness/runner/checker.hpp"

namespace geobound {
namespace {

std::size_t steps_of_kind(std::span<const Step> steps, Step::Kind kind) {
  return std::ranges::count(steps, kind, &Step::kind);
}

/// The oracle for a script, which turns time into a second axis. Query number t at x becomes the point (x, t). An
/// interval becomes a rectangle whose y-range is the numbers of the queries during which it is live. The answer to a
/// query is then the rectangles that contain its point.
class Lifetimes final : public Dataset {
 public:
  explicit Lifetimes(std::span<const Step> steps) {
    for (const Step& step : steps) {
      const auto now = static_cast<double>(points_.size());
      if (step.kind == Step::Kind::kInsert) lives_.push_back({{step.interval.lo, now}, {step.interval.hi, kInfinity}});
      if (step.kind == Step::Kind::kErase) lives_[step.id].hi[1] = now - 1;
      if (step.kind == Step::Kind::kQuery) points_.push_back({step.interval.lo, now});
    }
  }

  [[nodiscard]] std::size_t object_count() const override { return lives_.size(); }
  [[nodiscard]] std::size_t query_count() const override { return points_.size(); }

  [[nodiscard]] std::vector<Id> expected(std::size_t query) const override {
    std::vector<Id> ids;
    for (Id id = 0; id < lives_.size(); ++id) {
      if (contains(lives_[id], points_[query])) ids.push_back(id);
    }
    return ids;
  }

  void write(const std::filesystem::path& folder) const override {
    write_records(folder / "input.txt", lives_);
    write_records(folder / "queries.txt", points_);
  }

 private:
  Buffer<Box2> lives_;
  Buffer<Point2> points_;
};

class ScriptSolution final : public Solution {
 public:
  ScriptSolution(std::span<const Step> steps, ScriptPlayer play, Output wanted, OperationCounter* ops)
      : steps_(steps), output_{.counting = wanted == Output::kCounted} {
    if (wanted == Output::kDropped) {
      output_.drain = [this](ScriptOutput& output) {
        ids_ += output.answers.id_count();
        output.answers.clear();
      };
    }
    play(steps, output_, ops);
    ids_ += output_.answers.id_count();
    answers_.fill_at_once(output_.answers.size(), [&](AnswerList& list) { std::swap(list, output_.answers); });
  }

  [[nodiscard]] std::optional<double> output_size() const override {
    return mean(std::reduce(output_.counts.begin(), output_.counts.end(), ids_), Step::Kind::kQuery);
  }

  [[nodiscard]] std::optional<std::size_t> bytes() const override { return output_.bytes; }

  [[nodiscard]] Shape shape() const override {
    const auto cost = [&](Step::Kind kind) {
      return mean(output_.costs.at(static_cast<std::size_t>(kind)).work(), kind);
    };
    return {{"insert", cost(Step::Kind::kInsert)},
            {"delete", cost(Step::Kind::kErase)},
            {"query", cost(Step::Kind::kQuery)}};
  }

  [[nodiscard]] Check check(double oracle_tests, Workers& workers) const override {
    const Lifetimes oracle(steps_);
    Measurement outcome;
    output_.counting ? check_counts(oracle, output_.counts, oracle_tests, workers, outcome)
                     : check_reports(oracle, answers_, oracle_tests, workers, outcome);
    return {outcome.checked.value_or(0), outcome.note};
  }

 private:
  [[nodiscard]] double mean(std::size_t total, Step::Kind kind) const {
    return static_cast<double>(total) / static_cast<double>(std::max<std::size_t>(steps_of_kind(steps_, kind), 1));
  }

  std::span<const Step> steps_;
  ScriptOutput output_;
  BatchAnswers answers_;
  std::size_t ids_ = 0;
};

}  // namespace

Buffer<Step> DynamicStab::read(const InputFiles& files) {
  LineReader lines(files.input, files.input_options());
  if (!files.columns.empty()) throw InputError(lines.name() + ": a script has no columns to choose");
  return read_script(lines);
}

void DynamicStab::write(const std::filesystem::path& path, std::span<const Step> steps) { write_script(path, steps); }

std::size_t DynamicStab::size(std::span<const Step> steps) { return steps_of_kind(steps, Step::Kind::kInsert); }

std::unique_ptr<Solution> solve_script(std::span<const Step> steps, ScriptPlayer play, Output output,
                                       OperationCounter* ops) {
  return std::make_unique<ScriptSolution>(steps, play, output, ops);
}

void print_script_answers(std::span<const Step> steps, ScriptPlayer play, bool count) {
  ScriptOutput output{.counting = count};
  output.drain = [](ScriptOutput& full) {
    std::string text;
    std::vector<Id> sorted;
    for (std::size_t query = 0; query < full.answers.size(); ++query, text += '\n')
      append_answer(full.answers[query], {}, sorted, text);
    for (const std::size_t hits : full.counts) text += std::to_string(hits) + '\n';
    print_text(text);
    full.answers.clear();
    full.counts.clear();
  };
  play(steps, output, nullptr);
  output.drain(output);
}

}  // namespace geobound
