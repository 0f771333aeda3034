#pragma once

#include <memory>

#include "math/hankel_simd.hpp"

namespace penumbra {

/// H₀(kr) and H₁(kr) along one ray of the complex plane: Re k ≥ 0, Im k ≥ 0, k ≠ 0 and r > 0. The
/// relative error is 1e-13 plus the rounding of kr. Values damped below 1e-260 are 0. Cheap to
/// copy.
class HankelRay {
 public:
  explicit HankelRay(Complex k);

  Complex k() const { return k_; }
  simd::HankelPack operator()(simd::Pack r) const {
    return fits_ ? damped(r) : simd::hankel(k_.real() * r);
  }

 private:
  struct Fits;

  simd::HankelPack damped(simd::Pack r) const;

  Complex k_;
  /// Empty for a real k.
  std::shared_ptr<const Fits> fits_;
};

}  // namespace penumbra
