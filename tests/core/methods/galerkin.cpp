#include "methods/paper/galerkin.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdio>
#include <random>
#include <set>
#include <string>

#include "fields/error_quadrature.hpp"
#include "methods/paper/galerkin_trapezoidal.hpp"
#include "operators/kress.hpp"
#include "penumbra/error.hpp"
#include "penumbra/solvers/measure.hpp"
#include "penumbra/solvers/results.hpp"
#include "penumbra/solvers/solve.hpp"
#include "penumbra/solvers/tune.hpp"
#include "spaces/sampled_space.hpp"
#include "support/reference.hpp"
#include "support/refusal.hpp"
#include "support/shapes.hpp"

using namespace penumbra;
using namespace penumbra::testing;

namespace {

constexpr std::array<Method, 4> methods{Method::algebraic_cov, Method::algebraic, Method::trig_cov,
                                        Method::trig};

Problem in_space(Problem problem, Method method, int degree, int intervals = 6, int levels = 2) {
  problem.method = method;
  problem.degrees = {degree};
  problem.intervals = intervals;
  problem.levels = levels;
  return problem;
}

/// Each of the four spaces, and each of their variants once.
std::vector<Problem> every_space(const Problem& problem, int degree) {
  std::vector<Problem> all;
  all.reserve(12);
  for (const Method method : methods) all.push_back(in_space(problem, method, degree));
  for (const int intervals : {7, 8}) {
    all.push_back(in_space(problem, Method::algebraic_cov, degree, intervals));
    all.push_back(in_space(problem, Method::trig_cov, degree, intervals));
  }
  all.push_back(in_space(problem, Method::trig, degree, 7));
  all.push_back(in_space(problem, Method::trig, degree, 6, 1));
  all.push_back(in_space(problem, Method::algebraic, degree, 6, 3));
  all.push_back(all.front());
  all.back().parameters.overlap = {0.3};
  return all;
}

Solution accurate(const Problem& problem) {
  return solve({problem.shape, problem.k, problem.incidence_deg, Method::automatic, 1e-8});
}

RelativeErrors true_errors(const Problem& problem) {
  return measure_error(solve(problem), accurate(problem));
}

void check_at_most(const RelativeErrors& errors, const RelativeErrors& bounds, double factor = 1) {
  CHECK(errors.global <= factor * bounds.global);
  CHECK(errors.shadow <= factor * bounds.shadow);
}

Matrix basis_matrix(const SimpleScene& scene, const Space& space, std::span<const double> t) {
  Matrix matrix(t.size(), dimension(space));
  std::vector<Complex> row(matrix.columns());
  for (std::size_t i = 0; i < t.size(); ++i) {
    basis_values(scene, space, t[i], row);
    for (std::size_t j = 0; j < row.size(); ++j) matrix(i, j) = row[j];
  }
  return matrix;
}

/// The best approximation's errors, by dense least squares on a rule that resolves every wave.
RelativeErrors best_errors(const SimpleScene& scene, const Space& space, const Current& reference) {
  const ErrorQuadrature rule = error_quadrature(scene, patch_ends(scene.curve(), space));
  const std::vector<Complex> exact = evaluate(scene, reference, rule.t);
  Matrix matrix = basis_matrix(scene, space, rule.t);
  std::vector<Complex> data = exact;
  for (std::size_t i = 0; i < data.size(); ++i) {
    data[i] *= std::sqrt(rule.weights[i]);
    for (std::size_t j = 0; j < matrix.columns(); ++j) matrix(i, j) *= std::sqrt(rule.weights[i]);
  }
  const Expansion best{space, solve_least_squares(matrix, data).x};
  return relative_errors(rule, evaluate(scene, best, rule.t), exact);
}

void check_refusal(const std::function<void()>& work, ErrorCode code, const std::string& words) {
  const Error error = refusal(work);
  const std::string message = error.what();
  CAPTURE(message);
  CHECK(error.code() == code);
  CHECK(message.find(words) != std::string::npos);
}

/// The ellipse (2 cos τ, sin τ) at τ = 1 − t − 0.3 sin t, scaled, turned and moved.
constexpr double other_unit = 250;
constexpr double other_turn_deg = 110;
constexpr Vec2 other_place{900, -400};
double first_parameter(double t) { return 1 - t - 0.3 * std::sin(t); }

Shape other_ellipse() {
  constexpr int samples = 64;
  constexpr std::size_t harmonics = 16;
  const Vec2 turn = unit_vector_deg(other_turn_deg);
  const std::vector<double> zeros(harmonics);
  Shape shape{{zeros, zeros}, {zeros, zeros}};
  for (int j = 0; j < samples; ++j) {
    const double t = two_pi * j / samples;
    const Vec2 p{2 * std::cos(first_parameter(t)), std::sin(first_parameter(t))};
    const Vec2 q = other_place + other_unit * (p.x * turn + p.y * Vec2{-turn.y, turn.x});
    for (std::size_t n = 0; n < harmonics; ++n) {
      const Complex wave = std::polar((n == 0 ? 1.0 : 2.0) / samples, static_cast<double>(n) * t);
      shape.x.cos[n] += q.x * wave.real();
      shape.x.sin[n] += q.x * wave.imag();
      shape.y.cos[n] += q.y * wave.real();
      shape.y.sin[n] += q.y * wave.imag();
    }
  }
  return shape;
}

/// Ellipses up to aspect 10, kites and flowers, at any angle, in any space and degree.
Problem random_problem(std::mt19937& random, double most_wavelengths) {
  const auto unit = [&] { return std::ldexp(static_cast<double>(random()), -32); };
  const auto below = [&](unsigned count) { return static_cast<int>(random() % count); };
  const std::array<Shape, 3> shapes{ellipse(std::pow(10, unit()), 1), kite(),
                                    flower(3, 0.2 * unit())};
  Problem problem{shapes[below(3)], 0, 360 * unit(), methods[below(4)]};
  problem.k = most_wavelengths * std::pow(100 * most_wavelengths, -square(unit())) /
              Curve(problem.shape).frame().scale;
  problem.degrees = {2 * below(11)};
  problem.intervals = 6 + below(3);
  problem.levels = 1 + below(3);
  return problem;
}

void sweep_estimates(int count, double most_wavelengths) {
  std::mt19937 random(count);
  std::array<std::vector<double>, 2> ratios;
  while (std::ssize(ratios[0]) < count) {
    const Problem problem = random_problem(random, most_wavelengths);
    const SimpleScene scene(problem.shape, problem.k, problem.incidence_deg);
    if (scene.shadow_boundaries().size() != 2) continue;
    const Solution solution = solve(problem);
    Problem tight{problem.shape, problem.k, problem.incidence_deg};
    tight.tolerance = std::clamp(solution.error_estimate.global / 100, 1e-10, 1e-3);
    if (scene.k() > 500) tight.method = Method::creeping;
    const Solution reference = solve(tight);
    const RelativeErrors truth = measure_error(solution, reference);
    if (reference_warning(truth, reference)) continue;
    INFO("case ", ratios[0].size(), ", wavelengths ", scene.k());
    check_at_most(truth, solution.error_estimate, 3);
    if (truth.global > 0.1) CHECK(!solution.warnings.empty());
    if (truth.global < 1e-8) continue;  // The estimate stops there.
    ratios[0].push_back(solution.error_estimate.global / truth.global);
    ratios[1].push_back(solution.error_estimate.shadow / truth.shadow);
  }
  for (std::vector<double>& r : ratios) {
    std::sort(r.begin(), r.end());
    std::printf("%s estimate/error: least %.2f, median %.2f, 90%% %.2f, most %.2f\n",
                &r == ratios.data() ? "global" : "shadow", r.front(), r[r.size() / 2],
                r[r.size() * 9 / 10], r.back());
    CHECK(r[r.size() / 2] < 3);
  }
}

}  // namespace

