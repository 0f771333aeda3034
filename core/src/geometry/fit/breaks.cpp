// The thresholds of this file are empirical. They come from aerofoil tables and sampled drawings.
#include "geometry/fit/breaks.hpp"

#include <algorithm>

#include "geometry/fit/noise.hpp"
#include "geometry/plane.hpp"

namespace penumbra::fitting {
namespace {

constexpr double degree = pi / 180;
/// So a regular polygon of up to twelve sides is a polygon, and one of more samples a circle.
constexpr double sharp_turn = 29 * degree;

/// Replaces two vertices within `reach` of each other by a tip that they cut off.
std::vector<std::size_t> with_tips(std::span<const Vec2> points,
                                   const std::vector<std::size_t>& vertices, double reach) {
  std::vector<std::size_t> result{vertices.front()};
  for (std::size_t j = 1; j < vertices.size(); ++j) {
    const Vec2 a = points[result.back()];
    const Vec2 b = points[vertices[j]];
    const bool is_close = result.size() > 1 && j + 1 < vertices.size() && length(b - a) < reach;
    std::size_t tip = 0;
    double height = length(b - a) / 4;
    for (std::size_t i = result.back() + 1; is_close && i < vertices[j]; ++i) {
      if (segment_distance(a, b, points[i]) <= height) continue;
      height = segment_distance(a, b, points[i]);
      tip = i;
    }
    if (tip > 0) result.pop_back();
    result.push_back(tip > 0 ? tip : vertices[j]);
  }
  return result;
}

/// Ascending indices of the points that carry the shape, and of as many others as lie far enough
/// apart for noise not to turn them much.
std::vector<std::size_t> telling_vertices(std::span<const Vec2> points, double noise) {
  const std::size_t n = points.size();
  // The selection keeps its first point, which is best far from any corner.
  const std::vector<std::size_t> rough = simplified(points, std::max(5 * noise, 1e-3));
  std::size_t start = 0;
  std::size_t longest = 0;
  for (std::size_t j = 1; j < rough.size(); ++j) {
    if (rough[j] - rough[j - 1] <= longest) continue;
    longest = rough[j] - rough[j - 1];
    start = rough[j - 1] + longest / 2;
  }
  std::vector<Vec2> lap;
  for (std::size_t i = 0; i <= n; ++i) lap.push_back(points[(start + i) % n]);
  const std::vector<std::size_t> needed = with_tips(lap, simplified(lap, 5 * noise), 25 * noise);

  std::vector<std::size_t> kept{0};
  const auto apart = [&](std::size_t a, std::size_t b) { return length(lap[a] - lap[b]); };
  const double spacing = std::min(100 * noise, 0.06);
  for (std::size_t j = 1; j < needed.size(); ++j) {
    for (std::size_t i = needed[j - 1] + 1; i < needed[j]; ++i) {
      if (std::min(apart(i, kept.back()), apart(i, needed[j])) >= spacing) kept.push_back(i);
    }
    if (std::min(apart(needed[j], kept.back()), apart(needed[j], 0)) >= 10 * noise) {
      kept.push_back(needed[j]);
    }
  }
  for (std::size_t& i : kept) i = (start + i) % n;
  std::sort(kept.begin(), kept.end());
  return kept;
}

class BreakFinder {
 public:
  BreakFinder(std::span<const Vec2> points, double noise) {
    const std::vector<std::size_t> kept = telling_vertices(points, noise);
    n_ = static_cast<int>(kept.size());
    for (int i = 0; i < n_; ++i) {
      const Vec2 in = points[kept[i]] - points[kept[(i + n_ - 1) % n_]];
      const Vec2 out = points[kept[(i + 1) % n_]] - points[kept[i]];
      vertices_.push_back({kept[i], angle_between(in, out), length(out),
                           (length(in) + length(out)) / 2,
                           3 * noise * (1 / length(in) + 1 / length(out))});
    }
  }

  std::vector<Break> find() {
    mark_sharp_turns();
    mark_zigzags();
    mark_long_sides();
    for (int pass = 0; pass < 3; ++pass) mark_kinks();
    mark_short_stretches();
    mark_bare_polygon();
    std::vector<Break> breaks;
    for (const Vertex& v : vertices_) {
      if (v.corner || v.ends_side) breaks.push_back({v.point, v.corner});
    }
    return breaks;
  }

