#pragma once

#include <span>

#include "penumbra/math/numbers.hpp"

namespace penumbra {

/// Hankel functions of the first kind and orders 0 and 1: H = J + iY.
struct HankelPair {
  Complex h0;
  Complex h1;
};

/// For x > 0, with a relative error below 1e-13.
HankelPair hankel(double x);

/// Where the vectorised `hankel` writes. Each span is at least as long as the arguments.
struct HankelArrays {
  std::span<double> j0, y0, j1, y1;
};

void hankel(std::span<const double> x, const HankelArrays& out);

/// e^{i·phase}.
Complex cis(double phase);

}  // namespace penumbra
