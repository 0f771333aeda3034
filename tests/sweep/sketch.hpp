#pragma once

#include "draws.hpp"
#include "penumbra/solvers/problem.hpp"

namespace penumbra::sweep {

/// A problem in the making, which can also be written as a problem file.
class Sketch {
 public:
  Problem problem;

  void add(const Written<Shape>& shape, const Material& material, Vec2 at = {},
           double rotate_deg = 0, double scale = 1);
  /// The largest index, or 1.
  double densest() const;
  Written<Problem> written() const;

 private:
  std::string obstacles_;
};

inline Written<Shape> disc() { return written_ellipse(1, 1); }
inline Written<Shape> box() { return written_polygon({{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}); }

}  // namespace penumbra::sweep
