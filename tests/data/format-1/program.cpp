// A program written against release 0.1.0, with the values that it gave. It must build and pass
// as it is with every later release.
#include <penumbra/error.hpp>
#include <penumbra/geometry/fit.hpp>
#include <penumbra/geometry/shape.hpp>
#include <penumbra/limits.hpp>
#include <penumbra/solvers/measure.hpp>
#include <penumbra/solvers/results.hpp>
#include <penumbra/solvers/solve.hpp>
#include <penumbra/solvers/tune.hpp>

// The umbrella header comes last, so that the eight are known to stand without it.
#include <array>
#include <cstdio>
#include <penumbra/penumbra.hpp>
#include <vector>

namespace {

using namespace penumbra;

int failures = 0;

void expect(const char* what, bool holds) {
  if (holds) return;
  std::printf("%s differs from the release\n", what);
  ++failures;
}

bool near(Complex got, Complex want, double tolerance = 1e-6) {
  return std::abs(got - want) <= tolerance * std::abs(want);
}

const std::array<double, 1> angle{100};
const std::array<double, 1> parameter{2.5};
const std::array<Vec2, 1> receiver{Vec2{6, 0.5}};

void expect_values(const Solution& solution, Complex far, Complex current, Complex field,
                   double cross_section) {
  expect("converged", solution.converged);
  expect("far_field", near(far_field(solution, angle)[0], far));
  expect("scattering_width",
         near(scattering_width(far_field(solution, angle, {})[0]), two_pi * std::norm(far)));
  expect("surface_current", near(surface_current(solution, parameter)[0], current));
  expect("near_field", near(near_field(solution, receiver, Precision::full)[0], field));
  expect("a picture", near(near_field(solution, receiver, Precision::picture, {})[0], field, 2e-2));
  expect("total_cross_section", near(total_cross_section(solution), cross_section));
}

void tolerance_methods() {
  int reports = 0;
  const Progress count = [&](std::string_view, double) { ++reports; };
  const Solution nodal = solve({kite(), 3, 14, Method::nystrom, 1e-10}, count);
  expect("progress", reports > 0);
  expect("nodal values",
         static_cast<int>(std::get<NodalCurrent>(nodal.current).values.size()) == nodal.dofs);
  expect_values(nodal, {0.241194653375, 0.395367206818}, {-1.10933821487, 6.30657174745},
                {0.191241637389, -0.162221290313}, 6.90875362538);

  const Shape by_position{{{0, 2}, {}}, {{}, {0, 1}}};
  const Solution creeping = solve({.shape = by_position,
                                   .k = 40,
                                   .incidence_deg = 20,
                                   .method = Method::creeping,
                                   .tolerance = 1e-9});
  expect("the estimate", creeping.error_estimate.worst() <= 1e-9 && creeping.warnings.empty());
  expect_values(creeping, {0.0149784849456, -0.474218849679}, {-22.473083805, 0.00785479965896},
                {0.760346567744, -0.440586652233}, 4.88257613691);

  Problem disc;
  disc.shape = Shape{.x = {.cos = {0, 2}, .sin = {}}, .y = FourierSeries{{}, {0, 2}}};
  disc.k = 5;
  disc.method = Method::series;
  const Solution series = solve(disc);
  expect("the series' current", std::holds_alternative<CircleCurrent>(series.current));
  const Solution assembled{disc, Method::series, 89, {0, 0}, true, {}, {}, CircleCurrent{}};
  for (const Solution& solution : {series, assembled}) {
    expect_values(solution, {0.799688836827, 0.397518594355}, {-8.16693022028, 0.628688131},
                  {0.0763049023556, 0.0657515604312}, 8.85326788737);
  }
}

/// A copy that is made member by member, as a user's own file format would.
Expansion rebuilt(const Expansion& expansion) {
  Space space;
  for (const Patch& p : expansion.space) {
    const Window window{Ramp{p.window.rise.width, p.window.rise.steepness}, p.window.fall};
    const Coordinate coordinate = p.coordinate;
    space.push_back(Patch{p.name, coordinate, p.begin, p.end, p.anchor, p.growth, p.phase, p.basis,
                          p.degree, window});
    expect("a patch", space.back() == p && p.size() == 5 && p.phase == Phase::incident &&
                          p.basis == Basis::legendre);
  }
  expect("dimension", dimension(space) == 30);
  return {space, expansion.coefficients};
}

void paper_space() {
  const SpaceParameters parameters{.xi = Sides{0.5, 0.5}};
  const Problem problem{
      circle(),         20, 0, Method::algebraic_cov, 1e-6, {4}, 6, 2, parameters, Equation::cfie,
      Quadrature::levin};
  Solution solution = solve(problem);
  expect("condition_number", solution.condition_number.has_value());
  solution.current = Current{rebuilt(std::get<Expansion>(solution.current))};
  expect_values(solution, {-0.428408899551, -0.452205314527}, {8.62357545628, 31.1574322982},
                {0.0648792860536, 0.155618976784}, 4.26952076363);

  const Solution reference = reference_for(solution, Method::series);
  const RelativeErrors errors = measure_error(solution, reference);
  expect("measure_error",
         near(errors.global, 0.00174088327, 1e-3) && near(errors.shadow, 0.013970215, 1e-3));
  expect("reference_warning", !reference_warning(errors, reference_for(solution)));
  expect("pointwise_error",
         near(pointwise_error(solution, reference, parameter)[0], 0.00144827835, 1e-3));
  const MeanField mean = mean_field(solution, receiver, 1);
  expect("mean_field", near(mean.total[0], 0.5454, 0.1) && near(mean.scattered[0], 0.7767, 0.1));

  const Tuning tuning = tune(problem);
  expect("tune", tuning.after.global <= tuning.before.global && tuning.k > 0 && tuning.trials > 0 &&
                     tuning.problem.parameters.xi.has_value());
}

void outlines_and_errors() {
  std::vector<Vec2> points;
  for (int j = 0; j < 40; ++j) {
    const Vec2 direction = unit_vector_deg(9 * j);
    points.push_back({2 * direction.x, direction.y});
  }
  const OutlineFit fit = fit_outline(points);
  expect("fit_outline", near(fit.shape.x.cos[1], 2) && near(fit.shape.y.sin[1], 1) &&
                            fit.max_distance < 1e-9 && fit.rms_distance < 1e-9 &&
                            fit.warnings.empty() && !fit_distance_warning(fit, 100, 1e-6));
  try {
    solve({ellipse(2, 1), limits::max_wavelengths});
    expect("a refusal", false);
  } catch (const Error& error) {
    expect("an error", error.code() == ErrorCode::too_large && error.field() == "k");
  }
  expect("to_text", to_text(pi, 3) == "3.14");
  expect("the limits", limits::min_wavelengths <= 1e-3 && limits::max_nystrom_unknowns >= 7000 &&
                           limits::max_galerkin_unknowns >= 2000 && limits::max_degree >= 40 &&
                           limits::max_harmonic >= 512 && limits::max_outline_points >= 100'000 &&
                           limits::max_evaluation_points >= 4'194'304);
}

}  // namespace

int main() {
  tolerance_methods();
  paper_space();
  outlines_and_errors();
  return failures;
}
