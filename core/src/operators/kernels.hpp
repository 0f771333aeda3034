#pragma once

#include "operators/cell.hpp"
#include "operators/layer_kernel.hpp"

/// Kernels K(y) = amplitude · e^{ik·path}, as functions of the offset (dx, dy) from `target` to the
/// source y. `size` roughly follows |amplitude|, scaled so that an integral which matters is O(1).
namespace penumbra {

/// A path length, and its derivative along the source's velocity.
struct Path {
  simd::Pack length;
  simd::Pack slope;
};

/// What the kernels built on Φ = (i/4)H₀(k|x − y|) share.
struct RadialKernel {
  static constexpr bool singular = true;
  double k;
  Vec2 target;

  static Path path(simd::Pack dx, simd::Pack dy, simd::Pack vx, simd::Pack vy) {
    const simd::Pack r = simd::sqrt(dx * dx + dy * dy + 1e-60);
    return {r, (dx * vx + dy * vy) / r};
  }
  simd::Pack size(simd::Pack r) const { return 0.4 * simd::sqrt(k / r); }
};

/// ∂Φ/∂ν(x) − i·coupling·Φ.
struct CombinedFieldKernel : RadialKernel {
  Vec2 normal;
  double coupling;

  simd::ComplexPack combine(simd::Pack dx, simd::Pack dy, simd::Pack r,
                            const simd::HankelPack& h) const {
    const simd::Pack of_h1 = (k / 4) * (dx * normal.x + dy * normal.y) / r;
    return {coupling / 4 * h.h0.re - of_h1 * h.h1.im, coupling / 4 * h.h0.im + of_h1 * h.h1.re};
  }
  simd::ComplexPack amplitude(const CellNodes& /*node*/, simd::Pack dx, simd::Pack dy,
                              simd::Pack r) const {
    return combine(dx, dy, r, simd::hankel_amplitude(k * r));
  }
};

/// A test of a layer, on a wall whose outward normal is `orientation` times the right of travel.
struct WallKernel : RadialKernel {
  LayerKernel layer;
  Vec2 normal;
  double orientation;

  PairGeometry pair(const CellNodes& node, simd::Pack dx, simd::Pack dy) const {
    const simd::Pack scale = orientation / node.speed();
    return {dx, dy, normal, scale * node.y_slope, -scale * node.x_slope};
  }
  simd::ComplexPack amplitude(const CellNodes& node, simd::Pack dx, simd::Pack dy,
                              simd::Pack r) const {
    return layer(pair(node, dx, dy), simd::hankel_amplitude(k * r));
  }
};

/// The far field of a layer: (charge − ik x̂·ν dipole) e^{−ik x̂·y}.
struct FarLayerKernel {
  static constexpr bool singular = false;
  double k;
  Vec2 direction;
  Layer layer;
  double orientation;
  Vec2 target{};

  Path path(simd::Pack dx, simd::Pack dy, simd::Pack vx, simd::Pack vy) const {
    return {-direction.x * dx - direction.y * dy, -direction.x * vx - direction.y * vy};
  }
  simd::Pack size(simd::Pack /*path*/) const { return simd::splat(std::sqrt(1 + k)); }

  /// `facing` is x̂·ν.
  simd::ComplexPack strength(simd::Pack facing) const {
    return simd::splat(layer.charge) + facing * simd::splat(Complex(0, -k) * layer.dipole);
  }
  simd::ComplexPack amplitude(const CellNodes& node, simd::Pack /*dx*/, simd::Pack /*dy*/,
                              simd::Pack /*path*/) const {
    return strength(orientation * (direction.x * node.y_slope - direction.y * node.x_slope) /
                    node.speed());
  }
};

}  // namespace penumbra
