#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "geometry/fit/outline.hpp"
#include "geometry/fit/series.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"

namespace penumbra::fitting {
namespace {

/// Bounds the search for crossings. No curve within the limit on harmonics needs as many.
constexpr std::size_t max_sketch_vertices = 8192;

/// Two edges, each named by the point at which it starts.
using EdgePair = std::pair<std::size_t, std::size_t>;

/// Whether the segments ab and cd have a point in common.
bool meet(Vec2 a, Vec2 b, Vec2 c, Vec2 d) {
  if (std::max(a.x, b.x) < std::min(c.x, d.x) || std::max(c.x, d.x) < std::min(a.x, b.x) ||
      std::max(a.y, b.y) < std::min(c.y, d.y) || std::max(c.y, d.y) < std::min(a.y, b.y)) {
    return false;
  }
  return cross(b - a, c - a) * cross(b - a, d - a) <= 0 &&
         cross(d - c, a - c) * cross(d - c, b - c) <= 0;
}

/// Looks among the outline's own edges for the crossing that two edges of the sketch suggest.
/// There may be none, where the two sides of a thin tip run close together.
std::optional<EdgePair> confirm_crossing(const PointList& outline, const Sketch& sketch,
                                         std::size_t first, std::size_t second) {
  const auto& points = outline.points;
  const auto start = [&](std::size_t edge) {
    return edge < sketch.vertices.size() ? sketch.vertices[edge] : points.size();
  };
  const std::size_t i_from = start(first == 0 ? 0 : first - 1);
  const std::size_t j_from = start(second - 1);
  const std::size_t i_to = start(first + 2);
  const std::size_t j_to = start(second + 2);
  if (static_cast<double>(i_to - i_from) * static_cast<double>(j_to - j_from) > 4e6) {
    return EdgePair{start(first), start(second)};
  }
  for (std::size_t i = i_from; i < i_to; ++i) {
    for (std::size_t j = std::max(j_from, i + 2); j < j_to; ++j) {
      const std::size_t next = (j + 1) % points.size();
      if (next != i && meet(points[i], points[i + 1], points[j], points[next])) {
        return EdgePair{i, j};
      }
    }
  }
  return std::nullopt;
}

void require_no_crossing(const PointList& outline, const Sketch& sketch) {
  const std::size_t n = sketch.vertices.size();
  const auto vertex = [&](std::size_t i) {
    return outline.points[sketch.vertices[i == n ? 0 : i]];
  };
  for (std::size_t j = 2; j < std::min(n, max_sketch_vertices); ++j) {
    for (std::size_t i = j + 1 == n ? 1 : 0; i + 1 < j; ++i) {
      if (!meet(vertex(i), vertex(i + 1), vertex(j), vertex(j + 1))) continue;
      if (const auto edges = confirm_crossing(outline, sketch, i, j)) {
        refuse_outline("the outline crosses itself: the step from " +
                           outline.describe(edges->first) + " meets the step from " +
                           outline.describe(edges->second) +
                           ". Give the points of one obstacle, in order round it.",
                       {.place = outline.place(edges->first)});
      }
    }
  }
  if (n > max_sketch_vertices) {
    throw Error(ErrorCode::too_large, "shape.points",
                "shape.points: the outline has more detail than " +
                    std::to_string(limits::max_harmonic) +
                    " harmonics can follow. Smooth or simplify it.");
  }
}

void require_area(std::span<const Vec2> points) {
  double area = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    area += cross(points[i], points[(i + 1) % points.size()]) / 2;
  }
  if (std::abs(area) < 1e-8) {
    refuse_outline(
        "the points lie along a line and enclose nothing. Check that x and y are different "
        "columns, and give points in order round the whole obstacle.");
  }
}

/// The angle through which a polygon turns at a vertex, and the length that it has to do so.
struct Bend {
  double turn = 0;
  double length = 0;
};

std::vector<Bend> bends_of(const PointList& outline, const Sketch& sketch) {
  const std::size_t n = sketch.vertices.size();
  const auto vertex = [&](std::size_t i) { return outline.points[sketch.vertices[i % n]]; };
  std::vector<Bend> bends(n);
  for (std::size_t i = 0; i < n; ++i) {
    const Vec2 in = vertex(i) - vertex(i + n - 1);
    const Vec2 out = vertex(i + 1) - vertex(i);
    bends[i] = {angle_between(in, out), (length(in) + length(out)) / 2};
  }
  return bends;
}

}  // namespace

std::optional<std::string> describe_gap(const PointList& outline) {
  if (outline.closed_explicitly) return std::nullopt;
  const auto& points = outline.points;
  double longest = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    longest = std::max(longest, length(points[i] - points[i - 1]));
  }
  const double gap = length(points.back() - points.front());
  if (gap <= 2.5 * longest || gap <= 0.04) return std::nullopt;
  return "It ends at " + outline.describe(points.size() - 1) + ", which is " +
         to_text(gap * outline.size, 3) + " from its start at " + outline.describe(0) +
         ", and no other step is longer than " + to_text(longest * outline.size, 3) + ".";
}

void require_simple_closed(const PointList& outline, const Sketch& sketch) {
  if (const auto gap = describe_gap(outline)) {
    refuse_outline("the outline is open. " + *gap +
                       " Add the missing points, or repeat the first point at the end to close it.",
                   {.place = outline.place(outline.points.size() - 1)});
  }
  require_no_crossing(outline, sketch);
  require_area(outline.points);
}

std::vector<Corner> find_corners(const PointList& outline, const Sketch& sketch) {
  // Both empirical: the least kink that counts, and the turn that counts whatever is next to it.
  const double least_kink = std::max(0.15, 5 * sketch.turn_noise);
  constexpr double always_corner = 85 * pi / 180;

  const auto bends = bends_of(outline, sketch);
  const std::size_t n = bends.size();
  const auto stands_out = [&](Bend bend, std::size_t before, std::size_t after) {
    const double curvature = std::max(std::abs(bends[before % n].turn) / bends[before % n].length,
                                      std::abs(bends[after % n].turn) / bends[after % n].length);
    return std::abs(bend.turn) > least_kink + 2.5 * curvature * bend.length;
  };
  const auto corner_at = [&](std::size_t i, Bend bend) {
    const auto& vertices = sketch.vertices;
    return Corner{vertices[i], vertices[(i + n - 1) % n], vertices[(i + 1) % n],
                  std::abs(bend.turn)};
  };

  std::vector<Corner> corners;
  for (std::size_t i = 0; i < n; ++i) {
    const Bend here = bends[i];
    const Bend before = bends[(i + n - 1) % n];
    const Bend after = bends[(i + 1) % n];
    // A corner that lies between two vertices shares its turn between them.
    const bool shared_ahead = std::abs(after.turn) > std::abs(before.turn);
    const Bend partner = shared_ahead ? after : before;
    const Bend both{here.turn + partner.turn, here.length + partner.length};
    const std::size_t first = i + n - (shared_ahead ? 0 : 1);
    const bool leads = std::abs(here.turn) > std::abs(partner.turn) - (shared_ahead ? 1e-9 : -1e-9);
    if (leads && stands_out(both, first + n - 1, first + 2)) {
      corners.push_back(corner_at(i, both));
    } else if (std::abs(here.turn) > always_corner || stands_out(here, i + n - 1, i + 1)) {
      corners.push_back(corner_at(i, here));
    }
  }
  return corners;
}

}  // namespace penumbra::fitting
