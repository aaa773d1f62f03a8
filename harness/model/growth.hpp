/// Growth rates such as n log n: what a structure declares about its cost, and what a claim tests.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace geobound {

/// The function x^power (log2 x)^logs. For example, {1, 2} is n log² n.
struct Growth {
  double power;
  int logs;
  /// If this is positive, the rate is x^(power + ε), and a measured exponent of up to power + slack passes. For
  /// example, {0.5, 0, 0.2} accepts exponents up to 0.7. The ε of a proof cannot serve here: for the parameters that
  /// fit in memory, it is so large that even a scan would pass.
  double slack = 0;

  /// The value of the function, without any ε. Requires x > 1.
  [[nodiscard]] double at(double x) const;

  /// Such as "n log^2 n", with `variable` in the place of n.
  [[nodiscard]] std::string text(const std::string& variable) const;

  friend bool operator==(const Growth&, const Growth&) = default;
};

inline constexpr Growth kConstant{0, 0};
inline constexpr Growth kLogN{0, 1};
inline constexpr Growth kLog2N{0, 2};  // log² n, not the binary logarithm
inline constexpr Growth kLog3N{0, 3};  // log³ n
inline constexpr Growth kSqrtN{0.5, 0};
inline constexpr Growth kLinear{1, 0};
inline constexpr Growth kNLogN{1, 1};
inline constexpr Growth kNLog2N{1, 2};  // n log² n
inline constexpr Growth kQuadratic{2, 0};
inline constexpr Growth kAboutSqrtN{0.5, 0, 0.2};    // n^(1/2+ε): exponents up to 0.7 pass.
inline constexpr Growth kAboutLinear{1, 0, 0.3};     // n^(1+ε): up to 1.3.
inline constexpr Growth kAboutQuadratic{2, 0, 0.6};  // n^(2+ε): up to 2.6.

/// In a claim, this stands for the bound that the structure was registered with, so that the bound is written once.
/// Registry::add replaces it with that bound.
inline constexpr Growth kAsDeclared{0, std::numeric_limits<int>::min()};

/// Reads a bound as structures declare it: "n log^2 n", "sqrt n + k", "n^(2/3)" or "n^(1/2+e), expected". A final "+ k"
/// and a remark after a comma are ignored. Returns nothing for any other form, such as "(1 + k) log n".
std::optional<Growth> parse_growth(std::string_view bound);

}  // namespace geobound
