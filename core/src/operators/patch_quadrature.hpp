#pragma once

#include <memory>
#include <span>

#include "spaces/patch.hpp"

namespace penumbra {

/// A point of the boundary at which an integral equation is imposed.
struct BoundaryPoint {
  double t = 0;
  CurvePoint curve;
};

/// The currents for which a quadrature must be accurate: those whose coefficients decay to the
/// tolerance, or, at about twice the cost, every one.
enum class Currents { resolved, any };

/// The combined-field operator on every function of one patch, each at a cost of a power of log k.
/// For a current that the patch resolves, the error is about `tolerance` times that current's size
/// in the integral equation. Each call writes
/// `patch.size()` values. It keeps what targets can share, so one thread at a time may use it, and
/// the scene must outlive it.
class PatchQuadrature {
 public:
  PatchQuadrature(const SimpleScene& scene, const Patch& patch, double tolerance,
                  Currents currents = Currents::resolved);
  PatchQuadrature(PatchQuadrature&&) noexcept;
  PatchQuadrature& operator=(PatchQuadrature&&) noexcept;
  ~PatchQuadrature();

  /// (½I + D − i·coupling·S) at a point of the boundary.
  void combined_field(const BoundaryPoint& target, std::span<Complex> out);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace penumbra
