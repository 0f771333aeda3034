#include "penumbra/solvers/response.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "api/stored.hpp"
#include "penumbra/solvers/solve.hpp"
#include "scene/scene.hpp"

namespace penumbra {
namespace {

/// Whether it would be the same at every frequency.
bool is_fault_of_scene(const Error& error) {
  constexpr std::array<std::string_view, 8> keys{"shape",  "obstacles",    "material", "sources",
                                                 "ground", "incidenceDeg", "x",        "y"};
  const auto names = [&](std::string_view key) { return error.field().starts_with(key); };
  return error.code() == ErrorCode::invalid_input && std::any_of(keys.begin(), keys.end(), names);
}

}  // namespace

std::vector<Complex> incident_field(const Problem& problem, std::span<const Vec2> points) {
  check_evaluation_points(points);
  const Scene scene(problem);
  std::vector<Complex> values(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (problem.ground) {
      const double height = points[i].y - problem.ground->y;
      if (height < 0 || (height == 0 && scene.ground()->sign < 0)) continue;
    }
    values[i] =
        scene.amplitude() * scene.illumination().at(scene.frame().normalised(points[i])).value;
  }
  return values;
}

Response respond(const Problem& problem, const Probes& probes, const Progress& progress) {
  const Solution solution = solve(problem, progress);
  Response response{solution.method, solution.dofs, solution.error_estimate, solution.converged,
                    solution.warnings};
  if (!probes.angles_deg.empty()) {
    response.far_field = far_field(solution, probes.angles_deg, progress);
  }
  if (!probes.points.empty()) {
    response.readings = receiver_readings(solution, probes.points, probes.precision, progress);
    for (const ReceiverReading& reading : response.readings)
      response.near_field.push_back(reading.field);
    response.incident_field = incident_field(problem, probes.points);
  }
  return response;
}

std::vector<FrequencyResult> frequency_sweep(
    const Problem& problem, std::span<const double> values, const Probes& probes,
    const std::function<void(std::size_t, const FrequencyResult&)>& on_result,
    const Progress& progress) {
  std::vector<FrequencyResult> results;
  Problem tuned = problem;
  for (const double value : values) {
    report(progress, "sweep",
           static_cast<double>(results.size()) / static_cast<double>(values.size()));
    tuned.k = problem.speed ? 0 : value;
    tuned.frequency = problem.speed ? std::optional(value) : std::nullopt;
    FrequencyResult result{problem.speed ? two_pi * value / *problem.speed : value};
    try {
      result.response = respond(tuned, probes);
    } catch (const Error& error) {
      if (is_fault_of_scene(error)) throw;
      result.error = error;
    }
    if (on_result) on_result(results.size(), result);
    results.push_back(std::move(result));
  }
  return results;
}

}  // namespace penumbra
