#include "geometry/fit/stretch_fit.hpp"

#include <algorithm>

#include "geometry/fit/noise.hpp"
#include "geometry/plane.hpp"

namespace penumbra::fitting {
namespace {

/// Empirical lengths, in deviations of the noise. Larger ones lose detail, and smaller ones take
/// noise for shape.
constexpr struct {
  /// Points this near a line lie on it. Beyond its ends they must leave it clearly.
  int on_line = 6;
  int off_line = 300;
  /// What is left beside a line may be nothing but noise.
  int stub = 15;
  /// A joint's tangent comes from points that span this much.
  int joint = 200;
} in_noise;

/// A run of points that is one line, or is to be followed by curves.
struct Run {
  std::size_t first;
  std::size_t last;
  bool straight;
  bool starts_at_corner;
};

FittedPiece line_between(Vec2 a, Vec2 b, std::span<const Vec2> points, std::size_t first,
                         std::size_t last) {
  FittedPiece piece{first, last, {{0.5 * (a + b), 0.5 * (b - a)}}};
  for (std::size_t i = first; i <= last; ++i) {
    piece.arc.parameters.push_back(2 * segment_fraction(a, b, points[i]) - 1);
    piece.arc.distances.push_back(segment_distance(a, b, points[i]));
  }
  return piece;
}

/// Points at equal steps along a polygon cut its corners. Such a corner is restored where two sides
/// meet at just one step's distance round it.
void restore_corners(std::span<const Vec2> points, std::vector<FittedPiece>& pieces) {
  const auto is_side = [](const FittedPiece& p) {
    return p.arc.terms.size() == 2 && p.last >= p.first + 3;
  };
  for (std::size_t j = 0; j < pieces.size() && pieces.size() > 3; ++j) {
    const FittedPiece& cut = pieces[j];
    FittedPiece& in = pieces[(j + pieces.size() - 1) % pieces.size()];
    FittedPiece& out = pieces[(j + 1) % pieces.size()];
    if (cut.last != cut.first + 1 || !is_side(in) || !is_side(out)) continue;
    const Vec2 gap = points[cut.last] - points[cut.first];
    const Vec2 arriving = unit(in.arc.terms[1]);
    const Vec2 leaving = unit(out.arc.terms[1]);
    const double before = cross(gap, leaving) / cross(arriving, leaving);
    const double after = cross(arriving, gap) / cross(arriving, leaving);
    const auto matches = [&](std::size_t i) {
      return std::abs(length(points[i + 1] - points[i]) / (before + after) - 1) < 0.02;
    };
    if (!(before > 0 && after > 0 && matches(in.last - 1) && matches(out.first))) continue;
    const Vec2 corner = points[cut.first] + before * arriving;
    in = line_between(in.arc.at(-1).position, corner, points, in.first, j > 0 ? cut.last : in.last);
    out = line_between(corner, out.arc.at(1).position, points, j > 0 ? out.first : 0, out.last);
    if (j > 0) in.arc.distances.back() = 0;
    pieces.erase(pieces.begin() + static_cast<std::ptrdiff_t>(j));
  }
}

class StretchFitter {
 public:
  StretchFitter(std::span<const Vec2> points, double noise) : points_(points), noise_(noise) {}

  std::vector<FittedPiece> fit(std::span<const Break> breaks) {
    for (std::size_t j = 0; j + 1 < breaks.size(); ++j) add_runs(breaks[j], breaks[j + 1].point);
    std::vector<Joint> joints;
    for (std::size_t j = 0; j < runs_.size(); ++j) {
      joints.push_back(joint_between(runs_[(j + runs_.size() - 1) % runs_.size()], runs_[j]));
    }
    for (std::size_t j = 0; j < runs_.size(); ++j) {
      const Run& run = runs_[j];
      if (run.straight) {
        pieces_.push_back(straight_piece(points_, run.first, run.last));
      } else {
        add_curves(run.first, run.last, joints[j], joints[(j + 1) % runs_.size()]);
      }
    }
    restore_corners(points_, pieces_);
    return std::move(pieces_);
  }

 private:
  std::span<const Vec2> between(std::size_t first, std::size_t last) const {
    return points_.subspan(first, last - first + 1);
  }
  double apart(std::size_t a, std::size_t b) const { return length(points_[a] - points_[b]); }

  bool is_line(std::size_t first, std::size_t last) const {
    const auto run = between(first, last);
    return std::all_of(run.begin(), run.end(), [&](Vec2 p) {
      return segment_distance(points_[first], points_[last], p) <= in_noise.on_line * noise_;
    });
  }

