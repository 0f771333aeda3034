#include "penumbra/geometry/fit.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <random>

#include "geometry/curve.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"

using namespace penumbra;

namespace {

using Points = std::vector<Vec2>;
using Formula = std::function<Vec2(double)>;

Vec2 oval(double t) { return {2 * std::cos(t), std::sin(t)}; }
Vec2 kite_point(double t) {
  return {std::cos(t) + 0.65 * std::cos(2 * t) - 0.65, 1.5 * std::sin(t)};
}
Vec2 squircle(double t) {
  const Vec2 direction{std::cos(t), std::sin(t)};
  return std::pow(std::pow(direction.x, 4) + std::pow(direction.y, 4), -0.25) * direction;
}
Vec2 aerofoil(double t) {
  const double x = (1 + std::cos(t)) / 2;
  const double half =
      0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036)));
  return {x, std::copysign(0.6 * half, std::sin(t))};
}
Formula polygon(int sides) {
  return [sides](double t) {
    const double side = std::floor(t * sides / two_pi);
    const Vec2 from = unit_vector_deg(360 * side / sides + 10);
    return from +
           (t * sides / two_pi - side) * (unit_vector_deg(360 * (side + 1) / sides + 10) - from);
  };
}

enum class Spacing { even, uneven, random };

Points sample(const Formula& formula, int count, Spacing spacing = Spacing::even, int digits = 12) {
  std::mt19937 random(count + digits);
  std::vector<double> parameters(count);
  for (int i = 0; i < count; ++i) {
    const double even = two_pi * i / count;
    parameters[i] = spacing == Spacing::even     ? even
                    : spacing == Spacing::uneven ? even + 0.6 * std::sin(even + 1)
                                                 : two_pi * std::ldexp(random(), -32);
  }
  std::sort(parameters.begin(), parameters.end());
  const double unit = std::pow(10, digits);
  Points points(count);
  for (int i = 0; i < count; ++i) {
    const Vec2 p = unit * formula(parameters[i]);
    points[i] = {std::round(p.x) / unit, std::round(p.y) / unit};
  }
  return points;
}

std::size_t harmonics(const OutlineFit& fit) { return fit.shape.x.cos.size() - 1; }

/// The largest value of |f| along the fitted curve.
double largest_on(const OutlineFit& fit, const std::function<double(Vec2)>& f) {
  const Curve curve(fit.shape);
  double largest = 0;
  for (int i = 0; i < 1000; ++i) {
    const Vec2 p = curve.frame().user(curve.at(two_pi * i / 1000).position);
    largest = std::max(largest, std::abs(f(p)));
  }
  return largest;
}

double off_oval(Vec2 p) { return std::hypot(p.x / 2, p.y) - 1; }

bool mentions(const std::string& text, const char* words) {
  return text.find(words) != std::string::npos;
}

bool warns_of(const OutlineFit& fit, const char* words) {
  return std::any_of(fit.warnings.begin(), fit.warnings.end(),
                     [&](const std::string& warning) { return mentions(warning, words); });
}

std::string refusal(const Points& points, ErrorCode code = ErrorCode::invalid_input) {
  try {
    fit_outline(points);
  } catch (const Error& error) {
    CHECK(error.code() == code);
    CHECK(error.field() == "shape.points");
    return error.what();
  }
  return "accepted";
}

constexpr Spacing spacings[] = {Spacing::even, Spacing::uneven, Spacing::random};

}  // namespace

TEST_CASE("an ellipse takes one harmonic, however it is spaced and rounded") {
  for (const Spacing spacing : spacings) {
    for (const int digits : {12, 6, 4, 3, 2}) {
      for (const int count : {200, 5000}) {
        CAPTURE(digits);
        CAPTURE(count);
        const double step = std::pow(10, -digits);
        const OutlineFit fit = fit_outline(sample(oval, count, spacing, digits));
        CHECK(harmonics(fit) == 1);
        CHECK(fit.warnings.empty());
        CHECK(largest_on(fit, off_oval) < 0.3 * step);
        // Rounding errors are uniform, with a deviation of step / √12.
        CHECK(fit.rms_distance / step == doctest::Approx(0.29).epsilon(0.05));
        CHECK(fit.max_distance > fit.rms_distance);
        CHECK(fit.max_distance < step);
      }
    }
  }
}

