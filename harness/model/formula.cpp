#include "geobound/harness/model/formula.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace geobound {
namespace {

/// A recursive-descent parser, which evaluates the formula as it reads. Factors side by side multiply, as in "n log n".
class FormulaReader {
 public:
  FormulaReader(std::string_view text, double n, double k) : rest_(text), n_(n), k_(k) {}

  std::optional<double> whole() {
    const double value = sum();
    return is_broken_ || !rest_.empty() || !std::isfinite(value) ? std::nullopt : std::optional(value);
  }

 private:
  bool take(std::string_view token) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  double sum() {
    double value = product();
    while (take("+")) value += product();
    return value;
  }

  double product() {
    double value = factor();
    while (!is_broken_) {
      if (take("/")) {
        value /= factor();
      } else if (take("*") || (!rest_.empty() && rest_.front() != '+' && rest_.front() != ')')) {
        value *= factor();
      } else {
        break;
      }
    }
    return value;
  }

  double factor() {
    if (take("sqrt")) return std::sqrt(factor());
    if (take("log")) {
      const double power = exponent();
      return std::pow(std::log2(std::max(2.0, factor())), power);
    }
    const double base = atom();
    return std::pow(base, exponent());
  }

  double exponent() { return take("^") ? atom() : 1; }

  double atom() {
    if (take("n")) return n_;
    if (take("k")) return k_;
    if (take("e") || take("ε")) return 0;
    double value = 0;
    if (take("(")) {
      value = sum();
      is_broken_ |= !take(")");
    } else {
      const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
      is_broken_ |= error != std::errc();
      rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    }
    return value;
  }

  std::string_view rest_;
  double n_;
  double k_;
  bool is_broken_ = false;
};

}  // namespace

std::optional<double> evaluate_bound(std::string_view formula, double n, double k) {
  constexpr std::size_t kLongest = 200;  // This also limits the recursion.
  formula = formula.substr(0, formula.find(','));
  return formula.size() > kLongest ? std::nullopt : FormulaReader(formula, n, k).whole();
}

}  // namespace geobound
