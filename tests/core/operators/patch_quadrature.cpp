#include "operators/patch_quadrature.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <random>

#include "math/gauss.hpp"
#include "math/hankel.hpp"
#include "operators/equation.hpp"

using namespace penumbra;

namespace {

/// Coefficients that fall to `floor`, as those of a resolved current do.
std::vector<Complex> resolved_current(const Patch& patch, double floor) {
  std::vector<Complex> c;
  for (int n = 0; n <= patch.degree; ++n) {
    const double order = patch.basis == Basis::legendre ? n : std::abs(2 * n - patch.degree);
    c.push_back(std::polar(std::pow(floor, order / patch.degree), 1.0 * n * n));
  }
  return c;
}

Complex combine(const std::vector<Complex>& a, const std::vector<Complex>& b) {
  Complex sum;
  for (std::size_t j = 0; j < a.size(); ++j) sum += a[j] * b[j];
  return sum;
}

/// The slow twin: Gauss panels a few wavelengths long, halved towards the local variable `focus`.
Complex brute_force(const SimpleScene& scene, const Patch& patch, const std::vector<Complex>& c,
                    double focus, const std::function<Complex(const PatchPoint&)>& kernel) {
  const int pieces = 100 + static_cast<int>(scene.k() * (patch.end - patch.begin) / 3);
  std::vector<double> breaks{focus};
  for (int j = 0; j <= pieces; ++j) breaks.push_back(2.0 * j / pieces - 1);
  for (int level = 3; level < 48; ++level) {
    for (const int sign : {-1, 1}) {
      breaks.push_back(std::clamp(focus + sign * std::ldexp(1, -level), -1.0, 1.0));
    }
  }
  std::sort(breaks.begin(), breaks.end());
  const QuadratureRule& rule = gauss_legendre(20);
  std::vector<Complex> basis(patch.size());
  Complex sum;
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const double half = (breaks[i] - breaks[i - 1]) / 2;
    for (int j = 0; j < 20 && half > 0; ++j) {
      const double u = breaks[i] - half + half * rule.nodes[j];
      const PatchPoint y = patch_point(scene, patch, u);
      local_basis(patch, u, basis);
      sum += half * rule.weights[j] * y.ds_du() * y.envelope * cis(scene.k() * y.phase) *
             combine(c, basis) * kernel(y);
    }
  }
  return sum;
}

struct Case {
  SimpleScene scene;
  Patch patch;
  double tolerance;
};

Case random_case(std::mt19937& random) {
  const auto uniform = [&](double a, double b) {
    return std::uniform_real_distribution<>(a, b)(random);
  };
  const std::vector<Shape> shapes{circle(), ellipse(1.3, 0.65), ellipse(1.5, 0.15), kite()};
  Patch patch;
  patch.begin = uniform(-3, 6);
  patch.end = patch.begin + std::pow(10, uniform(-1.5, 0.4));
  patch.phase = static_cast<Phase>(random() % 4);
  patch.degree = 2 * static_cast<int>(uniform(3, 11));
  if (random() % 3 == 0) {
    patch.coordinate = Coordinate::arc_length;
    patch.anchor = patch.begin - 0.1 * (patch.end - patch.begin);
    patch.growth = 2;
    if (random() % 2 == 0) {
      patch.basis = Basis::trigonometric;
      patch.window = {{0.2 * (patch.end - patch.begin), 1}, {0.3 * (patch.end - patch.begin), 2}};
    }
  }
  return {SimpleScene(shapes[random() % 4], std::pow(10, uniform(-1, 3.8)), uniform(0, 360)), patch,
          std::pow(10, uniform(-10, -6))};
}

}  // namespace

TEST_CASE("the fast quadrature agrees with brute force, on, near and far from a patch") {
  std::mt19937 random(3);
  std::uniform_real_distribution<> uniform;
  for (int trial = 0; trial < 150; ++trial) {
    const Case drawn = random_case(random);
    const SimpleScene& scene = drawn.scene;
    const Patch& patch = drawn.patch;
    const double k = scene.k();
    CAPTURE(trial);
    CAPTURE(k);
    const std::vector<Complex> c = resolved_current(patch, drawn.tolerance);
    PatchQuadrature quadrature(scene, patch, drawn.tolerance);
    std::vector<Complex> fast(patch.size());
    const auto error = [&](Complex slow) {
      return std::abs(combine(c, fast) - slow) / drawn.tolerance;
    };

    const double u = 2 * uniform(random) - 1;
    const double beyond = std::pow(10, -9 * uniform(random));
    const std::vector<std::pair<double, double>> targets{
        {patch_point(scene, patch, u).t, u},
        {patch_point(scene, patch, 1).t + beyond, 1},
        {patch_point(scene, patch, -1).t - 0.1 - 2 * uniform(random), -1}};
    for (const auto& target : targets) {
      const double t = target.first;
      const CurvePoint x = scene.curve().at(t);
      quadrature.combined_field({t, x}, fast);
      std::vector<Complex> own(patch.size());
      patch_values(scene, patch, t, own);
      const Complex slow = brute_force(scene, patch, c, target.second, [&](const PatchPoint& y) {
        const Vec2 chord = scene.curve().chord(t, y.t - t);
        if (length(chord) == 0) return Complex();
        const HankelPair h = hankel(k * length(chord));
        return Complex(0, k / 4) * h.h1 * dot(chord, x.normal()) / length(chord) +
               coupling(scene) / 4 * h.h0;
      });
      CAPTURE(target.second);
      CHECK(error(slow + 0.5 * combine(c, own)) < 10);
    }
  }
}
