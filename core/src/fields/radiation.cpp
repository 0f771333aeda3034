#include "fields/radiation.hpp"

#include <algorithm>

#include "math/hankel.hpp"

namespace penumbra {

Radiation::Radiation(const SimpleScene& scene, const Expansion& current, double tolerance)
    : k_(scene.k()) {
  std::span<const Complex> rest = current.coefficients;
  for (const Patch& patch : current.space) {
    const std::span<const Complex> own = rest.first(patch.size());
    rest = rest.subspan(patch.size());
    double size = 0;
    for (const Complex coefficient : own) size += std::abs(coefficient);
    if (size == 0) continue;
    sources_.push_back({PatchQuadrature(scene, patch, tolerance * std::max(k_, 1.0) / size),
                        {own.begin(), own.end()}});
    moments_.resize(std::max(moments_.size(), patch.size()));
  }
}

template <class Integrate>
Complex Radiation::sum(Integrate integrate) {
  Complex total;
  for (Source& source : sources_) {
    integrate(source.quadrature);
    for (std::size_t j = 0; j < source.coefficients.size(); ++j) {
      total += source.coefficients[j] * moments_[j];
    }
  }
  return total;
}

Complex Radiation::scattered(Vec2 x) {
  return -sum([&](PatchQuadrature& quadrature) { quadrature.single_layer(x, moments_); });
}

Complex Radiation::far(Vec2 direction) {
  // Far away, Φ(x, y) ~ e^{iπ/4}/√(8πk) · e^{−ik x̂·y} · e^{ikr}/√r.
  return -cis(pi / 4) / std::sqrt(8 * pi * k_) *
         sum([&](PatchQuadrature& quadrature) { quadrature.far_field(direction, moments_); });
}

}  // namespace penumbra
