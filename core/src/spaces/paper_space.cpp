#include "spaces/paper_space.hpp"

#include <algorithm>
#include <string>

namespace penumbra {
namespace {

constexpr double min_layout_wavelengths = 8;

/// Where two intervals meet.
struct Junction {
  double position = 0;
  /// The half-width of the overlap here, for an `overlap` parameter of 1.
  double reach = 0;
};

struct Interval {
  std::string name;
  Junction begin;
  Junction end;
  double anchor = 0;
  double growth = 0;

  double length() const { return end.position - begin.position; }
};

/// One of the four ways out of a shadow boundary, with its junctions from the outermost inwards.
struct Arm {
  std::string name;
  double boundary = 0;
  double direction = 1;
  std::vector<Junction> junctions{};

  void add(double distance, double reach) {
    junctions.push_back({boundary + direction * distance, reach});
  }
};

/// The junctions at ξ′ and ζ′ stay in place as k grows, so their overlaps shrink by this factor.
double fixed_junction_shrinkage(double k) { return std::pow(min_layout_wavelengths / k, 1.0 / 15); }

/// ξ′ or ζ′, stretched to meet exactly where no interval lies between the two transitions.
Sides outer_distances(Sides primes, bool parted, double region_length) {
  const double stretch = parted ? 1 : region_length / (primes[0] + primes[1]);
  return {stretch * primes[0], stretch * primes[1]};
}

/// IT1, IT2, ST1 and ST2.
std::array<Arm, 4> arms_of(const Regions& regions, const SpaceDesign& design) {
  const SpaceParameters& p = design.parameters;
  const Sides t = regions.boundaries;
  std::array<Arm, 4> arms{Arm{"IT1", t[0], 1}, Arm{"IT2", t[1], -1}, Arm{"ST1", t[0], -1},
                          Arm{"ST2", t[1], 1}};
  for (std::size_t i = 0; i < arms.size(); ++i) {
    const bool lit = i < 2;
    const double inner = (lit ? *p.xi : *p.zeta)[i % 2] / std::cbrt(regions.k);
    if (design.change_of_variables) {
      const bool parted = lit ? design.has_illuminated() : design.has_deep_shadow();
      const Sides outer = outer_distances(lit ? *p.xi_prime : *p.zeta_prime, parted,
                                          lit ? regions.lit_length() : regions.shadow_length());
      const double nearest = parted ? outer[i % 2] : std::min(outer[0], outer[1]);
      arms[i].add(outer[i % 2], nearest * fixed_junction_shrinkage(regions.k));
      arms[i].add(inner, inner);
    }
    for (const double epsilon : p.epsilon) {
      const double distance = inner * std::pow(regions.k, epsilon);
      arms[i].add(distance, distance);
    }
  }
  return arms;
}

void add_transitions(const Arm& arm, double growth, std::vector<Interval>& intervals) {
  const std::size_t count = arm.junctions.size() - 1;
  for (std::size_t j = 0; j < count; ++j) {
    Interval interval{count > 1 ? arm.name + "." + std::to_string(j + 1) : arm.name,
                      arm.junctions[j + 1], arm.junctions[j], arm.boundary, arm.direction * growth};
    if (arm.direction < 0) std::swap(interval.begin, interval.end);
    intervals.push_back(interval);
  }
}

std::vector<Interval> intervals_of(const Regions& regions, const SpaceDesign& design) {
  const std::array<Arm, 4> arms = arms_of(regions, design);
  const auto inner = [&](std::size_t arm) { return arms[arm].junctions.back(); };
  const auto outer = [&](std::size_t arm) { return arms[arm].junctions.front(); };
  std::vector<Interval> intervals;
  for (const Arm& arm : arms) {
    add_transitions(arm, design.change_of_variables ? regions.growth() : 0, intervals);
  }
  intervals.push_back({"SB1", inner(2), inner(0)});
  intervals.push_back({"SB2", inner(1), inner(3)});
  if (design.has_illuminated()) intervals.push_back({"IL", outer(0), outer(1)});
  const Junction shadow_end{outer(2).position + two_pi, outer(2).reach};
  if (design.has_seven_summands()) {
    intervals[3].name = "ST2+DS";
    intervals[3].end = shadow_end;
  } else if (design.has_deep_shadow()) {
    intervals.push_back({"DS", outer(3), shadow_end});
  }
  return intervals;
}

/// For each interval, the one that begins where it ends.
std::vector<std::size_t> successors(const std::vector<Interval>& intervals) {
  std::vector<std::size_t> next;
  for (const Interval& interval : intervals) {
    const auto gap = [&](const Interval& other) {
      return std::abs(std::remainder(other.begin.position - interval.end.position, two_pi));
    };
    const auto found =
        std::min_element(intervals.begin(), intervals.end(),
                         [&](const Interval& a, const Interval& b) { return gap(a) < gap(b); });
    next.push_back(static_cast<std::size_t>(found - intervals.begin()));
  }
  return next;
}

/// Entry j of a list that may hold one value for all.
template <typename T>
T entry(const std::vector<T>& list, std::size_t j, T fallback) {
  return list.empty() ? fallback : list[list.size() == 1 ? 0 : j];
}

std::vector<double> narrowed_overlaps(const std::vector<Interval>& intervals,
                                      const std::vector<double>& asked) {
  constexpr double usable = 0.98;
  const std::vector<std::size_t> next = successors(intervals);
  const auto half_width = [&](std::size_t j) {
    return entry(asked, j, 0.0) * intervals[j].begin.reach;
  };
  std::vector<double> overlaps(intervals.size(), 1.0);
  for (std::size_t j = 0; j < intervals.size(); ++j) {
    const double room = usable * intervals[j].length();
    const double both = half_width(j) + half_width(next[j]);
    if (both <= room) continue;
    for (const std::size_t end : {j, next[j]}) overlaps[end] = std::min(overlaps[end], room / both);
  }
  for (std::size_t j = 0; j < intervals.size(); ++j) overlaps[j] *= entry(asked, j, 0.0);
  return overlaps;
}

}  // namespace

Regions::Regions(const SimpleScene& scene) : k(std::max(scene.k(), min_layout_wavelengths)) {
  const LitArc lit = lit_arc(scene);
  boundaries = {scene.curve().arc_length(lit.t1), scene.curve().arc_length(lit.t2)};
}

std::vector<double> fitting_overlaps(const Regions& regions, const SpaceDesign& design) {
  return narrowed_overlaps(intervals_of(regions, design), design.parameters.overlap);
}

Space paper_space(const Regions& regions, const SpaceDesign& design) {
  const std::vector<Interval> intervals = intervals_of(regions, design);
  const std::vector<std::size_t> next = successors(intervals);
  const std::vector<double> overlaps = narrowed_overlaps(intervals, design.parameters.overlap);
  const auto ramp = [&](std::size_t j) {
    return Ramp{2 * overlaps[j] * intervals[j].begin.reach,
                entry(design.parameters.hat_shape, j, 1.0)};
  };
  Space space;
  for (std::size_t j = 0; j < intervals.size(); ++j) {
    const Interval& interval = intervals[j];
    const Window window{ramp(j), ramp(next[j])};
    space.push_back({.name = interval.name,
                     .coordinate = Coordinate::arc_length,
                     .begin = interval.begin.position - window.rise.width / 2,
                     .end = interval.end.position + window.fall.width / 2,
                     .anchor = interval.anchor,
                     .growth = interval.growth,
                     .phase = Phase::incident,
                     .basis = design.basis,
                     .degree = entry(design.degrees, j, 0),
                     .window = window});
  }
  return space;
}

}  // namespace penumbra