 private:
  struct Vertex {
    std::size_t point;
    double turn;
    /// To the next vertex, and the mean of that and the step before.
    double step;
    double reach;
    /// What noise may add to the turn.
    double doubt;
    bool corner = false;
    bool nose = false;
    bool ends_side = false;

    double curvature() const { return turn / reach; }
    bool is_sharp() const { return std::abs(turn) > sharp_turn + doubt; }
  };

  Vertex& at(int i) { return vertices_[(i % n_ + n_) % n_]; }

  /// Round a parabola's tip, the next two vertices make up over half of what the tip's turn lacks
  /// of a half turn, however coarse the points, and the turns then die away fast.
  bool is_nose(int first, int last) {
    const double sign = at(first).turn > 0 ? 1 : -1;
    double turn = 0;
    double curvature = 0;
    for (int i = first; i <= last; ++i) {
      if (sign * at(i).turn < 0) return false;
      turn += sign * at(i).turn;
      curvature = std::max(curvature, sign * at(i).curvature());
    }
    if (turn > pi - 6 * degree || n_ < 14) return false;
    const auto flanks = [&](int j) { return sign * (at(first - j).turn + at(last + j).turn); };
    const auto bending = [&](int j) {
      return sign * (at(first - j).curvature() + at(last + j).curvature()) / 2;
    };
    const double doubt = (at(first - 1).doubt + at(last + 1).doubt) / 2;
    // Noise may pass for bending, and the sharper the turn, the likelier it is a corner.
    const double margin = doubt * square(turn / (120 * degree));
    const bool leads_in =
        flanks(1) > std::max(0.22 * std::min(turn, pi - turn), 2 * degree) + margin &&
        flanks(2) > 0.03 * flanks(1) - doubt;
    return leads_in && (bending(1) > 1.7 * bending(2) || 2.5 * bending(1) > curvature);
  }

  /// Each run of sharp turns is one nose, or all corners.
  void mark_sharp_turns() {
    const auto mild =
        std::find_if(vertices_.begin(), vertices_.end(), [](auto& v) { return !v.is_sharp(); });
    const int start = static_cast<int>(mild - vertices_.begin());
    for (int first = start; first < start + n_; ++first) {
      if (!at(first).is_sharp()) continue;
      int last = first;
      while (last + 1 < start + n_ && at(last + 1).is_sharp()) ++last;
      const bool nose = is_nose(first, last);
      for (int i = first; i <= last; ++i) at(i).corner = !nose;
      for (int i = first - 1; nose && i <= last + 1; ++i) at(i).nose = true;
      first = last;
    }
  }

  /// Points that resolve a curve do not swing from one clear turn to the opposite one.
  void mark_zigzags() {
    const auto is_clear = [](const Vertex& v) {
      return std::abs(v.turn) > 10 * degree + 2 * v.doubt;
    };
    for (int i = 0; i < n_; ++i) {
      Vertex& a = at(i);
      Vertex& b = at(i + 1);
      if (a.turn * b.turn < 0 && is_clear(a) && is_clear(b) && !a.is_sharp() && !b.is_sharp()) {
        a.corner = b.corner = true;
      }
    }
  }

  /// A step much longer than its neighbours is a straight side, unless the turns at its ends are
  /// those of a curve that goes on across a gap.
  void mark_long_sides() {
    for (int i = 0; i < n_; ++i) {
      const double side = at(i).step;
      const auto ends_side = [&](const Vertex& end, const Vertex& beyond, double next_step) {
        const double expected = beyond.curvature() * end.reach;
        return side > 4 * next_step &&
               std::abs(end.turn - expected) >
                   0.5 * std::abs(expected) + end.doubt + beyond.doubt * end.reach / beyond.reach;
      };
      const bool behind = ends_side(at(i), at(i - 1), at(i - 1).step);
      const bool ahead = ends_side(at(i + 1), at(i + 2), at(i + 1).step);
      if (!(behind || at(i).corner) || !(ahead || at(i + 1).corner)) continue;
      const auto mark = [](Vertex& end, const Vertex& beyond, double next_step) {
        if (end.nose) return;
        end.ends_side = true;
        const double tangent_turn = beyond.curvature() * next_step / 2;
        end.corner =
            end.corner || beyond.corner ||
            std::abs(end.turn - tangent_turn) > degree + std::abs(tangent_turn) + end.doubt;
      };
      mark(at(i), at(i - 1), at(i - 1).step);
      mark(at(i + 1), at(i + 2), at(i + 1).step);
    }
  }

