#include "api/stored.hpp"

#include <algorithm>
#include <string>

#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

void require(bool holds, const std::string& fault) {
  if (holds) return;
  throw Error(ErrorCode::invalid_input, "solution",
              "solution is damaged: " + fault + "; solve its problem again.");
}

bool within(double value, double low, double high) { return value >= low && value <= high; }

/// No resonance brings a current near this bound, and below it pictures cannot overflow a float.
void check_values(const SimpleScene& scene, const std::vector<Complex>& values) {
  const auto plausible = [&](Complex z) { return std::abs(z) < 1e9 * (1 + scene.k()); };
  require(std::all_of(values.begin(), values.end(), plausible),
          "its current holds a value that is huge or not a number");
}

void check_patch(const SimpleScene& scene, const Patch& patch) {
  const std::string name = "interval \"" + patch.name.substr(0, 40) + "\" ";
  const double width = patch.end - patch.begin;
  require(within(patch.begin, -100, 100) && within(width, 1e-9, two_pi + 1e-9),
          name + "is not an arc of the boundary");
  require(within(patch.degree, 0, limits::max_degree) &&
              (patch.basis == Basis::legendre || patch.degree % 2 == 0),
          name + "has the degree " + std::to_string(patch.degree));
  for (const Ramp& ramp : {patch.window.rise, patch.window.fall}) {
    require(within(ramp.width, 0, width + 1e-9) && within(ramp.steepness, 1e-2, 1e2),
            name + "has an impossible window");
  }
  // The map's slope is linear times an exponential, so its two ends decide.
  require(within(patch.anchor, -100, 100) && within(patch.growth, -10, 10) &&
              patch_point(scene, patch, -1).dt_du > 0 && patch_point(scene, patch, 1).dt_du > 0,
          name + "has a change of variables that is not increasing");
}

}  // namespace

SimpleScene checked_scene(const Solution& solution) {
  const Problem& problem = solution.problem;
  SimpleScene scene(problem.shape, problem.k, problem.incidence_deg);
  if (const auto* expansion = std::get_if<Expansion>(&solution.current)) {
    for (const Patch& patch : expansion->space) check_patch(scene, patch);
    const std::size_t count = expansion->coefficients.size();
    require(count == dimension(expansion->space) &&
                within(static_cast<double>(count), 1, limits::max_galerkin_unknowns),
            "it has " + std::to_string(count) + " coefficients for a space of dimension " +
                std::to_string(dimension(expansion->space)));
    check_values(scene, expansion->coefficients);
  } else if (const auto* nodal = std::get_if<NodalCurrent>(&solution.current)) {
    const std::size_t count = nodal->values.size();
    require(count % 2 == 0 && within(static_cast<double>(count), 2, limits::max_nystrom_unknowns),
            "it has " + std::to_string(count) + " nodal values");
    require(static_cast<double>(count) >= scene.k(), "it has too few nodal values for its k");
    check_values(scene, nodal->values);
  } else {
    require(scene.curve().is_circle(), "it holds the circle's series for another shape");
  }
  return scene;
}

void check_evaluation_points(const std::string& field, std::span<const double> values) {
  if (values.size() > limits::max_evaluation_points) {
    throw Error(ErrorCode::too_large, field,
                field + " has " + std::to_string(values.size()) + " values; ask for at most " +
                    std::to_string(limits::max_evaluation_points) + " at a time.");
  }
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (std::isfinite(values[j])) continue;
    throw Error(
        ErrorCode::invalid_input, field,
        field + "[" + std::to_string(j) + "] is " + to_text(values[j]) + "; give a finite number.");
  }
}

std::vector<double> curve_parameters(const Frame& frame, std::span<const double> t) {
  check_evaluation_points("t", t);
  std::vector<double> parameters;
  parameters.reserve(t.size());
  for (const double value : t) {
    // Sine and cosine reduce a large argument exactly, which subtracting multiples of 2π does not.
    parameters.push_back(frame.parameter(
        std::abs(value) <= 2 * two_pi ? value : std::atan2(std::sin(value), std::cos(value))));
  }
  return parameters;
}

}  // namespace penumbra
