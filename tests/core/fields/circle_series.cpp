#include "fields/circle_series.hpp"

#include <doctest/doctest.h>

#include <boost/math/special_functions/bessel.hpp>

#include "methods/series/series.hpp"
#include "support/reference.hpp"

using namespace penumbra;
using namespace penumbra::testing;

namespace {

Problem on_circle(const Material& material, double k, std::vector<Source> sources = {}) {
  return {.shape = circle(), .k = k, .material = material, .sources = std::move(sources)};
}

std::vector<Complex> for_user(const Scene& scene, std::vector<Complex> values) {
  for (Complex& value : values) value *= scene.amplitude();
  return values;
}

using Wide = std::complex<long double>;

Wide wide_j(int n, Wide z) {
  if (z.imag() == 0) return boost::math::cyl_bessel_j(n, z.real());
  Wide term = 1;
  for (int m = 1; m <= n; ++m) term *= z / (2.0L * m);
  Wide sum = 0;
  for (int m = 1; m < 80; ++m) {
    sum += term;
    term *= -z * z / (4.0L * m * (m + n));
  }
  return sum;
}

Wide wide_h(int n, long double x) { return {wide_j(n, x).real(), boost::math::cyl_neumann(n, x)}; }

/// The textbook series for the unit circle, in a type whose range needs no rescaling.
class PlainSeries {
 public:
  PlainSeries(const Problem& problem, int orders) {
    const long double k = problem.k;
    const auto* medium = std::get_if<Penetrable>(&problem.material);
    const auto* impedance = std::get_if<Impedance>(&problem.material);
    inner_k_ = medium != nullptr ? k * Wide(medium->index) : 0;
    for (int n = 0; n < orders; ++n) {
      Wide p = std::holds_alternative<Soft>(problem.material) ? 0 : 1;
      Wide q = impedance != nullptr ? Wide(0, -k) / Wide(impedance->z) : 1.0L - p;
      if (medium != nullptr) {
        q = (1.0L * n - inner_k_ * wide_j(n + 1, inner_k_) / wide_j(n, inner_k_)) /
            Wide(medium->density);
      }
      const Wide h = wide_h(n, k);
      const Wide factor = Wide(0, (n == 0 ? 2 : 4) / std::acos(-1.0L)) /
                          (p * (1.0L * n * h - k * wide_h(n + 1, k)) - q * h);
      for (const Source& source : problem.sources) {
        const auto [a, axis] = coefficient(source, n, k);
        terms_.push_back({n, axis, a * factor * p, a * factor * q});
      }
    }
  }

  Complex at(Trace trace, long double angle, long double radius = 1) const {
    Wide sum;
    for (const Term& term : terms_) {
      const Wide inward =
          radius < 1 ? wide_j(term.n, radius * inner_k_) / wide_j(term.n, inner_k_) : 1;
      sum += (trace == Trace::field ? term.field : term.current) * inward *
             std::cos(term.n * (angle - term.axis));
    }
    return Complex(sum);
  }

 private:
  static std::pair<Wide, long double> coefficient(const Source& source, int n, long double k) {
    const long double half_turn = std::acos(-1.0L);
    if (const auto* plane = std::get_if<PlaneSource>(&source)) {
      return {Wide(plane->amplitude) * std::polar(1.0L, n % 4 * half_turn / 2),
              plane->incidence_deg * half_turn / 180};
    }
    const auto& point = std::get<PointSource>(source);
    const Wide at(point.at.x, point.at.y);
    return {Wide(0, 0.25) * Wide(point.amplitude) * wide_h(n, k * std::abs(at)), std::arg(at)};
  }

  struct Term {
    int n;
    long double axis;
    Wide field;
    Wide current;
  };
  Wide inner_k_;
  std::vector<Term> terms_;
};

/// Checks the unknown boundary values against the plain series, and returns the estimate.
double checked_estimate(const Problem& problem, int orders) {
  const Scene scene(problem);
  const PlainSeries plain(problem, orders);
  const RelativeErrors estimate = solve_series(scene, options_of(problem)).error_estimate;
  const Wall& wall = scene.bodies()[0].wall;
  for (const Trace trace : {Trace::field, Trace::current}) {
    if (!(trace == Trace::field ? wall.field_unknown : wall.current_unknown)) continue;
    Reference exact;
    for (int j = 0; j < 151; ++j) {
      const Vec2 x{std::cos(j), std::sin(j)};
      exact.t.push_back(wrap(j));
      exact.weight.push_back(1);
      exact.shadow.push_back(scene.illumination().faces_away(x, x));
      exact.current.push_back(plain.at(trace, exact.t.back()));
    }
    const RelativeErrors errors =
        errors_against(exact, for_user(scene, circle_boundary_values(scene, trace, exact.t)));
    CHECK(errors.global < estimate.global);
    CHECK(errors.shadow < estimate.shadow);
  }
  if (scene.bodies()[0].inside) {
    const std::vector<Vec2> points{{0, 0}, {0.3, 0}, {0, -0.97}};
    const std::vector<Complex> inside{plain.at(Trace::field, 0, 0), plain.at(Trace::field, 0, 0.3),
                                      plain.at(Trace::field, -pi / 2, 0.97)};
    CHECK(max_difference(for_user(scene, circle_near_field(scene, points)), inside) <
          10 * estimate.global * std::max(1.0, max_modulus(inside)));
  }
  return estimate.worst();
}

const std::vector<Material> circle_materials{Soft{},
                                             Hard{},
                                             Impedance{{2, -1}},
                                             Impedance{{0, 0.7}},
                                             Impedance{1e-6},
                                             Penetrable{1.5},
                                             Penetrable{0.3, 40},
                                             Penetrable{4.28, 0.0012},
                                             Penetrable{{1.6, 0.3}, {2, 0.4}},
                                             Penetrable{{0.1, 2}, {-3.99, 0.4}}};

}  // namespace

