#pragma once

#include "penumbra/math/numbers.hpp"

namespace penumbra {

/// A number of twice the digits: the nearest double, and what that leaves.
struct Doubled {
  double value = 0;
  double rest = 0;
};

Doubled exact_sum(double a, double b);

/// e^{ikα·x} for the direction at this angle, right to rounding however large the phase is.
Complex exact_plane_wave(double k, double angle_deg, Doubled x, Doubled y);

}  // namespace penumbra