  /// Whether the points leave the line beyond `end`, toward `limit`, faster than a smooth curve
  /// leaves the tangent at its flattest place.
  bool leaves_line(std::size_t start, std::size_t end, std::size_t limit) const {
    std::size_t i = end;
    while (i != limit && apart(i, end) < apart(start, end) / 2) i = limit > i ? i + 1 : i - 1;
    const Vec2 along = unit(points_[end] - points_[start]);
    return end == limit ||
           std::abs(cross(along, points_[i] - points_[end])) > in_noise.off_line * noise_;
  }

  void add_runs(const Break& start, std::size_t last) {
    std::size_t done = start.point;
    const auto add = [&](std::size_t to, bool straight) {
      if (to == done) return;
      runs_.push_back({done, to, straight || to == done + 1, start.corner && done == start.point});
      done = to;
    };
    if (is_line(done, last)) return add(last, true);
    const std::vector<std::size_t> kept =
        simplified(between(done, last), in_noise.on_line * noise_);
    for (std::size_t j = 0; j + 1 < kept.size(); ++j) {
      std::size_t a = start.point + kept[j];
      std::size_t b = start.point + kept[j + 1];
      if (a < done || b < a + 2 || apart(a, b) < 0.01) continue;
      for (std::size_t step = 2 * (b - a); step > 0; step /= 2) {
        while (b + step <= last && is_line(a, b + step)) b += step;
        while (a >= done + step && is_line(a - step, b)) a -= step;
      }
      if (apart(done, a) < in_noise.stub * noise_ && a - done < (b - a) / 2) a = done;
      if (apart(b, last) < in_noise.stub * noise_ && last - b < (b - a) / 2) b = last;
      if (b < a + 3 || !leaves_line(a, b, last) || !leaves_line(b, a, start.point)) continue;
      add(a, false);
      add(b, true);
    }
    add(last, false);
  }

  Joint joint_between(const Run& before, const Run& after) const {
    const Vec2 position = points_[after.first];
    if (after.starts_at_corner) return {position};
    for (const Run& run : {before, after}) {
      if (run.straight) return {position, unit(points_[run.last] - points_[run.first])};
    }
    // Only an outline without a break has two curves that meet here.
    const std::size_t reach = std::min<std::size_t>(points_.size() / 4, 2000);
    std::vector<Vec2> around(points_.end() - 1 - static_cast<std::ptrdiff_t>(reach),
                             points_.end() - 1);
    around.insert(around.end(), points_.begin(),
                  points_.begin() + static_cast<std::ptrdiff_t>(reach + 1));
    return smooth_joint(around, reach);
  }

  /// The position and tangent at one of the points, from a fit to its neighbours.
  Joint smooth_joint(std::span<const Vec2> points, std::size_t i) const {
    const std::size_t most = std::min(i, points.size() - 1 - i);
    std::size_t reach = std::min<std::size_t>(most, 5);
    while (reach < most && length(points[i + reach] - points[i - reach]) < in_noise.joint * noise_)
      ++reach;
    const auto near = points.subspan(i - reach, 2 * reach + 1);
    const ArcFit arc = fit_arc(near, {near.front()}, {near.back()}, noise_);
    if (!arc.good) return {points[i], unit(near[reach + 1] - near[reach - 1])};
    const CurvePoint foot = arc.at(arc.parameters[reach]);
    return {foot.position, unit(foot.velocity)};
  }

  void add_curves(std::size_t first, std::size_t last, const Joint& from, const Joint& to) {
    // An outline that keeps failing is rougher than it seemed, and more pieces will not help.
    const double noise = noise_ * std::exp2(std::max(0, failures_ - 24) / 4.0);
    ArcFit arc = fit_arc(between(first, last), from, to, noise);
    if (arc.good) return pieces_.push_back({first, last, std::move(arc)});
    ++failures_;
    if (last - first < 4) {
      for (std::size_t i = first; i < last; ++i)
        pieces_.push_back(straight_piece(points_, i, i + 1));
      return;
    }
    // The largest distance marks a jump in curvature, if there is one.
    const auto margin = static_cast<std::ptrdiff_t>(std::max<std::size_t>(2, (last - first) / 4));
    const auto worst =
        std::max_element(arc.distances.begin() + margin, arc.distances.end() - margin);
    const auto cut = static_cast<std::size_t>(worst - arc.distances.begin());
    const Joint joint = smooth_joint(between(first, last), cut);
    add_curves(first, first + cut, from, joint);
    add_curves(first + cut, last, joint, to);
  }

  std::span<const Vec2> points_;
  double noise_;
  int failures_ = 0;
  std::vector<Run> runs_;
  std::vector<FittedPiece> pieces_;
};

}  // namespace

FittedPiece straight_piece(std::span<const Vec2> points, std::size_t first, std::size_t last) {
  return line_between(points[first], points[last], points, first, last);
}

std::vector<FittedPiece> fit_stretches(std::span<const Vec2> points, std::span<const Break> breaks,
                                       double noise) {
  return StretchFitter(points, noise).fit(breaks);
}

}  // namespace penumbra::fitting
