#include "geometry/fit/arc_fit.hpp"

#include <algorithm>
#include <array>

#include "geometry/fit/arc_regression.hpp"
#include "geometry/fit/noise.hpp"
#include "geometry/plane.hpp"

namespace penumbra::fitting {
namespace {

/// The regression sees about this many points, which makes the cost linear in the rest.
constexpr std::size_t regression_points = 200;

/// Parameters that grow like ∫κ^(1/3) ds, at which rate a parabola is a quadratic.
std::vector<double> affine_parameters(std::span<const Vec2> points, double noise) {
  double size = 0;
  for (const Vec2 p : points) size = std::max(size, length(p - points.front()));
  const std::vector<std::size_t> kept = simplified(points, std::max(8 * noise, 1e-4 * size));
  const auto step = [&](std::size_t j) { return points[kept[j + 1]] - points[kept[j]]; };
  const auto turn = [&](std::size_t j) {
    // A step takes its share of the turn at each end.
    const bool inner = j > 0 && j + 1 < kept.size();
    return inner ? std::abs(angle_between(step(j - 1), step(j))) /
                       (length(step(j - 1)) + length(step(j)))
                 : 0;
  };
  std::vector<double> parameters{0};
  for (std::size_t j = 0; j + 1 < kept.size(); ++j) {
    const double rate = std::cbrt(std::max(turn(j), turn(j + 1)) + 0.5 / size) * length(step(j));
    const double start = parameters.back();
    for (std::size_t i = kept[j] + 1; i <= kept[j + 1]; ++i) {
      parameters.push_back(
          start + rate * segment_fraction(points[kept[j]], points[kept[j + 1]], points[i]));
    }
  }
  const double total = parameters.back();
  for (double& u : parameters) u = 2 * u / total - 1;
  return parameters;
}

/// A smoothed polygon through the points at those parameters, between the joints.
ArcFit first_guess(std::span<const Vec2> points, std::vector<double> parameters, const Joint& from,
                   const Joint& to, std::size_t degree) {
  std::vector<Vec2> samples;
  std::size_t i = 0;
  for (const double u : chebyshev_nodes(128)) {
    while (i + 2 < points.size() && parameters[i + 1] <= u) ++i;
    const double width = parameters[i + 1] - parameters[i];
    samples.push_back(points[i] +
                      (width > 0 ? (u - parameters[i]) / width : 0) * (points[i + 1] - points[i]));
  }
  ArcFit arc{chebyshev_series(samples), std::move(parameters)};
  arc.terms.resize(degree + 1);
  const Vec2 first = from.position - arc.at(-1).position;
  const Vec2 last = to.position - arc.at(1).position;
  arc.terms[0] = arc.terms[0] + 0.5 * (last + first);
  arc.terms[1] = arc.terms[1] + 0.5 * (last - first);
  arc.project(points);
  return arc;
}

/// Indices of a selection that is dense wherever the points are, and leaves no long gap.
std::vector<std::size_t> selection_of(const std::vector<double>& parameters) {
  const std::size_t stride = 2 * parameters.size() / regression_points;
  const auto angle = [&](std::size_t i) { return std::asin(std::clamp(parameters[i], -1.0, 1.0)); };
  std::vector<std::size_t> chosen{0};
  for (std::size_t i = 1; i < parameters.size(); ++i) {
    const bool far = angle(i) - angle(chosen.back()) > pi / regression_points;
    if (far || i - chosen.back() >= stride || i + 1 == parameters.size()) chosen.push_back(i);
  }
  return chosen;
}

/// Removes what the regression left of the tangents' errors, by Hermite's cubics.
void align_ends(ArcFit& arc, const Joint& from, const Joint& to) {
  for (const double end : {-1.0, 1.0}) {
    const std::optional<Vec2>& tangent = (end < 0 ? from : to).tangent;
    if (!tangent) continue;
    const Vec2 velocity = arc.at(end).velocity;
    const Vec2 change = (1.0 / 16) * (std::abs(dot(*tangent, velocity)) * *tangent - velocity);
    const std::array<double, 4> cubic{-2 * end, -1, 2 * end, 1};
    for (std::size_t n = 0; n < cubic.size(); ++n) arc.terms[n] = arc.terms[n] + cubic[n] * change;
  }
}

/// The distances over what this noise would explain.
double excess(const ArcFit& arc, double noise) {
  double sum = 0;
  double largest = 0;
  for (const double distance : arc.distances) {
    sum += square(distance);
    largest = std::max(largest, distance);
  }
  return std::max(std::sqrt(sum / static_cast<double>(arc.distances.size())) / 1.6, largest / 6) /
         noise;
}

/// Whether the arc bulges between two points by much more than their turns suggest. The factors are
/// empirical: too strict costs pieces, and too lax lets a curve wander.
bool strays(const ArcFit& arc, std::span<const Vec2> points, double noise) {
  const auto step_at = [&](std::size_t i) { return points[i + 1] - points[i]; };
  const auto is_end = [&](std::size_t i) { return i == 0 || i + 1 == points.size(); };
  const auto turn = [&](std::size_t i) {
    return is_end(i) ? 0 : std::abs(angle_between(step_at(i - 1), step_at(i)));
  };
  const auto curvature = [&](std::size_t i) {
    return is_end(i) ? 0 : 2 * turn(i) / (length(step_at(i - 1)) + length(step_at(i)));
  };
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    const double step = length(step_at(i));
    const double on_circle = std::max(curvature(i), curvature(i + 1)) * square(step) / 8;
    // A parabola's tip that falls between two points stands out much further.
    const double mean_turn = std::min((turn(i) + turn(i + 1)) / 2, 1.5);
    const double on_tip = mean_turn > 0.5 ? step * std::tan(mean_turn) / 4 : 0;
    const double allowed = std::max(2.5 * on_circle, 1.5 * on_tip) + 2e-3 * step + 6 * noise +
                           arc.distances[i] + arc.distances[i + 1];
    for (const double share : {0.25, 0.5, 0.75}) {
      const double u = arc.parameters[i] + share * (arc.parameters[i + 1] - arc.parameters[i]);
      if (segment_distance(points[i], points[i + 1], arc.at(u).position) > allowed) return true;
    }
  }
  return !keeps_moving(arc);
}

}  // namespace

