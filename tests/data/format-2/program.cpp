// A program written against the release, with the values that it gave. It must build and pass as it
// is with every later release.
#include <penumbra/progress.hpp>
#include <penumbra/solvers/describe.hpp>
#include <penumbra/solvers/pulse.hpp>
#include <penumbra/solvers/response.hpp>
#include <penumbra/solvers/scene.hpp>
#include <penumbra/solvers/sweep.hpp>

// The umbrella header comes last, so that the six are known to stand without it.
#include <array>
#include <cstdio>
#include <exception>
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

void near(const char* what, Complex got, Complex want, double tolerance = 1e-4) {
  if (std::abs(got - want) <= tolerance * std::abs(want)) return;
  std::printf("%s is {%.8g, %.8g}, unlike the release's\n", what, got.real(), got.imag());
  ++failures;
}

const std::array<double, 1> angle{30};
const std::array<double, 1> parameter{1};
const std::array<Vec2, 1> receiver{Vec2{15, 1.5}};

Problem barrier() {
  return {.material = Hard{},
          .obstacles = {Obstacle{polyline({{0, 0}, {0, 3}})},
                        Obstacle{ellipse(2, 1), Impedance{{4, 3}}, {8, 2}, 10, 0.5}},
          .sources = {PointSource{{-5, 0.5}, 2}},
          .ground = Ground{Hard{}, 0},
          .frequency = 100,
          .speed = 343};
}

/// A copy that is made member by member, as a user's own file format would.
Solution rebuilt(const Solution& from) {
  const Expansion& expansion = std::get<Expansion>(from.current);
  Space space;
  for (const Patch& p : expansion.space) {
    space.push_back(Patch{p.name, p.coordinate, p.begin, p.end, p.anchor, p.growth, p.phase,
                          p.basis, p.degree, p.window, p.obstacle, p.edge, p.trace, p.power, p.lead,
                          p.source});
  }
  return {from.problem,
          from.method,
          from.dofs,
          from.error_estimate,
          from.converged,
          from.warnings,
          from.condition_number,
          Expansion{space, expansion.coefficients}};
}

void scene() {
  const Problem problem = barrier();
  near("wavenumber", wavenumber(problem), two_pi * 100 / 343, 1e-12);
  const Solution solution = rebuilt(solve(problem));
  expect("solve", solution.converged && solution.method == Method::panels);
  near("far_field", far_field(solution, angle)[0], {0.13547873, -0.16403807});
  near("near_field", near_field(solution, receiver)[0], {-0.03767435, 0.013651898});
  near("incident_field", incident_field(problem, receiver)[0], {0.12948976, -0.02173237});
  near("surface_field", surface_field(solution, parameter, {}, 1)[0], {-0.026620917, 0.035235667});
  near("surface_current", surface_current(solution, parameter, {}, 1)[0],
       {0.016179141, 5.6908836e-05});

  const ProblemDescription description = describe(problem);
  const ObstacleDescription& screen = description.obstacles.at(0);
  expect("describe", !description.simple && description.k == wavenumber(problem) &&
                         !screen.closed && screen.reached && !screen.parent &&
                         description.obstacles.at(1).convex &&
                         screen.outline.size() == screen.outline_t.size());
  const std::vector<Vec2> places{{8, 2}, {4, 2}, {0, -1}};
  expect("locate", locate(problem, places) == std::vector{1, in_no_obstacle, under_ground});
  const BoundarySample sample = sample_boundary(problem, parameter, 1)[0];
  near("sample_boundary", {sample.position.x, sample.normal.y}, {8.4590339, 0.99075012});
}

