// The part of the benchmark that needs C++. It builds natively and for WebAssembly, runs the cases
// named on its command line, and prints their best times in seconds as one JSON object.

// promote_double<false> as the default policy. As an argument it would not reach Boost's inner
// calls of sin_pi, whose long doubles are emulated in WebAssembly and would flatter our ratios.
#define BOOST_MATH_PROMOTE_DOUBLE_POLICY false

#include <algorithm>
#include <boost/math/special_functions/bessel.hpp>
#include <chrono>
#include <cstdio>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>

#include "math/hankel.hpp"
#include "methods/panels/panel_operator.hpp"
#include "methods/panels/refinement.hpp"
#include "penumbra/solvers/results.hpp"
#include "penumbra/solvers/solve.hpp"

namespace {

using namespace penumbra;

/// Keeps results alive.
volatile double sink = 0;

/// The least time of a call, over at least `runs` calls and one second.
double best_time(const std::function<void()>& work, int runs = 5) {
  using Clock = std::chrono::steady_clock;
  double best = INFINITY;
  double total = 0;
  for (int run = 0; run < runs || total < 1; ++run) {
    const Clock::time_point start = Clock::now();
    work();
    const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    best = std::min(best, seconds);
    total += seconds;
  }
  return best;
}

Complex boost_hankel(int order, double x) {
  return {boost::math::cyl_bessel_j(order, x), boost::math::cyl_neumann(order, x)};
}

/// Spread evenly in log x from 0.01 to 10⁴, so that every branch of both libraries takes part.
std::vector<double> hankel_arguments() {
  std::vector<double> x(8192);
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = 0.01 * std::pow(1e6, static_cast<double>(i) / static_cast<double>(x.size()));
  }
  return x;
}

double time_simd_hankel() {
  const std::vector<double> x = hankel_arguments();
  std::vector<std::vector<double>> out(4, x);
  const auto work = [&] { hankel(x, {out[0], out[1], out[2], out[3]}); };
  return best_time(work) / static_cast<double>(x.size());
}

double time_boost_hankel() {
  const std::vector<double> x = hankel_arguments();
  const auto work = [&] {
    Complex sum;
    for (const double value : x) sum += boost_hankel(0, value) + boost_hankel(1, value);
    sink = sum.real() + sum.imag();
  };
  return best_time(work) / static_cast<double>(x.size());
}

Problem ellipse_problem(double k, Method method) {
  return {ellipse(2, 1), k, 18.43494882292201, method};
}

/// The time of a solve that missed its tolerance would mean nothing.
Solution converged_solve(const Problem& problem) {
  Solution solution = solve(problem);
  if (!solution.converged) throw std::runtime_error("a solve did not converge");
  return solution;
}

double time_solve(double k, Method method) {
  const Problem problem = ellipse_problem(k, method);
  return best_time([&] { sink = converged_solve(problem).dofs; });
}

/// 512 × 512 points over the square |x|, |y| < 4.
std::vector<Vec2> picture_points() {
  std::vector<Vec2> points;
  for (int j = 0; j < 512; ++j) {
    for (int i = 0; i < 512; ++i) points.push_back({(i + 0.5) / 64 - 4, (j + 0.5) / 64 - 4});
  }
  return points;
}

double time_picture() {
  const Solution solution = converged_solve(ellipse_problem(50, Method::automatic));
  const std::vector<Vec2> points = picture_points();
  return best_time([&] { sink = near_field(solution, points, Precision::picture)[0].real(); });
}

/// The single-layer potential of the ellipse by the trapezoidal rule, one Boost call a term.
class DirectSum {
 public:
  DirectSum(const Solution& solution, int sources) : k_(solution.problem.k) {
    std::vector<double> t(sources);
    for (int j = 0; j < sources; ++j) t[j] = two_pi * j / sources;
    strengths_ = surface_current(solution, t);
    for (int j = 0; j < sources; ++j) {
      positions_.push_back({2 * std::cos(t[j]), std::sin(t[j])});
      const double weight = two_pi / sources * length({2 * std::sin(t[j]), std::cos(t[j])});
      strengths_[j] *= Complex(0, -weight / 4);
    }
  }

  Complex scattered(Vec2 x) const {
    Complex sum;
    for (std::size_t j = 0; j < positions_.size(); ++j) {
      sum += strengths_[j] * boost_hankel(0, k_ * length(x - positions_[j]));
    }
    return sum;
  }

 private:
  double k_;
  std::vector<Vec2> positions_;
  std::vector<Complex> strengths_;
};

/// With the fewest sources that give 1e-3 at a wavelength from the boundary. It is spared the cost
/// of being right any closer, which the picture is not.
double time_direct_picture() {
  const Solution solution = converged_solve(ellipse_problem(50, Method::automatic));
  const DirectSum exact(solution, 1000);
  const auto accurate = [&](const DirectSum& sum) {
    const double gap = two_pi / solution.problem.k;
    for (int j = 0; j < 63; ++j) {
      const Vec2 x{(2 + gap) * std::cos(j / 10.0), (1 + gap) * std::sin(j / 10.0)};
      if (std::abs(sum.scattered(x) - exact.scattered(x)) > 1e-3) return false;
    }
    return true;
  };
  int sources = 100;
  while (!accurate(DirectSum(solution, sources))) sources += 4;

  const std::vector<Vec2> points = picture_points();
  const auto work = [&] {
    const DirectSum sum(solution, sources);
    for (const Vec2 x : points) {
      if (square(x.x / 2) + square(x.y) > 1) sink = std::norm(sum.scattered(x));
    }
  };
  return best_time(work, 2);
}

/// The operator of `panels` on the kite at 2,500 wavelengths, on the mesh of the returned answer.
double time_product() {
  const Scene scene({.shape = kite(), .k = 1685, .incidence_deg = 60});
  const Discretisation space(scene, enriched_mesh(panel_layout(scene, Resolution(1e-6))), 1e-9 / 3);
  PanelOperator product(space, false, {});
  const std::vector<Complex> x = space.right_hand_side(scene.illumination());
  return best_time([&] {
    std::vector<Complex> y = product.multiply(x);
    product.precondition(y);
    sink = y.front().real();
  });
}

double time_kite() {
  return best_time([] { sink = converged_solve({kite(), 1685, 60}).dofs; }, 2);
}

double time_case(const std::string& name) {
  const std::map<std::string, std::function<double()>> cases{
      {"hankel", time_simd_hankel},
      {"boostHankel", time_boost_hankel},
      {"auto", [] { return time_solve(400, Method::automatic); }},
      {"galerkin", [] { return time_solve(400, Method::algebraic_cov); }},
      {"nystrom", [] { return time_solve(100, Method::nystrom); }},
      {"product", time_product},
      {"kite", time_kite},
      {"picture", time_picture},
      {"directPicture", time_direct_picture}};
  if (cases.count(name) == 0) throw std::invalid_argument("no case is called " + name);
  return cases.at(name)();
}

}  // namespace

int main(int count, char** names) {
  try {
    std::printf("{");
    for (int i = 1; i < count; ++i) {
      std::printf("%s\"%s\": %.6g", i > 1 ? ", " : "", names[i], time_case(names[i]));
    }
    std::printf("}\n");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
