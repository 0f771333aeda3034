#include <doctest/doctest.h>

#include <random>

#include "penumbra/penumbra.hpp"
#include "scene/scene_locator.hpp"

using namespace penumbra;

namespace {

using PointTable = std::vector<Vec2>;

PointTable to_digits(PointTable points, int digits) {
  const double unit = std::pow(10, digits);
  for (Vec2& p : points) p = {std::round(p.x * unit) / unit, std::round(p.y * unit) / unit};
  return points;
}

/// A four-digit section from the tail round the nose, at cosine or even steps of x.
PointTable naca(int steps, double thickness, double camber, bool blunt, bool cosine = true) {
  PointTable points;
  for (int i = 0; i <= steps; ++i) {
    const double u = 2.0 * i / steps - 1;
    const double x = cosine ? square(std::sin(pi * u / 2)) : std::abs(u);
    const double half = 0.2969 * std::sqrt(x) -
                        x * (0.126 + x * (0.3516 - x * (0.2843 - x * (blunt ? 0.1015 : 0.1036))));
    points.push_back({x, 4 * camber * x * (1 - x) - std::copysign(5 * thickness, u) * half});
  }
  return points;
}

/// Its tail is a cusp.
PointTable joukowski(int steps) {
  const Complex centre(-0.08, 0.08);
  PointTable points;
  for (int i = 0; i <= steps; ++i) {
    const Complex z = centre + (1.0 - centre) * std::polar(1.0, two_pi * i / steps);
    points.push_back({((z + 1.0 / z) / 4.0).real(), ((z + 1.0 / z) / 4.0).imag()});
  }
  return points;
}

/// About `count` points at equal steps, every vertex among them.
PointTable points_along(const Shape& shape, int count, double noise = 0) {
  const Scene scene({shape, 1});
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  PointTable points;
  for (const Edge& edge : scene.bodies()[0].outline.edges()) {
    const int steps = 1 + static_cast<int>(count * edge.length() / two_pi);
    for (int i = 0; i < steps; ++i) {
      const Vec2 x = edge.at(edge.parameter_at(edge.length() * i / steps)).position;
      points.push_back(scene.frame().user(x) + noise * Vec2{normal(random), normal(random)});
    }
  }
  return points;
}

struct FitQuality {
  std::size_t corners;
  std::size_t edges;
  double error = 0;
};

FitQuality keep_corners(const PointTable& points, const PointTable& truth) {
  const OutlineFit fit = fit_outline(points, Corners::keep);
  const Scene scene({fit.shape, 1});
  const SceneLocator locator(scene);
  const auto distance_from = [&](const PointTable& others) {
    double largest = 0;
    for (const Vec2 p : others) {
      largest = std::max(largest, std::abs(locator.nearest(scene.frame().normalised(p)).distance));
    }
    return scene.frame().scale * largest;
  };
  CHECK(distance_from(points) <= 1.01 * fit.max_distance + 1e-13);
  const Outline& outline = scene.bodies()[0].outline;
  return {outline.corners().size(), outline.edges().size(), distance_from(truth)};
}

const char* const nose_and_tail =
    "M 2 0 L 0.5 0.17320508075688776 A 1 0.2 0 1 1 0.5 -0.17320508075688776 Z";

}  // namespace

TEST_CASE("an aerofoil keeps its sharp or blunt tail and its smooth nose") {
  for (const int steps : {30, 35, 60, 121, 300}) {
    for (const int digits : {4, 6}) {
      for (const int kind : {0, 1, 2, 3}) {
        const double thickness = kind % 2 == 0 ? 0.06 : 0.15;
        const double camber = (kind + steps) % 3 == 0 ? 0 : 0.04;
        const bool blunt = kind >= 2;
        const bool cosine = kind != 1;
        CAPTURE(steps);
        CAPTURE(digits);
        CAPTURE(kind);
        const FitQuality fit =
            keep_corners(to_digits(naca(steps, thickness, camber, blunt, cosine), digits),
                         naca(400, thickness, camber, blunt));
        CHECK(fit.corners == (blunt ? 2 : 1));
        CHECK(fit.edges <= 3);
        CHECK(fit.error < (!cosine ? 2e-3 : digits == 4 ? 3e-4 : 5e-5));
      }
    }
  }
}