TEST_CASE("other smooth shapes are recovered between their points") {
  for (const Spacing spacing : spacings) {
    const OutlineFit kite_fit = fit_outline(sample(kite_point, 200, spacing));
    CHECK(harmonics(kite_fit) == 2);
    CHECK(kite_fit.max_distance < 1e-12);
    const OutlineFit fit = fit_outline(sample(squircle, 200, spacing));
    CHECK(largest_on(fit, [](Vec2 p) { return std::pow(p.x, 4) + std::pow(p.y, 4) - 1; }) < 1e-10);
    CHECK(fit.warnings.empty());
  }
}

TEST_CASE("fine ripples are shape and not noise") {
  const auto rippled = [](double t) {
    return (1 + 0.002 * std::cos(40 * t)) * Vec2{std::cos(t), std::sin(t)};
  };
  CHECK(fit_outline(sample(rippled, 600, Spacing::even, 8)).max_distance < 1e-8);
}

TEST_CASE("deep teeth that the points resolve are no corners") {
  const auto gear = [](double t) {
    return (1 + 0.03 * std::cos(60 * t)) * Vec2{std::cos(t), std::sin(t)};
  };
  const OutlineFit fit = fit_outline(sample(gear, 3000));
  CHECK(fit.max_distance < 1e-11);
  CHECK(fit.warnings.empty());
}

TEST_CASE("straight sides that are given by their ends stay straight") {
  Points stadium;
  for (const double side : {1.0, -1.0}) {
    for (int i = -9; i <= 9; ++i) stadium.push_back(side * (Vec2{1, 0} + unit_vector_deg(10 * i)));
  }
  const auto off_stadium = [](Vec2 p) {
    return std::hypot(std::max(std::abs(p.x) - 1, 0.0), p.y) - 1;
  };
  CHECK(largest_on(fit_outline(stadium), off_stadium) < 1e-3);
}

TEST_CASE("a few points of a wavy shape are interpolated") {
  const auto blob = [](double t) {
    const double radius =
        1 + 0.2 * std::cos(2 * t) + 0.15 * std::sin(3 * t) + 0.05 * std::cos(5 * t);
    return radius * Vec2{std::cos(t), std::sin(t)};
  };
  CHECK(fit_outline(sample(blob, 15)).max_distance < 1e-6);
}

TEST_CASE("an ellipse that was traced in pixels stays an ellipse") {
  for (const double pixels : {12.0, 50.0}) {
    const auto traced = [&](double t) { return pixels * oval(t); };
    const OutlineFit fit = fit_outline(sample(traced, 2000, Spacing::even, 0));
    CHECK(harmonics(fit) == 1);
    CHECK_FALSE(warns_of(fit, "turn"));
  }
}

TEST_CASE("the curve starts at the first point and runs the way the points do") {
  Points points = sample(oval, 100);
  std::rotate(points.begin(), points.begin() + 37, points.end());
  for (const double orientation : {1.0, -1.0}) {
    const Curve curve(fit_outline(points).shape);
    CHECK(curve.frame().orientation == orientation);
    CHECK(length(curve.frame().user(curve.at(0).position) - points[0]) < 1e-11);
    std::reverse(points.begin(), points.end());
  }
}

TEST_CASE("repeated points change nothing") {
  const Points clean = sample(kite_point, 120, Spacing::uneven, 5);
  Points repeated = clean;
  repeated.insert(repeated.begin() + 50, 3, clean[50]);
  for (const std::size_t again : {0, 0, 1, 2}) {
    repeated.push_back(clean[again]);
    CHECK(fit_outline(repeated).shape.x.cos == fit_outline(clean).shape.x.cos);
  }
}

TEST_CASE("the fit does not depend on place or unit") {
  for (const double unit : {1e-9, 1e6}) {
    Points points = sample(oval, 200, Spacing::random);
    for (Vec2& p : points) p = unit * (p + Vec2{1000, -300});
    const OutlineFit fit = fit_outline(points);
    CHECK(harmonics(fit) == 1);
    CHECK(largest_on(fit, [&](Vec2 p) {
            return off_oval((1 / unit) * p - Vec2{1000, -300});
          }) < 1e-11);
  }
}

TEST_CASE("a handful of points give a curve, and a warning that they might be corners") {
  for (const int count : {5, 6, 8, 12}) {
    const OutlineFit fit = fit_outline(sample(oval, count));
    CHECK(largest_on(fit, off_oval) < 1e-11);
    CHECK(warns_of(fit, "corners"));
  }
}

