#include "geometry/fit/outline.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/fit/series.hpp"
#include "geometry/key.hpp"
#include "penumbra/limits.hpp"

namespace penumbra::fitting {
namespace {

/// Points nearer than this fraction of the outline's size are the same point.
constexpr double same_point = 1e-10;

bool coincide(Vec2 a, Vec2 b) { return length(a - b) <= same_point; }

void require_usable(std::span<const Vec2> points) {
  Key{"shape.points"}.check_count(points.size(), "points", limits::max_outline_points,
                                  ". Keep every second or tenth point.");
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (is_usable(points[i])) continue;
    throw Error(ErrorCode::invalid_input, Key::element("shape.points", i).text,
                "shape.points: point " + std::to_string(i + 1) + " is " + point_text(points[i]) +
                    ". Give finite coordinates, below 1e100.");
  }
}

/// How many points there are before the list starts to repeat itself from the beginning.
std::size_t first_lap(std::span<const Vec2> points) {
  for (std::size_t lap = 1; lap < points.size(); ++lap) {
    if (!coincide(points[lap], points[0])) continue;
    const bool repeats = std::equal(points.begin() + static_cast<std::ptrdiff_t>(lap), points.end(),
                                    points.begin(), coincide);
    return repeats ? lap : points.size();
  }
  return points.size();
}

double perimeter_of(std::span<const Vec2> points) {
  double perimeter = length(points.back() - points.front());
  for (std::size_t i = 1; i < points.size(); ++i) perimeter += length(points[i] - points[i - 1]);
  return perimeter;
}

}  // namespace

double zigzag_height(std::span<const Vec2> points) {
  const std::size_t n = points.size();
  const auto sagitta = [&](std::size_t i) {
    const Vec2 before = points[(i + n - 1) % n];
    const Vec2 chord = points[(i + 1) % n] - before;
    return cross(chord, points[i % n] - before) / std::max(length(chord), same_point);
  };
  std::vector<double> heights(n);
  for (std::size_t i = 0; i < n; ++i) {
    const double here = sagitta(i);
    const double next = sagitta(i + 1);
    heights[i] = here * next < 0 ? std::min(std::abs(here), std::abs(next)) : 0;
  }
  const auto upper_quintile = heights.begin() + static_cast<std::ptrdiff_t>(4 * n / 5);
  std::nth_element(heights.begin(), upper_quintile, heights.end());
  return *upper_quintile;
}

void refuse_outline(const std::string& reason, const ErrorDetails& details) {
  throw Error(ErrorCode::invalid_input, "shape.points", "shape.points: " + reason, details);
}

std::string PointList::describe(std::size_t i) const {
  // Scaling there and back leaves a trace of rounding, which would show as 1e-17 in place of 0.
  const auto text = [&](double x) { return to_text(std::abs(x) < 1e-12 * size ? 0 : x); };
  const Vec2 p = place(i);
  return "point " + std::to_string(origins[i] + 1) + " (" + text(p.x) + ", " + text(p.y) + ")";
}

PointList clean_outline(std::span<const Vec2> points) {
  require_usable(points);
  Vec2 low = points.empty() ? Vec2{} : points[0];
  Vec2 high = low;
  for (const Vec2 p : points) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }

  PointList outline;
  outline.centre = 0.5 * (low + high);
  outline.size = std::max(length(high - low), 1 / largest_coordinate);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec2 p = (1 / outline.size) * (points[i] - outline.centre);
    if (i > 0 && coincide(p, outline.points.back())) continue;
    outline.points.push_back(p);
    outline.origins.push_back(i);
  }

  const std::size_t count = first_lap(outline.points);
  outline.closed_explicitly = count < outline.points.size();
  outline.points.resize(count);
  outline.origins.resize(count);
  if (count < 3) {
    refuse_outline("an outline needs at least 3 different points, and this has " +
                       std::to_string(count) + ". Give points in order round the whole obstacle.",
                   {count, 3});
  }
  return outline;
}

Sketch sketch_outline(const PointList& outline) {
  const auto& points = outline.points;
  const double noise = zigzag_height(points);
  const double finest = std::clamp(perimeter_of(points) / 4000, 1.0 / 1000, 1.0 / 250);
  const double spacing = std::clamp(60 * noise, finest, 1.0 / 25);

  Sketch sketch{.vertices = {0}, .turn_noise = std::min(noise / spacing, 0.15)};
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (length(points[i] - points[sketch.vertices.back()]) >= spacing) sketch.vertices.push_back(i);
  }
  if (length(points[sketch.vertices.back()] - points[0]) < spacing) sketch.vertices.pop_back();
  std::size_t before = sketch.vertices.back();
  for (const std::size_t vertex : sketch.vertices) {
    sketch.perimeter += length(points[vertex] - points[std::exchange(before, vertex)]);
  }
  return sketch;
}

void fill_straight_sides(PointList& outline) {
  constexpr double longest_step = 0.02;
  const std::vector<Vec2> points = std::exchange(outline.points, {});
  const std::vector<std::size_t> origins = std::exchange(outline.origins, {});
  const std::size_t n = points.size();
  const auto step = [&](std::size_t i) { return points[(i + 1) % n] - points[i % n]; };
  const auto turn = [&](std::size_t i) {
    return std::abs(angle_between(step(i + n - 1), step(i)));
  };
  for (std::size_t i = 0; i < n; ++i) {
    const double side = length(step(i));
    const double beside = std::max(length(step(i + n - 1)), length(step(i + 1)));
    // Across a gap in a curved stretch, the turn at each end would grow with the gap.
    const bool is_straight = side > 2 * longest_step && side > 4 * beside &&
                             turn(i) < 0.8 * turn(i + n - 1) && turn(i + 1) < 0.8 * turn(i + 2);
    const int parts = is_straight ? static_cast<int>(side / longest_step) : 1;
    for (int part = 0; part < parts; ++part) {
      outline.points.push_back(points[i] + (static_cast<double>(part) / parts) * step(i));
      outline.origins.push_back(origins[i]);
    }
  }
}

}  // namespace penumbra::fitting
