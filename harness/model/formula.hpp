/// The bounds that structures declare as text, as functions of n and k.
#pragma once

#include <optional>
#include <string_view>

namespace geobound {

/// The value of a bound such as "(1 + k) log n", "log^2 n + k" or "n^(1/2+e), expected". For example, "log^2 n + k" is
/// 103 for n = 1024 and k = 3. Logarithms are binary and at least 1, the e (for ε) in an exponent counts as 0, and a
/// remark after a comma is ignored. Returns nothing if the text is not a formula in n and k.
std::optional<double> evaluate_bound(std::string_view formula, double n, double k);

}  // namespace geobound
