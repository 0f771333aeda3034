#include <algorithm>

#include "api/stored.hpp"
#include "fields/boundary_values.hpp"
#include "fields/radiator.hpp"
#include "methods/creeping/convex.hpp"
#include "methods/run_plan.hpp"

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

/// The series costs O(k) a point, so from this k on a creeping solve draws its picture sooner.
constexpr double most_series_picture_k = 2000;

Current picture_current(const Scene& scene, const Solution& solution, const Progress& progress) {
  if (!is_series(solution.current) || scene.k() <= most_series_picture_k) return solution.current;
  const SolverOptions quick{Method::creeping, scene.simple() != nullptr ? 1e-5 : 1e-4};
  if (why_not_convex(scene)) return solution.current;
  Solution creeping = solve_scene(scene, quick, progress);
  if (!creeping.converged) return solution.current;
  return std::move(creeping.current);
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
  const Current current =
      precision == Precision::full ? solution.current : picture_current(scene, solution, progress);
  std::vector<Complex> values = Radiator(scene, current, progress).near(x, precision);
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
  MeanField field;
  for (const MeanModuli& value : Radiator(scene, current, progress).mean(x, normalised_width)) {
    field.total.push_back(std::abs(scene.amplitude()) * value.total);
    field.scattered.push_back(std::abs(scene.amplitude()) * value.scattered);
  }
  return field;
}

}  // namespace penumbra