TEST_SUITE("paper") {
  TEST_CASE("untuned algebraic-cov meets its bounds") {
    const auto check_file = [](const char* name, int degree, const RelativeErrors& bounds) {
      CAPTURE(name);
      const Reference file = load_reference(name);
      const Solution solution = solve(in_space(file.problem, Method::algebraic_cov, degree));
      check_at_most(errors_against(file, solution.current), bounds);
      CHECK(solution.warnings.empty());
    };
    for (const char* name : {"circle-k50", "circle-k200", "circle-k800", "circle-k10000"}) {
      check_file(name, 12, {6e-4, 3e-2});
    }
    for (const char* name : {"ellipse-k50", "ellipse-k200", "ellipse-k400"}) {
      check_file(name, 20, {6e-4, 2e-2});
    }
    for (const char* name : {"kite-k50", "kite-k200", "kite-k400"}) {
      check_file(name, 20, {3e-2, 6e-2});
    }
    for (int step = 1; step < 16; ++step) {
      const Problem problem{circle(), 50 * std::pow(200, step / 16.0), 0, Method::algebraic_cov};
      check_at_most(true_errors(problem), {6e-4, 3e-2});
    }
  }

  TEST_CASE("every space works down to the lowest k") {
    for (const double k : {1e-3, 1.0, 5.0}) {
      for (const Method method : methods) {
        const bool periodic = method == Method::trig || method == Method::trig_cov;
        check_at_most(true_errors({circle(), k, 0, method}), {1, 4}, periodic ? 4e-3 : 2e-5);
      }
    }
  }

  TEST_CASE("Galerkin is near the best approximation, under either quadrature") {
    for (const char* name : {"circle-k200", "ellipse-k50", "kite-k50"}) {
      const Reference file = load_reference(name);
      const SimpleScene scene = file.scene();
      const Solution reference = accurate(file.problem);
      std::vector<Problem> problems = every_space(file.problem, 12);
      if (name[0] != 'e') problems.resize(methods.size());
      for (Problem& problem : problems) {
        INFO(std::string(name), ", space ", &problem - problems.data());
        const Solution solution = solve(problem);
        const RelativeErrors fast = measure_error(solution, reference);
        const Space& space = std::get<Expansion>(solution.current).space;
        const RelativeErrors best = best_errors(scene, space, reference.current);
        check_at_most(fast, best, 3);

        const SampledSpace sampled(scene, space, outer_rule(scene, space, 4));
        Solution projected = solution;
        std::get<Expansion>(projected.current).coefficients = sampled.unscaled(
            best_approximation(sampled, evaluate(scene, reference.current, sampled.rule().t)));
        CHECK(measure_error(projected, reference).global / best.global ==
              doctest::Approx(1).epsilon(0.03));

        problem.quadrature = Quadrature::trapezoidal;
        const RelativeErrors slow = measure_error(solve(problem), reference);
        check_at_most(slow, fast, 3);
        check_at_most(fast, slow, 3);
      }
    }
  }

  TEST_CASE("the trapezoidal solution satisfies the stored Galerkin equations") {
    Problem problem = in_space({ellipse(2, 1), 20, 30}, Method::algebraic_cov, 6);
    problem.quadrature = Quadrature::trapezoidal;
    const SimpleScene scene(problem.shape, problem.k, problem.incidence_deg);
    for (const Equation equation : {Equation::cfie, Equation::star}) {
      problem.equation = equation;
      const Solution solution = solve(problem);
      const Space& space = std::get<Expansion>(solution.current).space;
      const KressOperator kress(scene, equation, trapezoidal_nodes(scene, space));
      const auto nodes = static_cast<double>(kress.size());
      CHECK(nodes / scene.k() == doctest::Approx(12).epsilon(0.01));
      std::vector<double> t;
      while (t.size() < kress.size()) t.push_back(two_pi * static_cast<double>(t.size()) / nodes);
      std::vector<Complex> density = evaluate(scene, solution.current, t);
      for (std::size_t i = 0; i < t.size(); ++i) density[i] *= scene.curve().at(t[i]).speed();
      const std::vector<Complex> image = multiply(kress.matrix(), density);
      Matrix sides(t.size(), 2);
      std::copy(image.begin(), image.end(), &sides(0, 0));
      std::copy(kress.right_hand_side().begin(), kress.right_hand_side().end(), &sides(0, 1));
      Matrix tested = adjoint_multiply(basis_matrix(scene, space, t), sides);
      const std::span<const Complex> left(&tested(0, 0), tested.rows());
      CHECK(max_difference(left, {&tested(0, 1), tested.rows()}) < 1e-11 * max_modulus(left));
    }
  }

  TEST_CASE("the star-combined equation is as accurate as the combined-field one") {
    const Reference file = load_reference("ellipse-k50");
    for (const Method method : methods) {
      Problem problem = in_space(file.problem, method, 12);
      const RelativeErrors combined = errors_against(file, solve(problem).current);
      problem.equation = Equation::star;
      const Solution star = solve(problem);
      CHECK(star.problem.quadrature == Quadrature::trapezoidal);
      check_at_most(errors_against(file, star.current), combined, 3);
      check_at_most(errors_against(file, star.current), star.error_estimate, 3);
    }
  }

  TEST_CASE("a solution's problem solves again to the same result") {
    for (const Problem& problem : every_space({kite(), 30, 10}, 4)) {
      const Solution first = solve(problem);
      REQUIRE(first.problem.parameters.xi);
      const Solution second = solve(first.problem);
      CHECK(std::get<Expansion>(second.current).coefficients ==
            std::get<Expansion>(first.current).coefficients);
      CHECK(first.condition_number > 1);
    }
  }

  TEST_CASE("place, rotation, unit and parametrisation change nothing") {
    const std::vector<double> t{0.1, 1.0, 2.2, 3.0, 4.4, 5.9};
    std::vector<double> first_t(t.size());
    std::transform(t.begin(), t.end(), first_t.begin(), first_parameter);
    for (const double angle : {0.0, 25.0}) {
      for (Problem problem : every_space({ellipse(2, 1), 60, angle}, 6)) {
        const std::vector<Complex> expected = surface_current(solve(problem), first_t);
        problem.shape = other_ellipse();
        problem.k /= other_unit;
        problem.incidence_deg += other_turn_deg;
        const double shift = problem.k * dot(unit_vector_deg(problem.incidence_deg), other_place);
        std::vector<Complex> found = surface_current(solve(problem), t);
        for (Complex& value : found) value *= std::polar(other_unit, -shift);
        CHECK(max_difference(found, expected) < 1e-7 * max_modulus(expected));
      }
    }
  }

  TEST_CASE("what cannot be solved is refused, and a poor answer says why") {
    const auto refuses = [](const Problem& problem, ErrorCode code, const std::string& words) {
      check_refusal([&] { solve(problem); }, code, words);
    };
    refuses({peanut(0.3), 50, 0, Method::trig}, ErrorCode::unsupported, "two shadow boundaries");
    refuses(in_space({circle(), 50}, Method::trig, 0, 6, 500), ErrorCode::too_large, "levels");
    Problem problem{circle(), 1e4, 0, Method::algebraic_cov};
    problem.quadrature = Quadrature::trapezoidal;
    refuses(problem, ErrorCode::too_large, "keep k below 2.98e+03");
    problem.k = 50;
    problem.method = Method::algebraic;
    problem.parameters = {.epsilon = {0.1, 0.0999}};
    refuses(problem, ErrorCode::too_large, "longer intervals");
    problem.parameters = {};
    problem.equation = Equation::star;
    problem.shape = {{{0, 0.2, 1}, {}}, {{}, {0, 1}}};
    refuses(problem, ErrorCode::unsupported, "star-shaped");
    problem.quadrature = Quadrature::levin;
    refuses(problem, ErrorCode::unsupported, "trapezoidal");

    const Solution hollow = solve({kite(), 100, 50, Method::algebraic_cov});
    REQUIRE(hollow.warnings.size() == 1);
    CHECK(hollow.warnings[0].find("hollow") != std::string::npos);
  }

  TEST_CASE("estimates of the paper's spaces are honest") { sweep_estimates(40, 300); }

  TEST_CASE("the estimate stops at the fast quadrature's own error") {
    const Problem problem = in_space({circle(), 1.4, 0}, Method::algebraic_cov, 30);
    const Solution solution = solve(problem);
    check_at_most(measure_error(solution, reference_for(solution)), solution.error_estimate);
  }

  TEST_CASE("full sweep of the paper's spaces" * doctest::skip()) { sweep_estimates(400, 1e6); }

  TEST_CASE("parameters tuned at k = 50 serve larger k") {
    const std::array<RelativeErrors, 4> bounds{
        {{2e-4, 1.5e-2}, {2e-4, 1.5e-2}, {1e-3, 5e-2}, {3e-3, 1.5e-1}}};
    for (std::size_t i = 0; i < methods.size(); ++i) {
      CAPTURE(i);
      const Problem given{circle(), 50, 0, methods[i]};
      const Tuning tuning = tune(given);
      CHECK(tuning.k == 50);
      check_at_most(tuning.after, tuning.before, 0.8);
      CHECK(true_errors(given).global / tuning.before.global == doctest::Approx(1).epsilon(0.01));
      Problem problem = tuning.problem;
      CHECK(true_errors(problem).shadow / tuning.after.shadow == doctest::Approx(1).epsilon(0.01));
      for (const char* name : {"circle-k200", "circle-k800"}) {
        const Reference file = load_reference(name);
        problem.k = file.problem.k;
        problem.incidence_deg = file.problem.incidence_deg;
        problem.shape = file.problem.shape;
        check_at_most(errors_against(file, solve(problem).current), bounds[i]);
        check_at_most(true_errors(problem), true_errors(in_space(file.problem, methods[i], 12)));
      }
      problem.k = 1e6;
      CHECK_NOTHROW(solve(problem));
    }
  }

  TEST_CASE("tuning never makes the error worse at the problem's own k") {
    Problem overlapping = in_space({ellipse(2, 1), 300, 20}, Method::algebraic, 6);
    overlapping.parameters.overlap = {0.1};
    // This ζ is too large for φ at 50 wavelengths.
    Problem steep = in_space({circle(), 1e5, 0}, Method::algebraic_cov, 8);
    steep.parameters.zeta = Sides{5, 5};
    for (const Problem& problem :
         {in_space({kite(), 200, 14}, Method::algebraic_cov, 8, 7),
          in_space({ellipse(2, 1), 1e4, 18}, Method::trig, 6, 7),
          in_space({ellipse(10, 1), 100, 0}, Method::algebraic_cov, 8, 8),
          in_space({kite(), 0.1, 180}, Method::trig_cov, 4), overlapping, steep}) {
      CAPTURE(problem.k);
      const Tuning tuning = tune(problem);
      CHECK(tuning.k <= problem.k);
      CHECK(tuning.problem.k == problem.k);
      CHECK(tuning.trials > 0);
      check_at_most(tuning.after, tuning.before);
      check_at_most(true_errors(tuning.problem), true_errors(problem), 1.001);
    }
  }

  TEST_CASE("tuning reports progress, stops on request and refuses what it cannot tune") {
    const Problem problem = in_space({circle(), 50, 0}, Method::trig_cov, 4);
    std::set<std::string> stages;
    tune(problem, [&](std::string_view stage, double fraction) {
      stages.emplace(stage);
      CHECK((fraction >= 0 && fraction <= 1));
    });
    CHECK(stages.contains("tuning the intervals"));
    CHECK(stages.contains("tuning the hats"));
    struct Stop {};
    const Progress stop = [](std::string_view stage, double) {
      if (stage == "tuning the hats") throw Stop{};
    };
    CHECK_THROWS_AS(tune(problem, stop), Stop);
    check_refusal([] { tune({circle(), 50}); }, ErrorCode::invalid_input, "algebraic-cov");
    check_refusal(
        [] {
          tune(in_space({circle(), 50}, Method::algebraic, 20, 6, 6));
        },
        ErrorCode::too_large, "lower degree");
  }
}
