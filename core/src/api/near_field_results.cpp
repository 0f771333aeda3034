#include <algorithm>

#include "api/stored.hpp"
#include "fields/circle_series.hpp"
#include "fields/mean_field.hpp"
#include "fields/nodal_field.hpp"
#include "fields/picture.hpp"
#include "fields/radiation.hpp"
#include "fields/sampled_mean.hpp"
#include "fields/scene_field.hpp"
#include "fields/wave_picture.hpp"
#include "geometry/point_box.hpp"
#include "methods/creeping/convex.hpp"
#include "methods/creeping/creeping.hpp"
#include "penumbra/error.hpp"
#include "penumbra/solvers/results.hpp"
#include "spaces/edge_phase.hpp"

namespace penumbra {
namespace {

/// Beyond k × distance = 1e12, rounding alone moves the phase by more than a picture allows.
constexpr double max_radians = 1e12;

std::vector<Vec2> normalised_points(const Scene& scene, std::span<const Vec2> points) {
  check_evaluation_points(points);
  const Frame& frame = scene.frame();
  std::vector<Vec2> normalised(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    normalised[i] = frame.normalised(points[i]);
    if (scene.k() * length(normalised[i]) <= max_radians) continue;
    const std::string field = std::abs(normalised[i].x) >= std::abs(normalised[i].y) ? "x" : "y";
    throw Error(ErrorCode::too_large, Key::element(field, i).text,
                field + "[" + std::to_string(i) + "] is " +
                    to_text(field == "x" ? points[i].x : points[i].y) +
                    ", so far away that rounding hides the phase; keep within " +
                    to_text(max_radians / scene.k() * frame.scale, 2) +
                    " of the obstacle, or use the far field.",
                {.place = points[i]});
  }
  return normalised;
}

template <class Field>
std::vector<Complex> total_field(const SimpleScene& scene, const Locator& locator, Field field,
                                 std::span<const Vec2> points, const Progress& progress) {
  const std::vector<Target> targets = outside_targets(locator, points);
  std::vector<Complex> values(points.size());
  for (std::size_t j = 0; j < targets.size(); ++j) {
    if (j % 64 == 0) {
      report(progress, "evaluating the field",
             static_cast<double>(j) / static_cast<double>(targets.size()));
    }
    values[targets[j].index] = scene.wave().at(targets[j].x) + field.scattered(targets[j].x);
  }
  return values;
}

std::vector<Complex> full_field(const Scene& scene, const Current& current,
                                std::span<const Vec2> points, const Progress& progress) {
  if (is_series(current)) return circle_near_field(scene, points, progress);
  if (const Expansion* expansion = on_edges(current))
    return scene_field(scene, *expansion, points, full_precision, progress);
  const SimpleScene& simple = *scene.simple();
  const Locator locator(simple.curve());
  if (const auto* nodal = std::get_if<NodalCurrent>(&current)) {
    return total_field(simple, locator, NodalField(simple, *nodal, locator), points, progress);
  }
  return total_field(simple, locator, Radiation(simple, std::get<Expansion>(current), 1e-13),
                     points, progress);
}

/// The series costs O(k) a point, so at high k a picture is drawn from a creeping solve in its
/// place.
Current picture_current(const Scene& scene, const Solution& solution, const Progress& progress) {
  if (!is_series(solution.current) || scene.k() <= 2000) return solution.current;
  if (scene.simple() == nullptr) {
    constexpr double tolerance = 1e-4;
    if (why_not_convex(scene) || convex_unknowns(scene, tolerance) > 1000) return solution.current;
    const Solution creeping = solve_convex(scene, {.tolerance = tolerance}, progress);
    return creeping.converged ? creeping.current : solution.current;
  }
  return solve_creeping(*scene.simple(), {.tolerance = 1e-5}, progress).current;
}

/// Whether the pictures that are special to one smooth soft obstacle serve.
bool is_simple_picture(const Scene& scene, const Current& current) {
  return scene.simple() != nullptr && on_edges(current) == nullptr;
}

std::vector<Complex> quick_field(const Scene& scene, const Solution& solution,
                                 const Current& current, std::span<const Vec2> points,
                                 const Progress& progress) {
  const Expansion* expansion = on_edges(current);
  if (expansion == nullptr && !is_simple_picture(scene, current))
    return full_field(scene, current, points, progress);
  std::vector<Complex> values = expansion != nullptr
                                    ? scene_field(scene, *expansion, points, 1e-5, progress)
                                    : picture_field(*scene.simple(), current, points, progress);
  // The error is relative to the field, so a resonant cavity needs full precision to keep 1e-3.
  const auto resonant = [](Complex value) { return std::norm(value) > square(20); };
  if (std::none_of(values.begin(), values.end(), resonant)) return values;
  return full_field(scene, solution.current, points, progress);
}

/// A picture merely shows a point source as very bright.
void refuse_source_points(const Scene& scene, std::span<const Vec2> x,
                          std::span<const Vec2> given) {
  for (const Vec2 source : scene.illumination().places()) {
    const auto at = std::find(x.begin(), x.end(), source);
    if (at == x.end() || (scene.ground() && source.y < scene.ground()->y)) continue;
    const Vec2 point = given[at - x.begin()];
    throw Error(ErrorCode::invalid_input, Key::element("x", at - x.begin()).text,
                "x[" + std::to_string(at - x.begin()) + "] and its y give (" + to_text(point.x) +
                    ", " + to_text(point.y) +
                    "), the place of a point source, where the field is infinite; move that point, "
                    "or ask for "
                    "the precision \"picture\".",
                {.place = point});
  }
}

}  // namespace

std::vector<Complex> near_field(const Solution& solution, std::span<const Vec2> points,
                                Precision precision, const Progress& progress) {
  const Scene scene = checked_scene(solution);
  const std::vector<Vec2> x = normalised_points(scene, points);
  if (precision == Precision::full) refuse_source_points(scene, x, points);
  std::vector<Complex> values =
      precision == Precision::full
          ? full_field(scene, solution.current, x, progress)
          : quick_field(scene, solution, picture_current(scene, solution, progress), x, progress);
  for (Complex& value : values) {
    if (value != 0.0) value *= scene.amplitude();
  }
  return values;
}

MeanField mean_field(const Solution& solution, std::span<const Vec2> points, double width,
                     const Progress& progress) {
  const Scene scene = checked_scene(solution);
  if (!(width >= 0 && std::isfinite(width))) {
    Key{"width"}.refuse_value(width, "; give a length, such as that of a pixel.");
  }
  const std::vector<Vec2> x = normalised_points(scene, points);
  const double normalised_width = std::min(width / scene.frame().scale, max_radians / scene.k());
  const Current current = picture_current(scene, solution, progress);
  const auto sampler = [&](std::span<const Vec2> probes) {
    return quick_field(scene, solution, current, probes, progress);
  };
  MeanField field;
  const auto means = [&] {
    if (is_simple_picture(scene, current))
      return mean_field(*scene.simple(), current, x, normalised_width, progress);
    const Expansion* expansion = on_edges(current);
    const bool by_rays = expansion != nullptr && carries_phases(expansion->space) &&
                         scene.source_count() == 1 && scene.sources()[0].dipole == 0 &&
                         scene.k() > 1000;
    return by_rays ? wave_mean_field(scene, *expansion, x, normalised_width, progress)
                   : sampled_mean(scene, sampler, x, normalised_width);
  };
  for (const MeanModuli& value : means()) {
    field.total.push_back(std::abs(scene.amplitude()) * value.total);
    field.scattered.push_back(std::abs(scene.amplitude()) * value.scattered);
  }
  return field;
}

}  // namespace penumbra