  /// Whether a vertex turns much more than the curvature at two others would have it.
  bool stands_out(int i, int before, int after) {
    const Vertex& v = at(i);
    double mean = 0;
    double largest = 0;
    double doubt = 0;
    for (const auto& [j, other] : {std::pair{before, after}, std::pair{after, before}}) {
      const Vertex& beside = at(at(j).corner ? other : j);
      if (beside.corner) return std::abs(v.turn) > v.doubt;
      mean += beside.curvature() * v.reach / 2;
      largest = std::max(largest, std::abs(beside.curvature()) * v.reach);
      doubt = std::max(doubt, beside.doubt);
    }
    // Between straight sides, a far slighter kink shows.
    const double allowed =
        std::min(3 * degree + 2 * largest, 0.1 * degree + 30 * largest + 10 * doubt);
    return !v.nose && std::min(std::abs(v.turn), std::abs(v.turn - mean)) > allowed + 1.5 * v.doubt;
  }

  /// A corner that falls between two points shares its turn between them.
  void mark_kinks() {
    std::vector<int> kinks;
    for (int i = 0; i < n_; ++i) {
      if (stands_out(i, i - 1, i + 1)) kinks.push_back(i);
      if (stands_out(i, i - 1, i + 2) && stands_out(i + 1, i - 1, i + 2))
        kinks.insert(kinks.end(), {i, i + 1});
    }
    for (const int i : kinks) at(i).corner = true;
  }

  /// Whether a vertex and the one before turn clearly, with curvatures further apart than a factor.
  bool is_jump(int i, double factor, double least_turns = 10 * degree) {
    const double ratio = at(i).curvature() / at(i - 1).curvature();
    return !(ratio < factor && ratio > 1 / factor) &&
           std::abs(at(i).turn) + std::abs(at(i - 1).turn) > least_turns + 4 * at(i).doubt;
  }

  /// Whether the bends from `first` on are a polygon's. The fewer they are, the better their
  /// curvatures must agree to pass for a curve.
  bool is_polygon(int first, int count) {
    if (count <= 2) return true;
    int jumps = 0;
    for (int j = first; j < first + count; ++j) {
      if (count > 3 && (at(j).nose || at(j).ends_side) && n_ > 20) return false;
      if (j > first && (count == 3 ? is_jump(j, 1.3, 0) : is_jump(j, 1.5))) ++jumps;
    }
    return jumps > count / 7;
  }

  void mark_short_stretches() {
    constexpr int most_bends = 11;
    for (int i = 0; i < n_; ++i) {
      if (!at(i).corner) continue;
      int count = 0;
      while (count <= most_bends && !at(i + count + 1).corner) ++count;
      if (count > most_bends || !is_polygon(i + 1, count)) continue;
      for (int j = i + 1; j <= i + count; ++j)
        at(j).corner = std::abs(at(j).turn) > 2 * at(j).doubt;
    }
  }

  /// Few points, or points whose curvature keeps jumping, are a polygon's vertices.
  void mark_bare_polygon() {
    int jumps = 0;
    int longest_curve = 0;
    for (int i = 0, curve = 0; i < n_; ++i) {
      const bool jumps_here = is_jump(i, 2);
      jumps += jumps_here ? 1 : 0;
      curve = jumps_here || at(i).corner ? 0 : curve + 1;
      longest_curve = std::max(longest_curve, curve);
    }
    if (n_ > 12 && (jumps < 0.4 * n_ || longest_curve > 5)) return;
    for (Vertex& v : vertices_) v.corner = v.corner || std::abs(v.turn) > 2 * v.doubt;
  }

  int n_ = 0;
  std::vector<Vertex> vertices_;
};

}  // namespace

std::vector<Break> find_breaks(std::span<const Vec2> points, double noise) {
  return BreakFinder(points, noise).find();
}

}  // namespace penumbra::fitting
