#pragma once

#include <span>
#include <string>
#include <vector>

#include "fields/current.hpp"
#include "penumbra/solvers/solution.hpp"

/// The independently computed solutions in tests/data/reference.
namespace penumbra::testing {

/// Everything is in the user's unit, place and curve parameter.
struct Reference {
  /// Shape, material, k and sources; the rest keeps its default.
  Problem problem;

  std::vector<double> t;
  std::vector<double> weight;
  std::vector<bool> shadow;
  /// η, or u where `trace` says so.
  std::vector<Complex> current;
  Trace trace = Trace::current;

  std::vector<double> angles_deg;
  std::vector<Complex> far_field;

  std::vector<Vec2> points;
  std::vector<Complex> near_field;

  SimpleScene scene() const { return {problem.shape, problem.k, problem.incidence_deg}; }
};

/// Takes a name such as "ellipse-k50", or that of a circle such as "../scenes/scene-raindrop-k100".
Reference load_reference(const std::string& name);

/// The names that begin with `prefix`, in alphabetical order.
std::vector<std::string> reference_names(const std::string& prefix = "");

/// The poles in k of a unit disc of index 2, from 12 to 14.
std::vector<Complex> disc_modes();

/// The errors of η given at `reference.t`, in the user's unit.
RelativeErrors errors_against(const Reference& reference, std::span<const Complex> current);

/// The errors of a current in the normalised frame of `reference.scene()`.
RelativeErrors errors_against(const Reference& reference, const Current& current);

/// max |a − b|, or infinity where the lengths differ or a value is NaN.
double max_difference(std::span<const Complex> a, std::span<const Complex> b);

double max_modulus(std::span<const Complex> values);

}  // namespace penumbra::testing
