#pragma once

#include <cmath>

namespace penumbra {

/// A power over the intensity of a plane wave of amplitude 1, and an estimate of its error.
struct Power {
  double value = 0;
  double error = 0;

  double relative_error() const { return error == 0 ? 0 : error / std::abs(value); }
};

inline Power operator+(Power a, Power b) { return {a.value + b.value, a.error + b.error}; }
inline Power operator-(Power a, Power b) { return {a.value - b.value, a.error + b.error}; }
inline Power operator*(double factor, Power a) {
  return {factor * a.value, std::abs(factor) * a.error};
}

/// The square of a size that has this error.
inline Power squared(double size, double error) {
  return {size * size, error * (2 * size + error)};
}

/// Of two ways to the same power. A NaN in the second loses.
inline Power better_of(Power a, Power b) { return b.error < a.error ? b : a; }

}  // namespace penumbra
