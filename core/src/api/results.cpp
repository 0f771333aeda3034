#include "penumbra/solvers/results.hpp"

#include "api/stored.hpp"
#include "fields/circle_series.hpp"
#include "fields/nodal_current.hpp"
#include "fields/radiation.hpp"
#include "math/hankel.hpp"

namespace penumbra {
namespace {

std::vector<Complex> normalised_far_field(const SimpleScene& scene, const Current& current,
                                          std::span<const Vec2> directions,
                                          const Progress& progress) {
  if (std::holds_alternative<CircleCurrent>(current)) {
    return circle_far_field(scene, directions, progress);
  }
  const auto* nodal = std::get_if<NodalCurrent>(&current);
  Radiation radiation(scene, nodal ? to_expansion(scene, *nodal) : std::get<Expansion>(current),
                      1e-13);
  std::vector<Complex> values(directions.size());
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (j % 256 == 0) {
      report(progress, "far field", static_cast<double>(j) / static_cast<double>(values.size()));
    }
    values[j] = radiation.far(directions[j]);
  }
  return values;
}

}  // namespace

std::vector<Complex> surface_current(const Solution& solution, std::span<const double> t,
                                     const Progress& progress) {
  const SimpleScene scene = checked_scene(solution);
  const Frame& frame = scene.curve().frame();
  std::vector<Complex> values =
      evaluate(scene, solution.current, curve_parameters(frame, t), progress);
  for (Complex& value : values) value *= scene.centre_phase() / frame.scale;
  return values;
}

std::vector<Complex> far_field(const Solution& solution, std::span<const double> angles_deg,
                               const Progress& progress) {
  const SimpleScene scene = checked_scene(solution);
  check_evaluation_points("anglesDeg", angles_deg);
  std::vector<Vec2> directions;
  directions.reserve(angles_deg.size());
  for (const double angle : angles_deg) directions.push_back(unit_vector_deg(angle));

  std::vector<Complex> values = normalised_far_field(scene, solution.current, directions, progress);
  const Frame& frame = scene.curve().frame();
  for (std::size_t j = 0; j < values.size(); ++j) {
    const double detour = dot(scene.direction() - directions[j], frame.centre);
    values[j] *= std::sqrt(frame.scale) * cis(solution.problem.k * detour);
  }
  return values;
}

double total_cross_section(const Solution& solution) {
  const Complex forward = far_field(solution, {&solution.problem.incidence_deg, 1}).front();
  return -std::sqrt(8 * pi / solution.problem.k) * (cis(pi / 4) * forward).real();
}

}  // namespace penumbra
