#include "multipole/direct.hpp"

#include <algorithm>

namespace penumbra::multipole {
namespace {

using simd::ComplexPack;
using simd::Pack;
using simd::splat;

/// Adds `sum_at(x, y)` to `sums`, for two points at a time.
template <class Sum>
void add_in_pairs(std::span<const Vec2> points, std::span<Complex> sums, const Sum& sum_at) {
  for (std::size_t i = 0; i < points.size(); i += simd::lanes) {
    const std::size_t next = std::min(i + 1, points.size() - 1);
    const ComplexPack sum =
        sum_at(Pack{points[i].x, points[next].x}, Pack{points[i].y, points[next].y});
    sums[i] += lane(sum, 0);
    if (next != i) sums[next] += lane(sum, 1);
  }
}

ComplexPack moment_along(const Sources& sources, std::size_t j, Pack x, Pack y) {
  return x * splat(sources.x[j]) + y * splat(sources.y[j]);
}

}  // namespace

void add_direct_field(const HankelRay& hankel, const Sources& sources, const Targets& targets,
                      double least_distance) {
  const Pack least = splat(std::max(least_distance, 1e-100));
  add_in_pairs(targets.positions, targets.scalar, [&](Pack x, Pack y) {
    ComplexPack of_charges{};
    ComplexPack of_dipoles{};
    for (std::size_t j = 0; j < sources.positions.size(); ++j) {
      const Pack dx = x - sources.positions[j].x;
      const Pack dy = y - sources.positions[j].y;
      const Pack distance = simd::sqrt(dx * dx + dy * dy);
      const Pack r = simd::max(distance, least);
      const simd::HankelPack h = select(simd::less(distance, least), simd::HankelPack{}, hankel(r));
      if (!sources.scalar.empty()) of_charges = of_charges + splat(sources.scalar[j]) * h.h0;
      if (!sources.x.empty()) {
        of_dipoles = of_dipoles + ((1 / r) * moment_along(sources, j, dx, dy)) * h.h1;
      }
    }
    return of_charges + splat(hankel.k()) * of_dipoles;
  });
}

void add_direct_pattern(double k, const Sources& sources, std::span<const Vec2> directions,
                        std::span<Complex> pattern) {
  add_in_pairs(directions, pattern, [&](Pack x, Pack y) {
    const Pack wave_x = -k * x;
    const Pack wave_y = -k * y;
    ComplexPack sum{};
    for (std::size_t j = 0; j < sources.positions.size(); ++j) {
      ComplexPack strength = sources.scalar.empty() ? ComplexPack{} : splat(sources.scalar[j]);
      if (!sources.x.empty()) {
        strength = strength + times_i(moment_along(sources, j, wave_x, wave_y));
      }
      const Vec2 at = sources.positions[j];
      sum = sum + strength * simd::cis(wave_x * at.x + wave_y * at.y);
    }
    return sum;
  });
}

}  // namespace penumbra::multipole
