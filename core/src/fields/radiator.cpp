#include "fields/radiator.hpp"

#include <algorithm>

#include "fields/boundary_values.hpp"
#include "fields/circle_series.hpp"
#include "fields/layer_field.hpp"
#include "fields/net_flux.hpp"
#include "fields/on_edges.hpp"
#include "fields/picture.hpp"
#include "fields/sampled_mean.hpp"
#include "fields/scene_field.hpp"
#include "fields/wave_field.hpp"
#include "spaces/edge_phase.hpp"

namespace penumbra {
namespace {

constexpr struct {
  /// Relative to the boundary values. It keeps 1e-3 of the incident wave while the field stays
  /// below `resonant` times that; a cavity that rings louder is drawn at full precision.
  double precision = 1e-5;
  double resonant = 20;
  /// From this many wavelengths on, rays find a mean field sooner than samples do.
  double least_for_rays = 1000;
} pictures;

}  // namespace

bool Radiator::is_smooth_form() const {
  return scene_.simple() != nullptr && on_edges(current_) == nullptr;
}

std::vector<Complex> Radiator::far(std::span<const Vec2> directions) const {
  if (is_series(current_)) return circle_far_field(scene_, directions, progress_);
  const Expansion values = to_edges(scene_, current_);
  if (carries_phases(values.space))
    return WaveField(scene_, values, far_precision).far(directions, progress_);
  std::vector<Complex> pattern =
      LayerField(scene_, values, 0, far_precision).far(directions, progress_);
  correct_net_flux(scene_, current_, directions, pattern);
  for (std::size_t j = 0; scene_.ground() && j < pattern.size(); ++j) {
    if (directions[j].y < -1e-15) pattern[j] = 0;
  }
  return pattern;
}

std::vector<Complex> Radiator::users_far(std::span<const double> angles_deg) const {
  std::vector<Vec2> directions;
  directions.reserve(angles_deg.size());
  for (const double angle : angles_deg) directions.push_back(unit_vector_deg(angle));
  std::vector<Complex> values = far(directions);
  const Frame& frame = scene_.frame();
  for (std::size_t j = 0; j < values.size(); ++j) {
    values[j] *= std::sqrt(frame.scale) * scene_.amplitude() *
                 std::conj(frame.wave_at_centre(scene_.user_k(), angles_deg[j]));
  }
  return values;
}

std::vector<Complex> Radiator::picture(std::span<const Vec2> points) const {
  if (!is_smooth_form())
    return scene_field(scene_, std::get<Expansion>(current_), points, pictures.precision,
                       progress_);
  std::vector<Target> targets = outside_targets(Locator(scene_.simple()->curve()), points);
  std::vector<Complex> values(points.size());
  for (const Target& target : targets) values[target.index] = scene_.simple()->wave().at(target.x);
  paint_scattered(scene_, current_, targets, values, progress_);
  return values;
}

std::vector<Complex> Radiator::near(std::span<const Vec2> points, Precision precision) const {
  if (precision == Precision::picture && (is_smooth_form() || !is_series(current_))) {
    std::vector<Complex> values = picture(points);
    const auto rings = [](Complex value) { return std::norm(value) > square(pictures.resonant); };
    if (std::none_of(values.begin(), values.end(), rings)) return values;
  }
  if (is_series(current_)) return circle_near_field(scene_, points, progress_);
  return scene_field(scene_, to_edges(scene_, current_), points, full_precision, progress_);
}

std::vector<MeanModuli> Radiator::mean(std::span<const Vec2> points, double width) const {
  const Expansion* values = on_edges(current_);
  const bool by_rays = values != nullptr && carries_phases(values->space) &&
                       scene_.source_count() == 1 && scene_.sources()[0].dipole == 0 &&
                       scene_.k() > pictures.least_for_rays;
  if (by_rays || is_smooth_form()) return mean_field(scene_, current_, points, width, progress_);
  const auto sampler = [&](std::span<const Vec2> probes) {
    return near(probes, Precision::picture);
  };
  return sampled_mean(scene_, sampler, points, width);
}

}  // namespace penumbra