void materials() {
  Problem drop{.shape = circle(), .k = 3, .material = Penetrable{{1.5, 0.1}, 2}};
  for (const Method method : {Method::series, Method::panels}) {
    drop.method = method;
    const CrossSections sections = cross_sections(solve(drop));
    near("scattering", sections.scattering, 4.2942552);
    near("absorption", sections.absorption, 1.5680979);
    near("extinction", sections.extinction, 5.8623531);
  }
  const Solution solution = solve(drop);
  const Solution reference = reference_for(solution, Method::series);
  expect("measure_error", measure_error(solution, reference).global < 1e-6 &&
                              pointwise_error(solution, reference, parameter, {}, 0)[0] < 1e-5);

  const Problem rigid{.shape = ellipse(2, 1),
                      .k = 1000,
                      .method = Method::creeping,
                      .material = Hard{},
                      .sources = {PlaneSource{200, {0, 1}}}};
  const Solution fast = rebuilt(solve(rigid));
  near("slow_amplitude", slow_amplitude(fast, parameter, {}, 0, Trace::field)[0],
       {0.0015730216, 1.9999907});
  near("physical_optics", physical_optics(rigid, parameter, 0, Trace::field)[0],
       {1.0019843, -1.7309037});
  const SupportInterval interval = support_intervals(fast).at(0);
  expect("support_intervals", interval.from < interval.to && interval.trace == Trace::field);
  expect("sample_basis", sample_basis(fast, 0, 3).functions.at(0).size() == 3);
}

void outlines() {
  const std::vector<Vec2> corners{{0, 0}, {2, 0}, {2, 1}, {0, 1}};
  const Shape by_position{{}, {}, corners, {}, true};
  for (const Shape& shape : {polygon(corners), path("M 0 0 H 2 V 1 H 0 Z"), by_position,
                             fit_outline(corners, Corners::keep).shape}) {
    const ObstacleDescription box = describe({.shape = shape, .k = 1}).obstacles.at(0);
    near("a box's perimeter", box.perimeter, 6, 1e-12);
    expect("a box's corners", box.corners.size() == 4 && box.corners[0].angle_deg > 0);
  }
  const Shape arch = path("M 1 0 A 1 1 0 0 1 -1 0");
  expect("an arc", !arch.closed && arch.pieces.at(0).arc && arch.pieces[0].bulge.empty());
  expect("the limits", limits::max_obstacles >= 5000 && limits::max_corners >= 50'000 &&
                           limits::max_sources >= 1000 && limits::max_panel_unknowns > 0);
}

void sweeps() {
  const Probes probes{{30}, {receiver[0]}, Precision::full};
  const Response response = respond(barrier(), probes);
  expect("respond", response.converged && response.dofs > 0 && response.method == Method::panels);
  near("a response", response.near_field.at(0) / response.incident_field.at(0),
       {-0.30018345, 0.055048373});

  int results = 0;
  const std::array<double, 2> frequencies{100, 1e12};
  const std::vector<FrequencyResult> spectrum = frequency_sweep(
      barrier(), frequencies, probes, [&](std::size_t, const FrequencyResult&) { ++results; });
  near("frequency_sweep", spectrum[0].response.value().far_field.at(0), response.far_field.at(0));
  expect("a refused frequency",
         results == 2 && spectrum[1].error.value().code() == ErrorCode::too_large);

  Complex backscatter;
  monostatic_sweep({.shape = kite(), .k = 2}, angle, [&](const Backscatter& result) {
    if (result.converged && result.index == 0) backscatter = result.far_field;
  });
  near("monostatic_sweep", backscatter, {0.36629567, -0.035574667});
}

void pulses() {
  const Problem rigid{.shape = circle(), .k = 4, .material = Hard{}};
  const std::array<Vec2, 1> ahead{Vec2{-3, 0}};
  const std::array<double, 1> time{1};
  const PulseOptions options{2, 1e-3, 2000, Precision::full};
  const Pulse echo = pulse(rigid, ahead, time, options);
  expect("a pulse's accuracy", echo.converged && echo.error_estimate <= 1e-3 && echo.solves > 0);
  near("pulse", echo.values[0][0], 0.42627387, 1e-2);

  PulseReview review{{}, 0, plan_pulse(rigid, ahead, options), false};
  std::vector<SpectrumSample> samples;
  while (!review.finished) {
    samples.clear();
    for (const double k : wavenumbers(review.band)) {
      samples.push_back(sample_spectrum(rigid, ahead, review.band, k));
    }
    review = review_pulse(review.band, samples);
  }
  near("pulse_values", pulse_values(review.band, samples, time)[0][0], echo.values[0][0], 1e-2);
  expect("pulse_weights", pulse_weights(review.band, 1).size() == samples.size());
}

}  // namespace

int main() try {
  scene();
  materials();
  outlines();
  sweeps();
  pulses();
  return failures;
} catch (const std::exception& error) {
  std::printf("%s\n", error.what());
  return 1;
}
