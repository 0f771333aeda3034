#include <doctest/doctest.h>

#include <algorithm>
#include <cstdio>
#include <random>

#include "penumbra/error.hpp"
#include "penumbra/solvers/measure.hpp"
#include "penumbra/solvers/solve.hpp"
#include "scene/simple_scene.hpp"

using namespace penumbra;

namespace {

/// An ellipse of aspect up to 10, in three cases of four with further harmonics, up to the 17th,
/// which often make it hollow. Its place, size and orientation are random too.
Problem random_problem(unsigned seed, double most_wavelengths) {
  std::mt19937 random(seed);
  const auto uniform = [&](double a, double b) {
    return a + (b - a) * std::ldexp(static_cast<double>(random()), -32);
  };
  const double size = std::pow(10, uniform(-2, 2));
  const double thickness = size * std::pow(10, -std::pow(uniform(0, 1), 1.5));
  const double roughness = random() % 4 == 0 ? 0 : std::pow(10, uniform(-0.6, 0.5));
  Problem problem;
  Shape& shape = problem.shape;
  shape.x = {{size * uniform(-3, 3), size}, {0, 0}};
  shape.y = {{size * uniform(-3, 3), 0}, {0, random() % 2 == 0 ? thickness : -thickness}};
  for (int n = 2, top = 2 + static_cast<int>(16 * square(uniform(0, 1))); n <= top; ++n) {
    for (auto* list : {&shape.x.cos, &shape.x.sin, &shape.y.cos, &shape.y.sin}) {
      list->push_back(roughness * thickness * uniform(-1, 1) / (n * n * std::sqrt(top)));
    }
  }
  problem.incidence_deg = uniform(0, 360);
  problem.tolerance = std::pow(10, uniform(-9, -2));
  const double wavelengths = most_wavelengths * std::pow(10, -3 * std::pow(uniform(0, 1), 3));
  problem.k = wavelengths / Curve(shape).frame().scale;
  return problem;
}

bool is_convex(const Curve& curve) {
  for (int j = 0; j < 1000; ++j) {
    if (curve.at(two_pi * j / 1000).curvature() < 0) return false;
  }
  return true;
}

struct Tally {
  int solved = 0;
  int converged = 0;
  int creeping = 0;
  double least_ratio = INFINITY;
  double worst_miss = 0;
};

void judge(const Problem& problem, const Solution& reference, Tally& tally) {
  const Solution solution = solve(problem);
  const RelativeErrors truth = measure_error(solution, reference);
  CAPTURE(solution.dofs);
  const RelativeErrors& estimate = solution.error_estimate;
  const RelativeErrors& doubt = reference.error_estimate;
  CHECK(3 * estimate.global >= truth.global - doubt.global);
  CHECK(3 * estimate.shadow >= truth.shadow - doubt.shadow);
  if (solution.converged) {
    CHECK(truth.worst() <= problem.tolerance);
    tally.worst_miss = std::max(tally.worst_miss, truth.worst() / problem.tolerance);
  } else {
    CHECK(!solution.warnings.empty());
    CHECK(problem.method == Method::creeping);
  }
  ++tally.solved;
  tally.converged += solution.converged ? 1 : 0;
  tally.creeping += solution.method == Method::creeping ? 1 : 0;
  if (truth.global > doubt.global && truth.shadow > doubt.shadow) {
    tally.least_ratio = std::min(
        {tally.least_ratio, estimate.global / truth.global, estimate.shadow / truth.shadow});
  }
}

/// Judges `auto` on every problem, and `creeping` on every problem that it accepts.
void sweep(unsigned first_seed, int count, double most_wavelengths) {
  Tally automatic;
  Tally creeping;
  int hollow = 0;
  for (unsigned seed = first_seed; automatic.solved < count; ++seed) {
    Problem problem;
    try {
      problem = random_problem(seed, most_wavelengths);
    } catch (const Error&) {
      continue;  // The curve crosses itself.
    }
    const SimpleScene scene(problem.shape, problem.k, problem.incidence_deg);
    INFO("seed ", seed, ", wavelengths ", scene.k(), ", tolerance ", problem.tolerance);
    Problem tight = problem;
    tight.tolerance = std::min(1e-10, problem.tolerance / 100);
    tight.method = Method::nystrom;
    const Solution reference = solve(tight);
    REQUIRE(reference.error_estimate.worst() < problem.tolerance / 10);

    hollow += is_convex(scene.curve()) ? 0 : 1;
    judge(problem, reference, automatic);
    problem.method = Method::creeping;
    if (scene.shadow_boundaries().size() == 2) judge(problem, reference, creeping);
  }
  for (const Tally* tally : {&automatic, &creeping}) {
    std::printf(
        "%-8s %d solved, %d by creeping, %d converged; error/tolerance <= %.2f; estimate/error >= "
        "%.2f\n",
        tally == &automatic ? "auto" : "creeping", tally->solved, tally->creeping, tally->converged,
        tally->worst_miss, tally->least_ratio);
  }
  std::printf("%d shapes were not convex\n", hollow);
  CHECK(automatic.creeping > count / 5);
  CHECK(creeping.creeping == creeping.solved);
  CHECK(hollow > count / 5);
}

}  // namespace

TEST_CASE("estimates are honest on random problems") { sweep(1, 24, 200); }

TEST_CASE("full sweep" * doctest::skip()) { sweep(1000, 400, 500); }
