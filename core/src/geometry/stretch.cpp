#include "geometry/stretch.hpp"

#include "geometry/plane.hpp"
#include "math/roots.hpp"

namespace penumbra {
namespace {

Stretch::End end_at(const Edge& edge, double s) {
  const CurvePoint point = edge.at(s);
  return {s, point.position, point.velocity};
}

void add_flat_parts(const Stretch& stretch, std::vector<Stretch>& parts) {
  const Vec2 chord = stretch.chord();
  const auto follows = [&](Vec2 v) { return std::abs(cross(chord, v)) < 0.45 * dot(chord, v); };
  const std::array<Stretch, 2> halves = stretch.halves();
  const bool flat = follows(stretch.from.velocity) && follows(stretch.to.velocity) &&
                    follows(halves[0].to.velocity);
  if (flat || stretch.to.s - stretch.from.s < 1e-6) {
    parts.push_back(stretch);
    return;
  }
  for (const Stretch& half : halves) add_flat_parts(half, parts);
}

struct Approach {
  double distance = INFINITY;
  Vec2 where;
};

Approach approach_of_chords(const Stretch& first, const Stretch& second) {
  const Vec2 a = first.from.position;
  const Vec2 b = first.to.position;
  const Vec2 c = second.from.position;
  const Vec2 d = second.to.position;
  Approach nearest;
  const auto consider = [&](Vec2 from, Vec2 to, Vec2 x) {
    const double distance = segment_distance(from, to, x);
    if (distance < nearest.distance) nearest = {distance, x};
  };
  // The crossing is measured too, since the signs mean nothing for segments of one line.
  const double c_side = cross(b - a, c - a);
  const double d_side = cross(b - a, d - a);
  if ((c_side < 0) != (d_side < 0)) consider(a, b, c + (c_side / (c_side - d_side)) * (d - c));
  consider(a, b, c);
  consider(a, b, d);
  consider(c, d, a);
  consider(c, d, b);
  return nearest;
}

}  // namespace

Stretch::Stretch(const Edge& whole, const End& first, const End& last)
    : edge(&whole), from(first), to(last) {
  const double size = length(chord());
  if (whole.is_straight() || size == 0) return;
  // A cubic stays within a quarter of this. The rest is room for higher terms.
  const double lean =
      std::max(std::abs(cross(chord(), from.velocity)), std::abs(cross(chord(), to.velocity)));
  slack = 0.4 * (to.s - from.s) * lean / size;
}

Stretch::Stretch(const Edge& whole, double first, double last)
    : Stretch(whole, end_at(whole, first), end_at(whole, last)) {}

std::array<Stretch, 2> Stretch::cut(double s) const {
  const End middle = end_at(*edge, s);
  return {Stretch(*edge, from, middle), Stretch(*edge, middle, to)};
}

std::vector<Stretch> stretches_of(const Edge& edge) {
  if (edge.is_straight()) return {Stretch(edge, 0.0, 1.0)};
  // Cosine spacing follows a polynomial's detail, which is finest at its ends.
  const int count = edge.complexity() <= 4 ? 2 : 3 * edge.complexity();
  std::vector<Stretch> parts;
  Stretch::End from = end_at(edge, 0);
  for (int j = 1; j <= count; ++j) {
    const Stretch::End to = end_at(edge, (1 - std::cos(pi * j / count)) / 2);
    add_flat_parts(Stretch(edge, from, to), parts);
    from = to;
  }
  return parts;
}

std::vector<double> turning_points(const Stretch& stretch, Vec2 direction) {
  const Edge& edge = *stretch.edge;
  const Vec2 chord = stretch.chord();
  const bool too_steep = std::abs(dot(direction, chord)) > std::abs(cross(direction, chord));
  if (edge.is_straight() || too_steep) return {};
  const auto slope = [&](double s) { return dot(direction, unit(edge.at(s).velocity)); };
  const double a = stretch.from.s;
  const double b = stretch.to.s;
  const bool rises = dot(direction, stretch.from.velocity) > 0;
  if (rises != (dot(direction, stretch.to.velocity) > 0)) return {find_root(slope, a, b)};
  // Two roots may straddle an inflection. The ends are avoided, where the curve may be at rest.
  const auto bend = [&](double s) {
    const CurvePoint point = edge.at(s);
    return cross(point.velocity, point.acceleration);
  };
  const double margin = 1e-4 * (b - a);
  if (bend(a + margin) * bend(b - margin) >= 0) return {};
  const double inflection = find_root(bend, a + margin, b - margin);
  if (rises == (slope(inflection) > 0)) return {};
  return {find_root(slope, a, inflection), find_root(slope, inflection, b)};
}

double farthest_along(const Edge& edge, Vec2 direction) {
  double best = dot(direction, edge.end() - edge.start()) > 0 ? 1 : 0;
  if (edge.is_straight()) return best;
  double farthest = dot(direction, edge.at(best).position);
  for (const Stretch& stretch : stretches_of(edge)) {
    for (const double s : turning_points(stretch, direction)) {
      const double reach = dot(direction, edge.at(s).position);
      if (reach <= farthest) continue;
      farthest = reach;
      best = s;
    }
  }
  return best;
}

double nearest_parameter(const Stretch& stretch, Vec2 x) {
  double low = stretch.from.s;
  double high = stretch.to.s;
  double s = low + (high - low) * segment_fraction(stretch.from.position, stretch.to.position, x);
  if (stretch.edge->is_straight()) return s;
  const Vec2 first = x - stretch.from.position;
  const Vec2 last = x - stretch.to.position;
  if (dot(first, stretch.from.velocity) <= 0 || dot(last, stretch.to.velocity) >= 0) {
    return dot(first, first) < dot(last, last) ? low : high;
  }
  // Newton's method, with bisection wherever it would leave the bracket.
  for (int iteration = 0; iteration < 60; ++iteration) {
    const CurvePoint point = stretch.edge->at(s);
    const double pull = dot(x - point.position, point.velocity);
    (pull > 0 ? low : high) = s;
    const double next = s + pull / (dot(point.velocity, point.velocity) -
                                    dot(x - point.position, point.acceleration));
    const bool within = next >= low && next <= high;
    const bool at_end = s == 0 || s == 1;
    if (within && !at_end && std::abs(next - s) < 1e-9 * std::min(s, 1 - s) + 1e-15) return next;
    s = within && !at_end ? next : (low + high) / 2;
  }
  return s;
}

std::optional<Vec2> find_contact(const Stretch& a, const Stretch& b, double gap) {
  const Approach chords = approach_of_chords(a, b);
  if (chords.distance > gap + a.slack + b.slack) return std::nullopt;
  const Stretch& looser = a.slack > b.slack ? a : b;
  if (looser.slack <= gap / 8 || looser.to.s - looser.from.s < 1e-12) return chords.where;
  for (const Stretch& half : looser.halves()) {
    if (const auto contact = find_contact(half, &looser == &a ? b : a, gap)) return contact;
  }
  return std::nullopt;
}

}  // namespace penumbra
