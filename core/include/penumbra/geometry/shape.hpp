#pragma once

#include <vector>

namespace penumbra {

/// Σ cos[n]·cos nt + sin[n]·sin nt from n = 0. The two lists may differ in length.
struct FourierSeries {
  std::vector<double> cos;
  std::vector<double> sin;
};

/// A closed curve for t in [0, 2π), in the user's unit, place and orientation.
struct Shape {
  FourierSeries x;
  FourierSeries y;
};

Shape circle(double radius = 1);
Shape ellipse(double a, double b);
Shape kite();

}  // namespace penumbra
