#include "math/exact_phase.hpp"

#include <utility>

namespace penumbra {
namespace {

Doubled operator+(Doubled a, Doubled b) {
  const Doubled sum = exact_sum(a.value, b.value);
  return exact_sum(sum.value, sum.rest + a.rest + b.rest);
}

Doubled operator*(Doubled a, Doubled b) {
  const double product = a.value * b.value;
  return exact_sum(product,
                   std::fma(a.value, b.value, -product) + a.value * b.rest + a.rest * b.value);
}

Doubled operator/(Doubled a, double b) {
  const double quotient = a.value / b;
  return {quotient, (std::fma(-quotient, b, a.value) + a.rest) / b};
}

/// By Taylor's series, once the whole quarter turns are taken out.
std::pair<Doubled, Doubled> doubled_direction(double angle_deg) {
  constexpr Doubled doubled_pi{pi, 1.2246467991473532e-16};
  const double turned = std::remainder(angle_deg, 360.0);
  const double part = std::remainder(turned, 90.0);
  const Doubled radians = Doubled{part} * doubled_pi / 180;
  Doubled cosine{1};
  Doubled sine;
  Doubled term{1};
  for (int n = 1; std::abs(term.value) > 1e-32; ++n) {
    term = term * radians / (n % 2 == 0 ? -n : n);
    Doubled& sum = n % 2 == 0 ? cosine : sine;
    sum = sum + term;
  }
  for (auto quarters = std::lround((turned - part) / 90) + 4; quarters % 4 != 0; --quarters) {
    sine = std::exchange(cosine, {-sine.value, -sine.rest});
  }
  return {cosine, sine};
}

}  // namespace

Doubled exact_sum(double a, double b) {
  const double sum = a + b;
  const double of_b = sum - a;
  return {sum, (a - (sum - of_b)) + (b - of_b)};
}

Complex exact_plane_wave(double k, double angle_deg, Doubled x, Doubled y) {
  const auto [cosine, sine] = doubled_direction(angle_deg);
  const Doubled phase = Doubled{k} * (cosine * x + sine * y);
  return std::polar(1.0, phase.value) * std::polar(1.0, phase.rest);
}

}  // namespace penumbra