TEST_CASE("scatter wider than the spacing is neither a crossing nor a corner") {
  Points points = sample(oval, static_cast<int>(limits::max_outline_points));
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 1e-3);
  for (Vec2& p : points) p = p + Vec2{noise(random), noise(random)};
  const OutlineFit fit = fit_outline(points);
  CHECK(harmonics(fit) == 1);
  CHECK(fit.warnings.empty());
  CHECK(largest_on(fit, off_oval) < 5e-5);
}

TEST_CASE("corners are never rounded in silence") {
  for (const Formula& shape : {polygon(3), polygon(4), polygon(8), Formula(aerofoil)}) {
    for (const Spacing spacing : {Spacing::even, Spacing::uneven}) {
      for (const int count : {24, 203}) {
        for (const int digits : {12, 4}) {
          CHECK(warns_of(fit_outline(sample(shape, count, spacing, digits)), "corner"));
        }
      }
    }
  }
  CHECK(warns_of(fit_outline(sample(polygon(8), 20'000, Spacing::even, 3)), "corner"));
  CHECK(warns_of(fit_outline(sample(aerofoil, 100)), "near point 1 (1, 0)"));
  CHECK(warns_of(fit_outline(Points{{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}), "6 corners"));

  const OutlineFit box = fit_outline(Points{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}});
  CHECK(warns_of(box, "4 corners: it turns by 90° near point 1 (1, 1), 90° near point 2 (-1, 1)"));
  CHECK(box.max_distance < 0.05);
  CHECK(largest_on(box, [](Vec2 p) { return std::max(std::abs(p.x), std::abs(p.y)) - 1; }) < 0.03);
}

TEST_CASE("a stray point is pointed out") {
  Points points = sample(oval, 200);
  points[50].y = 1.3;
  CHECK(warns_of(fit_outline(points), "point 51 (0, 1.3)"));
}

TEST_CASE("an open or crossing outline is refused with the place") {
  Points arc = sample(oval, 200);
  arc.resize(151);
  CHECK(mentions(refusal(arc), "open. It ends at point 151 (0, -1)"));
  arc.push_back(arc.front());
  CHECK(warns_of(fit_outline(arc), "far apart: after point 151 (0, -1)"));

  const auto eight = [](double t) { return Vec2{std::cos(t), std::sin(2 * t)}; };
  CHECK(mentions(refusal(sample(eight, 202)), "crosses itself: the step from point 51 "));
  CHECK(mentions(refusal(sample(eight, 200)), "crosses itself"));
  CHECK(mentions(refusal({{0, 0}, {1, 1}, {1, 0}, {0, 1}}), "meets the step from point 3 (1, 0)"));
}

TEST_CASE("points that are no outline are refused") {
  CHECK(mentions(refusal({}), "at least 3"));
  CHECK(mentions(refusal(Points(50, {1, 2})), "at least 3"));
  CHECK(mentions(refusal({{0, 0}, {1, 1}, {2, 2}}), "along a line"));
  CHECK(mentions(refusal({{0, 0}, {1, std::numeric_limits<double>::quiet_NaN()}, {0, 1}}),
                 "point 2"));
  CHECK(mentions(refusal(Points(limits::max_outline_points + 1), ErrorCode::too_large), "100000"));
}

TEST_CASE("any points give a finite fit or a refusal") {
  std::mt19937 random(7);
  for (int round = 0; round < 300; ++round) {
    Points points =
        sample(kite_point, 3 + static_cast<int>(random() % 30), Spacing::random, round % 3);
    if (round % 2 == 0)
      std::swap(points[random() % points.size()], points[random() % points.size()]);
    if (refusal(points) != "accepted") continue;
    const OutlineFit fit = fit_outline(points);
    CHECK(std::isfinite(fit.max_distance));
    CHECK_NOTHROW(Curve{fit.shape});
  }
}

TEST_CASE("the distance from the points matters only at short wavelengths") {
  const OutlineFit fit = fit_outline(sample(oval, 200, Spacing::even, 3));
  CHECK_FALSE(fit_distance_warning(fit, 5, 1e-6));
  CHECK(mentions(fit_distance_warning(fit, 400, 1e-6).value_or(""), "wavelengths at k = 400"));
  CHECK_FALSE(fit_distance_warning(fit_outline(sample(oval, 200)), 1e6, 1e-6));
}
