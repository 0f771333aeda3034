#include "spaces/creeping_space.hpp"

#include <algorithm>

namespace penumbra {
namespace {

/// The longest patch, in t and in the angle through which its tangent turns.
constexpr double longest_patch = 1.7;
/// The longest patch in t times the highest harmonic, so that no feature falls between its nodes.
constexpr double longest_in_harmonics = 60;

/// Distances from `first` to `last` in a constant ratio of at most `ratio`.
std::vector<double> geometric_breaks(double first, double last, double ratio) {
  if (last < 1.25 * first) return {last};
  const int steps = static_cast<int>(std::ceil(std::log(last / first) / std::log(ratio)));
  std::vector<double> breaks;
  breaks.reserve(steps + 1);
  for (int j = 0; j < steps; ++j) breaks.push_back(first * std::pow(last / first, 1.0 * j / steps));
  breaks.push_back(last);
  return breaks;
}

double absolute_turning(const Curve& curve, double begin, double end) {
  constexpr int steps = 12;
  double turning = 0;
  Vec2 previous = curve.at(begin).normal();
  for (int j = 1; j <= steps; ++j) {
    const Vec2 normal = curve.at(begin + (end - begin) * j / steps).normal();
    turning += length(normal - previous);
    previous = normal;
  }
  return turning;
}

Patch patch_between(double a, double b, Phase phase) {
  Patch patch;
  patch.begin = std::min(a, b);
  patch.end = std::max(a, b);
  patch.phase = phase;
  return patch;
}

}  // namespace

bool precedes(const Patch& a, const Patch& b) {
  return a.phase != b.phase ? a.phase < b.phase : a.begin < b.begin;
}

CreepingLayout::CreepingLayout(const SimpleScene& scene, const Grading& grading)
    : scene_(scene),
      hollows_(scene.curve()),
      lit_(lit_arc(scene)),
      families_{{{lit_.t1, -1, lit_.t1}, {lit_.t2, 1, lit_.t2}}} {
  for (const double boundary : {lit_.t1, lit_.t2}) {
    grade_lit_side(boundary, (lit_.t1 + lit_.t2) / 2, grading);
  }
  for (const Phase phase : {Phase::backward, Phase::forward}) {
    double reached = 0;
    for (const double depth : geometric_breaks(grading.first, grading.depth, grading.ratio)) {
      const std::vector<GradedPatch> more = extend(phase, depth - reached);
      patches_.insert(patches_.end(), more.begin(), more.end());
      reached = depth;
    }
  }
  std::sort(patches_.begin(), patches_.end(),
            [](const auto& a, const auto& b) { return precedes(a.patch, b.patch); });
}

void CreepingLayout::grade_lit_side(double boundary, double middle, const Grading& grading) {
  const Curve& curve = scene_.curve();
  const double direction = middle > boundary ? 1 : -1;
  const double layer = direction * grading.first * scene_.fock_length(boundary);
  const double first = std::abs(curve.parameter_at(curve.arc_length(boundary) + layer) - boundary);
  const std::vector<double> breaks =
      geometric_breaks(first, std::abs(middle - boundary), grading.ratio);
  double from = boundary;
  for (std::size_t j = 0; j < breaks.size(); ++j) {
    const double to = j + 1 == breaks.size() ? middle : boundary + direction * breaks[j];
    append({patch_between(from, to, Phase::incident), static_cast<int>(j)}, patches_);
    from = to;
  }
}

std::vector<GradedPatch> CreepingLayout::extend(Phase phase, double depth) {
  Family& family = families_[phase == Phase::forward ? 1 : 0];
  const Family start = family;
  std::vector<GradedPatch> added;
  if (std::abs(family.t - family.origin) < two_pi - 0.1) {
    advance(family, family.depth + depth);
    append({patch_between(start.t, family.t, phase), family.rank++, start.depth}, added);
  }
  return added;
}

void CreepingLayout::advance(Family& family, double depth) {
  const Curve& curve = scene_.curve();
  const double layer = scene_.fock_length(family.origin) / curve.at(family.origin).speed();
  const double longest_step = std::min(layer / 4, 2 * two_pi / curve.feature_samples());
  double rate = 0;
  while (family.depth < depth && std::abs(family.t - family.origin) < two_pi - longest_step) {
    double step = std::min(longest_step, 0.25 / (rate + 1e-9));
    const CurvePoint point = curve.at(family.t + family.direction * step / 2);
    // Off the convex hull, rays that the wave sheds strike the obstacle again, so it does not
    // decay.
    const bool sheds = hollows_.on_hull(point);
    crosses_hollow_ = crosses_hollow_ || !sheds;
    rate = sheds ? std::cbrt(scene_.k() / 2 * square(point.curvature())) * point.speed() : 0;
    const bool arrives = family.depth + rate * step >= depth;
    if (arrives) step = (depth - family.depth) / rate;
    family.t += family.direction * step;
    family.depth = arrives ? depth : family.depth + rate * step;
  }
}

void CreepingLayout::append(const GradedPatch& graded, std::vector<GradedPatch>& to) const {
  const Curve& curve = scene_.curve();
  const double begin = graded.patch.begin;
  const double end = graded.patch.end;
  if (end - begin <= std::min(longest_patch, longest_in_harmonics / curve.highest_harmonic()) &&
      absolute_turning(curve, begin, end) <= longest_patch) {
    to.push_back(graded);
    return;
  }
  GradedPatch half = graded;
  half.patch.end = (begin + end) / 2;
  append(half, to);
  half.patch.begin = half.patch.end;
  half.patch.end = end;
  append(half, to);
}

}  // namespace penumbra