TEST_CASE("the sides of a cusped tail do not cross, even where their digits agree") {
  for (const int steps : {30, 100, 300}) {
    for (const int digits : {4, 6}) {
      const FitQuality fit = keep_corners(to_digits(joukowski(steps), digits), joukowski(1000));
      CHECK(fit.corners == 1);
      CHECK(fit.error < (digits == 4 ? 3e-4 : 2e-5));
    }
  }
}

TEST_CASE("a sampled drawing comes back as its lines and curves, to its noise") {
  for (const char* d : {nose_and_tail, "M-1 0H1A1 1 0 0 1-1 0", "M0 0L2 .3V1H1V2H0Z",
                        "M-1 0A2 2 0 0 1 1 0A2 2 0 0 1-1 0"}) {
    CAPTURE(std::string(d));
    const Shape shape = path(d);
    const std::size_t corners = describe({shape, 1}).obstacles[0].corners.size();
    const PointTable truth = points_along(shape, 1000);
    const FitQuality exact = keep_corners(to_digits(points_along(shape, 240), 9), truth);
    CHECK(exact.corners == corners);
    CHECK(exact.edges == shape.vertices.size());
    CHECK(exact.error < 1e-7);
    const FitQuality noisy = keep_corners(points_along(shape, 500, 1e-3), truth);
    CHECK(noisy.corners == corners);
    CHECK(noisy.error < 6e-3);
    CHECK(keep_corners(to_digits(points_along(shape, 3000), 2), truth).corners == corners);
  }
}

TEST_CASE("a fitted nose and tail scatter as the exact shape does") {
  const Shape exact = path(nose_and_tail);
  const Shape fitted = fit_outline(to_digits(points_along(exact, 240), 9), Corners::keep).shape;
  const std::vector<double> backward{180};
  const Complex wanted = far_field(solve({exact, 10}), backward)[0];
  CHECK(std::abs(far_field(solve({fitted, 10}), backward)[0] / wanted - 1.0) < 1e-4);
}

TEST_CASE("bare vertices give their polygon, and a smooth outline its Fourier series") {
  std::mt19937 random(2);
  for (const int count : {3, 4, 7, 20, 300}) {
    PointTable star;
    for (int i = 0; i < count; ++i) {
      star.push_back((1 + static_cast<double>(random() % 1000) / 2000) *
                     unit_vector_deg(360.0 * i / count));
    }
    CHECK(fit_outline(star, Corners::keep).shape == polygon(star));
  }
  const PointTable smooth = to_digits(points_along(kite(), 200), 5);
  CHECK(fit_outline(smooth, Corners::keep).shape == fit_outline(smooth).shape);
  const PointTable crossed{{0, 0}, {1, 1}, {1, 0}, {0, 2}};
  CHECK_THROWS_WITH(fit_outline(crossed, Corners::keep), doctest::Contains("crosses itself"));
}

TEST_CASE("t starts at the first point, and corners between the points are restored") {
  const Problem ell{path("M0 0L2 .3V1H1V2H0Z"), 1};
  std::vector<double> t(200);
  for (std::size_t i = 0; i < t.size(); ++i) t[i] = 0.4 + two_pi * static_cast<double>(i) / 200;
  PointTable points;
  for (const BoundarySample& sample : sample_boundary(ell, t)) points.push_back(sample.position);
  const FitQuality fit = keep_corners(points, ell.shape.vertices);
  CHECK(fit.corners == 6);
  CHECK(fit.error < 1e-12);
  CHECK(fit_outline(points, Corners::keep).shape.vertices.front() == points.front());
}