TEST_CASE("the series agrees with the files of every material and source") {
  for (const std::string name :
       {"scene-hard-circle-k400", "scene-raindrop-k100", "scene-source-beside-wall-k300",
        "scene-surface-wave-k400", "fast-hard-circle-k100000", "fast-impedance-circle-k10000",
        "fast-point-source-k20000"}) {
    CAPTURE(name);
    const Reference file = load_reference("../scenes/" + name);
    const Scene scene(file.problem);
    const RelativeErrors estimate = solve_series(scene, options_of(file.problem)).error_estimate;
    CHECK(estimate.worst() < 1e-9);
    if (!file.t.empty()) {
      const RelativeErrors errors =
          errors_against(file, for_user(scene, circle_boundary_values(scene, file.trace, file.t)));
      CHECK(errors.global < estimate.global);
      CHECK(errors.shadow < estimate.shadow);
    }
    std::vector<Vec2> directions;
    for (const double angle : file.angles_deg) directions.push_back(unit_vector_deg(angle));
    CHECK(max_difference(for_user(scene, circle_far_field(scene, directions)), file.far_field) <
          1e-9 * max_modulus(file.far_field));
    CHECK(max_difference(for_user(scene, circle_near_field(scene, file.points)), file.near_field) <=
          1e-9 * max_modulus(file.near_field));
  }
}

TEST_CASE("the series agrees with Boost in extended precision, within a small estimate") {
  const std::vector<Source> sources{PlaneSource{40, {0.2, 0.1}}, PointSource{{-0.9, -0.9}, {1, 2}},
                                    PointSource{{-7, 1}, 3}};
  for (std::size_t m = 0; m < circle_materials.size(); ++m) {
    for (const double k : {1e-3, 2.404825557695773, 4.0}) {
      CAPTURE(m);
      CAPTURE(k);
      CHECK(checked_estimate(on_circle(circle_materials[m], k, sources), 180) < 1e-10);
    }
  }
  // The wave inside has a node on the wall, in the mode n = 0.
  CHECK(checked_estimate(on_circle(Penetrable{2}, 2.404825557695773 / 2, {PlaneSource{}}), 30) <
        1e-12);
  CHECK(checked_estimate(on_circle(Penetrable{1.33}, 150, {PlaneSource{10}}), 260) < 1e-10);
}

TEST_CASE("the series' estimate grows at a sharp resonance, and where sources cancel") {
  // The first whispering-gallery mode of order 25 at index 2, where Re(1/u₂₅) changes sign.
  const auto detuning = [](double k) {
    const long double x = k;
    return (2.0L * wide_j(26, 2 * x) * wide_h(25, x) - wide_j(25, 2 * x) * wide_h(26, x)).imag();
  };
  double low = 14;
  double high = 15.5;
  REQUIRE(detuning(low) * detuning(high) < 0);
  for (int step = 0; step < 60; ++step) {
    const double middle = (low + high) / 2;
    (detuning(middle) * detuning(low) > 0 ? low : high) = middle;
  }
  const Problem resonant = on_circle(Penetrable{2}, low, {PlaneSource{}});
  CHECK(checked_estimate(resonant, 80) > 1e-8);
  CHECK(checked_estimate(on_circle(Penetrable{2}, low + 0.01, {PlaneSource{}}), 80) < 1e-11);

  const Problem dipole = on_circle(Hard{}, 3, {PlaneSource{0}, PlaneSource{1e-9, -1}});
  CHECK(checked_estimate(dipole, 40) > 1e-6);
  CHECK_FALSE(solve_series(Scene(dipole), options_of(dipole)).converged);
}

