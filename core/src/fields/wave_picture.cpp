#include "fields/wave_picture.hpp"

#include <algorithm>

#include "fields/edge_values.hpp"
#include "fields/fringe_filter.hpp"
#include "fields/layer_field.hpp"
#include "fields/local_expansion.hpp"
#include "fields/wave_field.hpp"
#include "scene/convex_shadow.hpp"
#include "scene/scene_locator.hpp"
#include "spaces/panel_layout.hpp"

namespace penumbra {
namespace {

constexpr double wave_picture_precision = 4e-5;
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

/// Cuts the points into boxes, and fills those that are dense and clear of the wall from samples.
struct WavePainter {
  const Scene& scene;
  SceneLocator locator;
  WaveField field;
  std::span<Complex> values;
  const Progress& progress;
  std::size_t done = 0;

  void paint(const PointBox& box) {
    const Disc disc = box.disc();
    const double radians = scene.k() * disc.radius;
    const std::size_t count = box.targets().size();
    const bool expands = radians > 1e-9 && radians <= LocalExpansion::max_radians &&
                         count > 2 * LocalExpansion::samples(radians) &&
                         std::abs(locator.nearest(disc.centre).distance) >
                             LocalExpansion::source_free_radius(scene.k(), disc.radius);
    if (expands) {
      LocalExpansion(scene.k(), disc, [&](Vec2 x) {
        return field(x);
      }).add_to(box.targets(), values);
    } else if (count < 128 || radians < 1e-9) {
      for (const Target& target : box.targets()) values[target.index] = field(target.x);
    } else {
      for (const PointBox& half : box.halves()) paint(half);
      return;
    }
    done += count;
    report(progress, "evaluating the field",
           static_cast<double>(done) / static_cast<double>(values.size()));
  }
};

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
  WavePainter{scene, SceneLocator(scene), WaveField(scene, values, wave_picture_precision), field,
              progress}
      .paint(PointBox(targets));
  return field;
}

std::vector<MeanModuli> wave_mean_field(const Scene& scene, const Expansion& values,
                                        std::span<const Vec2> points, double width,
                                        const Progress& progress) {
  const SceneLocator locator(scene);
  const ConvexShadow shadow(scene);
  WaveField field(scene, values, wave_picture_precision);
  const bool closed = scene.bodies().front().outline.closed();
  const auto distance = [&](Vec2 x) {
    const double signed_distance = locator.nearest(x).distance;
    return closed ? signed_distance : std::abs(signed_distance);
  };
  const auto incident = [&](Vec2 x) { return scene.illumination().at(x).value; };
  const FringeView view{scene.k(),
                        shadow,
                        [&](Vec2 x) { return field(x) / incident(x); },
                        [&](Vec2 x) { return shadow.direction(x); },
                        distance,
                        [&](Vec2 x) { return distance(x) < 0; },
                        [](Vec2) { return std::vector<LocalWave>(); }};
  const std::vector<SceneLocator::Whereabouts> found = locator.locate(points, 0);
  std::vector<Target> targets;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (found[i].medium == 0) targets.push_back({points[i], i});
  }
  std::vector<MeanModuli> means = relative_means(view, targets, points.size(), width, progress);
  const Emitter& source = scene.sources().front();
  const Vec2 at = source.at.value_or(Vec2{});
  for (const Target& target : targets) {
    // Over a Gaussian on a point source, the mean of 1/r is that at 0.8 widths.
    const double r = std::hypot(length(target.x - at), 0.8 * width);
    const double size = std::abs(source.field(at + Vec2{r, 0}).value);
    means[target.index] = {size * means[target.index].total, size * means[target.index].scattered};
  }
  return means;
}

}  // namespace penumbra
