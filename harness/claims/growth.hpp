/// The one rule that judges every growth rate. docs/claims.md explains it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace geobound {

/// x^power (log2 x)^logs, or with a slack x^(power + ε).
struct Growth {
  double power;
  int logs;
  double slack = 0;  // The largest ε that passes. That of a proof is so large, at usable r, that a scan would.

  [[nodiscard]] double at(double x) const;
  [[nodiscard]] std::string text(const std::string& variable) const;
};

inline constexpr Growth kLogN{0, 1};
inline constexpr Growth kLog2N{0, 2};
inline constexpr Growth kLog3N{0, 3};
inline constexpr Growth kSqrtN{0.5, 0};
inline constexpr Growth kLinear{1, 0};
inline constexpr Growth kNLogN{1, 1};
inline constexpr Growth kNLog2N{1, 2};
inline constexpr Growth kQuadratic{2, 0};
inline constexpr Growth kAboutSqrtN{0.5, 0, 0.2};
inline constexpr Growth kAboutLinear{1, 0, 0.3};
inline constexpr Growth kAboutQuadratic{2, 0, 0.6};

struct Sample {
  double x;
  double cost;
};

/// With its 95% confidence interval.
struct Estimate {
  double value;
  double low;
  double high;
};

enum class Verdict : std::uint8_t { kConfirmed, kInconclusive, kRefuted };  // From best to worst.

std::string name_of(Verdict verdict);

struct GrowthJudgement {
  Verdict verdict = Verdict::kInconclusive;
  std::optional<bool> attained{};      // Whether the cost also outgrows the prediction with one log factor fewer.
  std::optional<Estimate> exponent{};  // The log-log slope of the cost over the larger sizes.
  std::optional<Estimate> excess{};    // The share of the cost that a term one log factor too large explains.
  std::string reason{};
};

/// Judges "cost = O(prediction)" from samples in ascending order of x, about one for each doubling.
GrowthJudgement judge_growth(std::span<const Sample> samples, Growth prediction);

/// Whether one series lies below another of the same sizes, and does not gain on it over the larger ones.
bool stays_below(std::span<const Sample> lower, std::span<const Sample> upper);

}  // namespace geobound
