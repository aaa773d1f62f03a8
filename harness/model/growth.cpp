#include "geobound/harness/model/growth.hpp"

#include <fmt/format.h>
#include <charconv>
#include <cmath>
#include <vector>

namespace geobound {
namespace {

/// If the text starts with `token`, after any spaces, removes it and returns true.
bool take_token(std::string_view& text, std::string_view token) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  if (!text.starts_with(token)) return false;
  text.remove_prefix(token.size());
  return true;
}

bool take_number(std::string_view& text, auto& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return error == std::errc();
}

/// Reads what follows "n^": a number, or a number or fraction in brackets with an optional "+e".
std::optional<Growth> take_power(std::string_view& text) {
  const bool in_brackets = take_token(text, "(");
  double power = 0;
  double divisor = 1;
  if (!take_number(text, power)) return std::nullopt;
  if (in_brackets && take_token(text, "/") && !take_number(text, divisor)) return std::nullopt;
  power /= divisor;
  const bool has_epsilon = in_brackets && (take_token(text, "+e") || take_token(text, "+ε"));
  if ((in_brackets && !take_token(text, ")")) || !std::isfinite(power)) return std::nullopt;
  if (!has_epsilon) return Growth{power, 0};
  // A rate with an ε needs a slack, and slacks have been chosen for the powers 1/2, 1 and 2 only.
  for (const Growth& known : {kAboutSqrtN, kAboutLinear, kAboutQuadratic}) {
    if (known.power == power) return known;
  }
  return std::nullopt;
}

}  // namespace

double Growth::at(double x) const { return std::pow(x, power) * std::pow(std::log2(x), logs); }

std::string Growth::text(const std::string& variable) const {
  if (slack > 0) return fmt::format("{}^({:g}+ε)", variable.size() > 1 ? "(" + variable + ")" : variable, power);
  std::vector<std::string> factors;
  if (power == 0.5) {
    factors.push_back("sqrt " + variable);
  } else if (power != 0) {
    factors.push_back(power == 1 ? variable : fmt::format("{}^{:.3g}", variable, power));
  }
  if (logs != 0) factors.push_back(logs == 1 ? "log " + variable : fmt::format("log^{} {}", logs, variable));
  return factors.empty() ? "1" : fmt::format("{}", fmt::join(factors, " "));
}

std::optional<Growth> parse_growth(std::string_view bound) {
  std::string_view rest = bound.substr(0, bound.find(','));
  std::optional<Growth> growth = Growth{0, 0};
  bool has_factor = true;
  if (take_token(rest, "sqrt n")) {
    growth = kSqrtN;
  } else if (take_token(rest, "n^")) {
    growth = take_power(rest);
  } else if (take_token(rest, "n")) {
    growth = kLinear;
  } else {
    has_factor = take_token(rest, "1");
  }
  if (!growth) return std::nullopt;

  if (take_token(rest, "log")) {
    has_factor = true;
    growth->logs = 1;
    if (take_token(rest, "^") && !take_number(rest, growth->logs)) return std::nullopt;
    if (!take_token(rest, "n")) return std::nullopt;
  }
  if (take_token(rest, "+") && !take_token(rest, "k")) return std::nullopt;
  return has_factor && rest.find_first_not_of(' ') == std::string_view::npos ? growth : std::nullopt;
}

}  // namespace geobound
