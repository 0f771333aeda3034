#include "penumbra/error.hpp"

#include <array>
#include <cmath>
#include <cstdio>

namespace penumbra {

std::string to_text(double value, int digits) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "Infinity" : "-Infinity";
  std::array<char, 40> text{};
  std::snprintf(text.data(), text.size(), "%.*g", digits, value);
  return text.data();
}

}  // namespace penumbra