TEST_CASE("a circle of the outer medium changes nothing, however near the source") {
  const std::vector<Vec2> points{{0, 0}, {0.5, 0.5}, {-0.999, 0.002}, {0, 1}, {-1.0005, 0}, {3, 4}};
  for (const double k : {1e-3, 7.0, 3000.0}) {
    const Scene scene(on_circle(Penetrable{}, k, {PointSource{{-1.001, 0}}, PlaneSource{70}}));
    std::vector<Complex> incident;
    incident.reserve(points.size());
    for (const Vec2 x : points) incident.push_back(scene.illumination().at(x).value);
    CHECK(max_difference(circle_near_field(scene, points), incident) < 1e-11);
  }
}

TEST_CASE("the series is reciprocal, meets its wall from both sides, and keeps energy") {
  for (std::size_t m = 0; m < circle_materials.size(); ++m) {
    for (const double k : {0.01, 900.0}) {
      CAPTURE(m);
      CAPTURE(k);
      const std::vector<Vec2> places{{0.6006, 0.8008}, {1.3, 1.1}};
      const Scene near(on_circle(circle_materials[m], k, {PointSource{places[0]}}));
      const Scene far(on_circle(circle_materials[m], k, {PointSource{places[1]}}));
      CHECK(std::abs(circle_near_field(near, std::span(places).last(1))[0] -
                     circle_near_field(far, std::span(places).first(1))[0]) < 1e-12);

      const std::vector<double> t{0.9, 0.93, 4};
      const std::vector<Complex> wall = circle_boundary_values(near, Trace::field, t);
      for (const double r : {1.0, near.bodies()[0].inside ? 1 - 4e-15 : 1 + 4e-15}) {
        std::vector<Vec2> points;
        points.reserve(t.size());
        for (const double angle : t) points.push_back(r * Vec2{std::cos(angle), std::sin(angle)});
        CHECK(max_difference(circle_near_field(near, points), wall) < 1e-10);
      }

      const Scene lit(on_circle(circle_materials[m], k));
      const CirclePowers powers = circle_powers(lit);
      const Complex forward = circle_far_field(lit, std::vector<Vec2>{{1, 0}})[0];
      const double scale = 2 * std::sqrt(pi / k);
      CHECK(powers.absorbed >= 0);
      CHECK(std::abs(powers.scattered + powers.absorbed +
                     scale * (Complex(1, 1) * forward).real()) < 1e-12 * scale * std::abs(forward));
    }
  }
}

TEST_CASE("in a good conductor the field dies within the skin") {
  const Complex index(1e4, 1e4);
  const Scene scene(on_circle(Penetrable{index}, 5000));
  const std::vector<Complex> u =
      circle_near_field(scene, std::vector<Vec2>{{-1, 0}, {-1 + 1e-7, 0}, {0.2, 0}});
  CHECK(std::abs(u[0] * (1.0 + index) / 2.0) == doctest::Approx(1).epsilon(1e-3));
  CHECK(std::abs(u[1] / u[0] / std::exp(Complex(0, 5e-4) * index) - 1.0) < 1e-4);
  CHECK(u[2] == 0.0);
}

TEST_CASE("the series takes a circle however it is drawn and placed, and refuses the rest") {
  Problem plain = on_circle(Hard{}, 6, {PointSource{{2, 1}}});
  Problem drawn = on_circle(Hard{}, 3, {PointSource{{7, 4}}});
  drawn.shape = {};
  // Clockwise from the top.
  for (const Shape& shape :
       {path("M 1 0 A 1 1 0 0 0 -1 0 A 1 1 0 0 0 1 0"), Shape{{{0, 1}, {}}, {{}, {0, -1}}}}) {
    drawn.obstacles = {{.shape = shape, .at = {3, 2}, .rotate_deg = 90, .scale = 2}};
    CHECK(max_difference(
              circle_boundary_values(Scene(drawn), Trace::field, std::vector{1.0}),
              circle_boundary_values(Scene(plain), Trace::field, std::vector{pi / 2 - 1})) < 1e-14);
  }

  const auto refusal = [](const Problem& problem) {
    CHECK_FALSE(has_series(Scene(problem)));
    try {
      solve_series(Scene(problem), options_of(problem));
    } catch (const Error& error) {
      return error.code();
    }
    return ErrorCode::internal;
  };
  CHECK(has_series(Scene(plain)));
  CHECK(refusal(on_circle(Soft{}, 1, {PointSource{{1 + 1e-7, 0}}})) == ErrorCode::too_large);
  CHECK(refusal(on_circle(Penetrable{10}, 5e6)) == ErrorCode::too_large);
  CHECK(refusal({.shape = ellipse(1, 1 + 1e-9), .k = 1}) == ErrorCode::unsupported);
  CHECK(refusal({.k = 1, .obstacles = {{circle()}, {circle(), {}, {3, 0}}}}) ==
        ErrorCode::unsupported);
  plain.ground = Ground{Hard{}, -2};
  CHECK(refusal(plain) == ErrorCode::unsupported);
}
