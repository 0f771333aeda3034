#include "fields/wave_picture.hpp"

#include <algorithm>

#include "fields/edge_values.hpp"
#include "fields/layer_field.hpp"
#include "fields/picture.hpp"
#include "spaces/panel_layout.hpp"

namespace penumbra {
namespace {

/// Measured: one point by `WaveField` costs as much as this many wavelengths of the fast sum.
constexpr double wavelengths_per_point = 1;
constexpr double most_summed_wavelengths = 1e4;

/// The same boundary values on patches without a phase.
Expansion on_panels(const Scene& scene, const Expansion& values) {
  Expansion result{panel_layout(scene, Resolution(1e-5)), {}};
  const Trace trace = values.space.front().trace;
  std::vector<WallPlace> places;
  std::vector<double> factors;
  for (Patch& patch : result.space) {
    patch.trace = trace;
    for (const double u : gauss_legendre(patch.degree + 1).nodes) {
      places.push_back({0, edge_place(patch, u)});
      const double speed =
          scene.bodies()[0].outline.at(places.back().place).speed() * edge_slope(patch, u);
      factors.push_back(
          trace == Trace::field ? 1 : speed / whole_power(corner_variable(patch, u), patch.lead));
    }
  }
  std::vector<Complex> samples = edge_values(scene, values, trace, places);
  for (std::size_t j = 0; j < samples.size(); ++j) samples[j] *= factors[j];
  for (const Patch& patch : result.space) {
    const std::vector<Complex> own =
        legendre_coefficients(std::span(samples).subspan(result.coefficients.size(), patch.size()));
    result.coefficients.insert(result.coefficients.end(), own.begin(), own.end());
  }
  return result;
}

}  // namespace

std::vector<Complex> wave_picture(const Scene& scene, const Expansion& values,
                                  std::span<const Vec2> points, const Progress& progress) {
  if (scene.k() < std::min(most_summed_wavelengths,
                           wavelengths_per_point * static_cast<double>(points.size()))) {
    return LayerField(scene, on_panels(scene, values), 0, 1e-5).near(points, progress);
  }
  std::vector<Target> targets;
  targets.reserve(points.size());
  for (const Vec2 x : points) targets.push_back({x, targets.size()});
  std::vector<Complex> field(points.size());
  paint_scattered(scene, values, targets, field, progress);
  return field;
}

}  // namespace penumbra
