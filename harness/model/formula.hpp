/// The bounds that structures declare as text, as functions of n and k.
#pragma once

#include <optional>
#include <string_view>

namespace geobound {

/// The value of a bound such as "(1 + k) log n", "log^2 n + k" or "n^(1/2+e), expected". Logarithms are binary and at
/// least 1, the e of an exponent is 0, and a remark after a comma is ignored. Nothing if it is no formula in n and k.
std::optional<double> evaluate_bound(std::string_view formula, double n, double k);

}  // namespace geobound
