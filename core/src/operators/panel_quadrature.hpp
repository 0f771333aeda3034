#pragma once

#include <span>
#include <vector>

#include "operators/layer_kernel.hpp"
#include "operators/moments.hpp"
#include "operators/panel_sizes.hpp"
#include "operators/singular_window.hpp"
#include "spaces/panel.hpp"

namespace penumbra {

/// A kernel, and the kind of boundary value that it is integrated against.
struct Integrand {
  LayerKernel kernel;
  Trace trace = Trace::field;
};

/// Integrals against every function of a patch without a phase, for targets on it or close to it.
/// The nodes do not depend on the medium, so what cancels between two sides cancels to rounding.
/// The scene and the panel must outlive it, and one thread at a time may use it.
class PanelQuadrature {
 public:
  PanelQuadrature(const Scene& scene, const Panel& panel, double tolerance);

  /// Writes `patch.size()` values for each integrand, one integrand after another.
  void beside(const Site& target, const HankelRay& wave, std::span<const Integrand> integrands,
              std::span<Complex> out);
  /// The same for the target at the panel's own u, as principal values and finite parts.
  void on(double u, const HankelRay& wave, std::span<const Integrand> integrands,
          std::span<Complex> out);

 private:
  void start(const Site& target, double origin, const HankelRay& wave,
             std::span<const Integrand> integrands);
  /// These take the variable as a step from `origin_`.
  void march(double from, double to, Complex singularity);
  void add_gauss(double a, double b, int n, bool very_close);
  void add_window(double half_width);
  void add_weighted(std::size_t packs);
  void finish(std::span<Complex> out);
  /// The largest |k| among the waves that are still felt at this distance.
  double felt_wavenumber(double distance) const;

  const Panel& panel_;
  PanelSizes sizes_;
  /// Very close to a target, the integrals of T are large and cancel, so they take every digit.
  PanelSizes finest_sizes_;
  const SingularWindow& window_;
  std::vector<Complex> wavenumbers_;
  std::vector<Moments> moments_;
  std::vector<WeightedNodes> weighted_;

  // The integral in hand. The target is measured from the panel's anchor.
  Vec2 target_;
  Vec2 normal_;
  /// The panel's u that is nearest to the target, and the way there from the target.
  double origin_ = 0;
  Vec2 to_origin_;
  const HankelRay* wave_ = nullptr;
  std::span<const Integrand> integrands_;
};

}  // namespace penumbra
