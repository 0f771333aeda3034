#pragma once

#include <memory>
#include <span>

#include "operators/layer_kernel.hpp"
#include "operators/patch_quadrature.hpp"
#include "spaces/panel.hpp"

namespace penumbra {

/// Whether a patch stands for its complex conjugate, which has the opposite phase.
enum class Conjugate { no, yes };

/// Integrals of a layer against every function of one `edge` patch of an opaque wall, with a phase
/// or without, each at a cost of a power of log k. The error is about `tolerance` times the size of
/// the boundary value, in a field of that size. Each call writes `patch.size()` values. One thread
/// at a time may use it, and the scene must outlive it.
class EdgeQuadrature {
 public:
  EdgeQuadrature(const Scene& scene, const Patch& patch, const Layer& layer, double tolerance,
                 Currents currents = Currents::resolved, Conjugate conjugate = Conjugate::no);
  EdgeQuadrature(EdgeQuadrature&&) noexcept;
  EdgeQuadrature& operator=(EdgeQuadrature&&) noexcept;
  ~EdgeQuadrature();

  /// A test of the layer's field at a point off the patch.
  void beside(const Site& target, const Test& test, std::span<Complex> out);
  /// The same at the patch's own u, as principal values and finite parts, plus `jump` times each
  /// function's value there.
  void on(double u, const Test& test, Complex jump, std::span<Complex> out);
  /// ∫ (charge − ik x̂·ν dipole) e^{−ik x̂·y} · ds(y).
  void far_field(Vec2 direction, std::span<Complex> out);

 private:
  struct Integrals;
  struct Plain;
  struct Phased;
  std::unique_ptr<Integrals> integrals_;
};

}  // namespace penumbra
