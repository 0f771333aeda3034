#include "multipole/orders.hpp"

#include <algorithm>

namespace penumbra::multipole {
namespace {

/// |J_n(z)| ≈ e^exponent/√(2π·root) and |H_n(z)| ≈ e^−exponent·√(2/(π·root)).
struct Debye {
  Debye(double n, Complex z) {
    const Complex q = std::sqrt(n * n - z * z);
    const double modulus = std::sqrt(std::norm(z));
    growth = std::sqrt(std::norm(n + q)) / modulus;
    exponent = q.real() - n * std::log(growth);
    root = std::max(std::sqrt(std::norm(q)), std::cbrt(modulus * modulus));
  }

  /// |H_{n+1}/H_n|, and |J_n/J_{n+1}|.
  double growth;
  double exponent;
  double root;
};

/// The least x ≥ `from`, to within `resolution`, at which a test that stays true becomes true.
template <class Test>
double first_passing(double from, double step, double resolution, const Test& passes) {
  while (!passes(from + step) && step < 1e100) {
    from += step;
    step *= 2;
  }
  while (step > resolution && step > 1e-9 * from) {
    step /= 2;
    if (!passes(from + step)) from += step;
  }
  return from + step;
}

}  // namespace

Accuracy::Accuracy(Complex wavenumber, double wanted_precision, bool at_sources, bool at_targets)
    : k(wavenumber),
      precision(std::clamp(wanted_precision, 1e-13, 1e-3)),
      source_derivative(at_sources),
      target_derivative(at_targets) {}

double Accuracy::allowed_error(double distance) const {
  return precision * std::min(1.0, std::sqrt(2 / (pi * std::abs(k) * distance)));
}

bool Accuracy::damps_out(double distance) const {
  return k.imag() > 0 && k.imag() * distance > 1 - std::log(precision);
}

double Accuracy::derivative_gain(double n, double radius, double distance) const {
  return std::max(1.0, n / (radius * std::max(std::sqrt(std::norm(k)), 1 / distance)));
}

double graf_order(const Accuracy& accuracy, double a, double b) {
  const double radians = std::abs(accuracy.k) * a;
  // A term passes through three such series: two expansions and a translation. Empirical: their
  // errors add up to a little more between the corners of wide boxes.
  const double allowed = accuracy.allowed_error(b) / (3 + std::log1p(radians / 20));
  return first_passing(radians, 16, 0.25, [&](double order) {
    const double n = order + 1;
    const Debye j(n, accuracy.k * a);
    const Debye h(n, accuracy.k * b);
    double tail = 2 * std::exp(j.exponent - h.exponent) / (pi * std::sqrt(j.root * h.root)) /
                  std::max(1 - h.growth / j.growth, 1 / (1 + radians));
    if (accuracy.source_derivative || accuracy.target_derivative) {
      tail *= accuracy.derivative_gain(n, a, b);
    }
    if (accuracy.source_derivative && accuracy.target_derivative) {
      tail *= accuracy.derivative_gain(n, b, b);
    }
    return tail < allowed;
  });
}

double miller_order(const Accuracy& accuracy, double a) {
  const double allowed = std::log(accuracy.precision / 4);
  return first_passing(std::abs(accuracy.k) * a, 16, 1,
                       [&](double n) { return Debye(n, accuracy.k * a).exponent < allowed; });
}

double diagonal_order(const Accuracy& accuracy, double width) {
  return graf_order(accuracy, std::sqrt(2.0) * width, 2 * width);
}

bool diagonal_is_stable(const Accuracy& accuracy, double width) {
  // Empirical: below a wavelength the dense form is the faster at any precision.
  if (std::abs(accuracy.k) * width < 6) return false;
  const Debye h(diagonal_order(accuracy, width), 2 * width * accuracy.k);
  const double amplification = std::exp(std::sqrt(2.0) * width * accuracy.k.imag() - h.exponent) *
                               std::sqrt(2 * width * std::abs(accuracy.k) / h.root);
  // Empirical: the rounding that reaches the result, per unit of amplification.
  constexpr double rounding = 1e-15;
  return amplification * rounding < accuracy.precision;
}

double least_diagonal_width(const Accuracy& accuracy) {
  Accuracy lossless = accuracy;
  lossless.k = 1;
  const auto stable = [&](double width) { return diagonal_is_stable(lossless, width); };
  return first_passing(5.75, 8, 0.25, stable) / std::abs(accuracy.k);
}

}  // namespace penumbra::multipole
