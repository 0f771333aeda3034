#pragma once

#include "methods/creeping/convex_collocation.hpp"

namespace penumbra {

/// The error of a solved `ConvexCollocation`, and where it comes from. The parts are relative.
struct ConvexEstimate {
  struct OfMember {
    /// What its highest terms say that it lacks.
    double tail = 0;
    /// The rate per degree at which the logarithms of its terms fall.
    double decay = 0;
    /// What the residual on its span shows.
    double residual = 0;
    /// Of a dormant one: the wave that is cut off where it would begin.
    double lost = 0;
    /// Of u, or of η/k.
    double size = 0;
  };

  RelativeErrors errors;
  /// The smaller of the two norms that the errors are relative to.
  double norm = 0;
  /// What no space avoids.
  double rounding = 0;
  std::vector<OfMember> members;
};

ConvexEstimate estimate_error(const ConvexWall& wall, const ConvexCollocation& system);

}  // namespace penumbra
