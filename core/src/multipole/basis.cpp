#include "multipole/basis.hpp"

#include <algorithm>

namespace penumbra::multipole {

std::vector<Complex> Basis::radial_values(Radial radial, double distance, std::size_t count) const {
  const Complex step = 2 * scale / (k() * distance);
  const double scale2 = scale * scale;
  if (radial == Radial::outgoing) {
    const simd::HankelPack h = hankel(simd::splat(distance));
    std::vector<Complex> values{lane(h.h0, 0), scale * lane(h.h1, 0)};
    values.resize(count);
    for (std::size_t n = 1; n + 1 < count; ++n) {
      values[n + 1] = static_cast<double>(n) * step * values[n] - scale2 * values[n - 1];
    }
    return values;
  }
  // Miller's recurrence on the ratios of neighbours, normalised by J₀ + 2J₂ + 2J₄ + … = 1.
  std::vector<Complex> values(std::max(count, miller_start) + 20, 1);
  Complex ratio;
  for (std::size_t n = values.size() - 1; n > 0; --n) {
    const Complex inverse = static_cast<double>(n) * step - scale2 * ratio + 1e-100;
    values[n] = ratio = std::conj(inverse) / std::norm(inverse);
  }
  for (std::size_t n = 1; n < values.size(); ++n) values[n] *= values[n - 1];
  Complex even_sum;
  for (std::size_t half = (values.size() + 1) / 2; half-- > 0;) {
    even_sum = values[2 * half] + scale2 * even_sum;
  }
  values.resize(count);
  const Complex factor = 1.0 / (2.0 * even_sum - 1.0);
  for (Complex& value : values) value *= factor;
  return values;
}

}  // namespace penumbra::multipole
