#pragma once

#include "math/hankel_simd.hpp"

namespace penumbra {

/// What a row of the equation takes of a field: value · u + flux · ∂u/∂ν.
struct Test {
  Complex value;
  Complex flux;

  bool is_zero() const { return value == 0.0 && flux == 0.0; }
};

/// What a boundary value radiates: dipole · ∂Φ/∂ν(y) + charge · Φ, with Φ = (i/4)H₀(k|x − y|).
struct Layer {
  Complex dipole;
  Complex charge;
};

/// How a target x and two sources y lie to each other.
struct PairGeometry {
  PairGeometry(simd::Pack dx, simd::Pack dy, Vec2 target_normal, simd::Pack normal_x,
               simd::Pack normal_y)
      : r(simd::sqrt(dx * dx + dy * dy + 1e-200)) {
    const simd::Pack inverse = 1 / r;
    at_target = (dx * target_normal.x + dy * target_normal.y) * inverse;
    at_source = (dx * normal_x + dy * normal_y) * inverse;
    twist = (normal_x * target_normal.x + normal_y * target_normal.y - 2 * at_target * at_source) *
            inverse;
  }

  simd::Pack r;
  /// The cosines between y − x and the two normals.
  simd::Pack at_target, at_source;
  /// 2πr times Laplace's hypersingular kernel.
  simd::Pack twist;
};

/// A test of a layer: a sum of the kernels of S, K, K′ and T.
class LayerKernel {
 public:
  LayerKernel() = default;
  LayerKernel(Complex k, const Test& test, const Layer& layer) {
    // Packs multiply without the checks of std::complex's product.
    using simd::Pack;
    const simd::ComplexPack parts{Pack{layer.charge.real(), layer.dipole.real()} / 4,
                                  Pack{layer.charge.imag(), layer.dipole.imag()} / 4};
    const simd::ComplexPack of_value = simd::times_i(simd::splat(test.value) * parts);
    const simd::ComplexPack of_flux =
        simd::times_i(simd::splat(test.flux) * parts) * simd::splat(k);
    single_ = simd::lane(of_value, 0);
    double_ = -simd::lane(of_value * simd::splat(k), 1);
    adjoint_ = simd::lane(of_flux, 0);
    hyper_ = simd::lane(of_flux, 1);
    hyper_k_ = simd::lane(of_flux * simd::splat(k), 1);
  }

  /// Linear in h, which is H₀ and H₁ at kr.
  simd::ComplexPack operator()(const PairGeometry& g, const simd::HankelPack& h) const {
    const simd::Pack both = g.at_target * g.at_source;
    const simd::ComplexPack of_h0{single_.real() + hyper_k_.real() * both,
                                  single_.imag() + hyper_k_.imag() * both};
    const simd::ComplexPack of_h1{
        double_.real() * g.at_source + adjoint_.real() * g.at_target + hyper_.real() * g.twist,
        double_.imag() * g.at_source + adjoint_.imag() * g.at_target + hyper_.imag() * g.twist};
    return of_h0 * h.h0 + of_h1 * h.h1;
  }

  /// The same at a complex source point, where the members of `PairGeometry` are complex too.
  simd::ComplexPack continued(simd::ComplexPack at_target, simd::ComplexPack at_source,
                              simd::ComplexPack twist, const simd::HankelPack& h) const {
    using simd::splat;
    return (splat(single_) + splat(hyper_k_) * (at_target * at_source)) * h.h0 +
           (splat(double_) * at_source + splat(adjoint_) * at_target + splat(hyper_) * twist) *
               h.h1;
  }

  /// The part that grows like 1/r², where H₁ is −2i/πkr.
  simd::ComplexPack hypersingular(const PairGeometry& g, Complex inverse_k) const {
    const Complex factor = Complex(0, -2 / pi) * inverse_k * hyper_;
    const simd::Pack size = g.twist / g.r;
    return {factor.real() * size, factor.imag() * size};
  }

 private:
  Complex single_, double_, adjoint_, hyper_, hyper_k_;
};

}  // namespace penumbra