void ArcFit::project(std::span<const Vec2> points) {
  distances.resize(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    double& u = parameters[i];
    for (int iteration = 0;; ++iteration) {
      // Newton's method, held back where the point is near a centre of curvature.
      const CurvePoint foot = at(u);
      const Vec2 miss = points[i] - foot.position;
      const double speed2 = dot(foot.velocity, foot.velocity) + 1e-300;
      const double stiffness = std::max(speed2 - dot(miss, foot.acceleration), 0.5 * speed2);
      const double step =
          std::clamp(std::clamp(dot(miss, foot.velocity) / stiffness, -0.05, 0.05), -1 - u, 1 - u);
      distances[i] = length(miss - step * foot.velocity);
      if (iteration == 8) distances[i] = length(miss);
      if (iteration == 8) break;
      u += step;
      if (square(step) * length(foot.acceleration) < 1e-3 * distances[i] + 1e-15) break;
    }
  }
}

ArcFit fit_arc(std::span<const Vec2> points, const Joint& from, const Joint& to, double noise) {
  const std::vector<double> guesses = affine_parameters(points, noise);
  const std::vector<std::size_t> chosen = selection_of(guesses);
  std::vector<Vec2> few;
  std::vector<double> few_guesses;
  for (const std::size_t i : chosen) {
    few.push_back(points[i]);
    few_guesses.push_back(guesses[i]);
  }

  ArcFit best;
  double least = INFINITY;
  for (const std::size_t degree : {4, 8, 14, 22, 32}) {
    ArcFit arc = best.terms.empty() ? first_guess(few, few_guesses, from, to, degree) : best;
    arc.terms.resize(degree + 1);
    regress_arc(arc, few, from, to, noise);
    align_ends(arc, from, to);
    arc.project(few);
    const double found = excess(arc, noise);
    // A curve that misses the shape altogether is a worse start than the polygon.
    const bool is_rough =
        found * noise > 0.01 * length(arc.terms[1]) + 0.01 * length(arc.terms[2]) + 2 * noise;
    const bool usable = found < least && !is_rough && !strays(arc, few, noise);
    if (usable || (best.terms.empty() && degree == 32)) best = arc;
    if (usable) least = found;
    if (least <= 1 || (degree > 2 * points.size() + 4 && !best.terms.empty())) break;
  }

  std::vector<double> parameters(points.size(), 1);
  for (std::size_t j = 0; j + 1 < chosen.size(); ++j) {
    for (std::size_t i = chosen[j]; i < chosen[j + 1]; ++i) {
      const double share = segment_fraction(few[j], few[j + 1], points[i]);
      parameters[i] = best.parameters[j] + share * (best.parameters[j + 1] - best.parameters[j]);
    }
  }
  best.parameters = std::move(parameters);
  best.project(points);
  // Another piece costs the solver more than a slightly larger distance is worth.
  best.good = std::isfinite(least) && excess(best, std::max(noise, 1e-8)) <= 2;
  return best;
}

}  // namespace penumbra::fitting
