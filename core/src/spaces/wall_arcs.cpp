#include "spaces/wall_arcs.hpp"

#include <algorithm>
#include <utility>

#include "geometry/outline_facts.hpp"
#include "scene/scene_locator.hpp"
#include "spaces/panel.hpp"

namespace penumbra {
namespace {

/// The longest arc without a phase. Its degree grows with its length, but patches of two phases are
/// nearly dependent on a short arc.
constexpr struct {
  double usual = 30;
  /// On a long straight edge, an arc beside a corner has only one patch with a phase.
  double on_line = 9;
  /// A longer one is cut.
  double one_patch = 16;
} plain_radians;

/// Finer arcs cost unknowns, and coarser ones passes of refinement.
constexpr struct {
  /// Of the arcs beside a shadow boundary, in Fock lengths.
  double first_layer = 2.5;
  /// Within what `Cell` allows, so that a patch is mostly one cell.
  double most_bend = 0.62;
  /// Arcs shrink toward the foot of a source this near, to so many times its distance.
  double near_source = 0.2;
  double under_source = 1.5;
} arc_grading;

/// Whether two edges that join smoothly are parts of one line or circle.
bool continues(const Outline& outline, std::size_t in, std::size_t out) {
  const double curvature = curvature_at(outline, {out, 0});
  for (const double s : {1e-3, 0.2, 0.45}) {
    for (const Place& place : {Place{out, s}, Place{in, -s}}) {
      if (std::abs(curvature_at(outline, place) - curvature) > 1e-11) return false;
    }
  }
  return length(outline.edges()[in].end_tangent() - outline.edges()[out].start_tangent()) < 1e-13;
}

}  // namespace

ConvexWall::ConvexWall(const Scene& scene) : scene_(scene) {
  const Outline& outline = body().outline;
  const std::size_t edges = outline.edges().size();
  for (std::size_t j = 0; j < 2 * edges; ++j) {
    const std::size_t out = (j + 1) / 2 % edges;
    const bool analytic = outline.closed() && continues(outline, (out + edges - 1) % edges, out);
    vertices_.push_back(analytic ? std::nullopt : corner_grading(scene, body(), j / 2, j % 2 == 1));
  }

  for (const Place& place : polyline_places(outline, 1e-3)) {
    tangents_.emplace_back(outline.at(place).position, outline.outward(place));
  }
  for (std::size_t j = 0; j < edges; ++j) {
    tangents_.emplace_back(outline.edges()[j].start(), outline.outward({j, 0}));
  }

  source_foci_.resize(edges);
  const auto add = [&](const Place& place, double scale) {
    source_foci_[place.edge].push_back(
        {exact_parameter(std::signbit(place.s) ? 1 + place.s : place.s),
         std::max(scale, 4 / scene.k())});
  };
  for (int source = 0; source < scene.source_count(); ++source) {
    const auto direction = [&](Vec2 x) { return scene.sources()[source].ray(x).direction; };
    for (const Place& place : grazing_places(outline, direction)) {
      const double fock = std::cbrt(2 / (scene.k() * square(curvature_at(outline, place)) + 1e-9));
      add(place, std::min(arc_grading.first_layer * fock,
                          scene.sources()[source].ray(outline.at(place).position).distance));
    }
  }
  for (const Vec2 at : scene.illumination().places()) {
    const SceneLocator::Foot foot = SceneLocator(scene).nearest(at);
    if (std::abs(foot.distance) < arc_grading.near_source)
      add(foot.place, arc_grading.under_source * std::abs(foot.distance));
  }
}

double ConvexWall::length(const Span& span) const {
  const Edge& own = edge(span);
  // A difference of arc lengths loses the digits of a tiny span.
  if (span.to - span.from < 1e-6) return (span.to - span.from) * own.at(span.middle()).speed();
  return own.arc_length(span.to) - own.arc_length(span.from);
}

bool ConvexWall::is_plain(const Span& span) const {
  const double radians = scene_.k() * length(span);
  const double edge_radians = scene_.k() * edge(span).length();
  if (edge(span).is_straight() && edge_radians > 5 * plain_radians.usual)
    return radians <= plain_radians.on_line;
  // On a short edge, phases would save little.
  return radians <= (edge_radians < 10 * plain_radians.usual ? 2 : 1) * plain_radians.usual;
}

const CornerGrading* ConvexWall::vertex(int edge, bool at_end) const {
  const std::optional<CornerGrading>& grading =
      vertices_[2 * static_cast<std::size_t>(edge) + (at_end ? 1 : 0)];
  return grading ? &*grading : nullptr;
}

Patch ConvexWall::patch(const Span& span, Phase phase) const {
  Patch result;
  result.coordinate = Coordinate::edge;
  result.edge = span.edge;
  result.phase = phase;
  result.trace = body().wall.current_unknown ? Trace::current : Trace::field;
  const bool touches = span.from == 0 || (span.to == 1 && span.from >= 0.5);
  const CornerGrading* corner = touches ? vertex(span.edge, span.from != 0) : nullptr;
  if (corner != nullptr && phase == Phase::none) {
    result.power = corner->power;
    result.lead = corner->lead;
  }
  return on_interval(result, span.from, span.to);
}

double ConvexWall::facing(int source, const Place& place) const {
  const Outline& outline = body().outline;
  const CurvePoint point = outline.at(place);
  const double cosine = -outline.orientation() *
                        dot(scene_.sources()[source].ray(point.position).direction, point.normal());
  return outline.closed() ? cosine : std::abs(cosine);
}

double ConvexWall::geometric_reach(const Span& span) const {
  if (edge(span).is_straight()) return INFINITY;
  const Panel panel(scene_, patch(span, Phase::forward));
  return panel.is_regular() && panel.bend() <= arc_grading.most_bend
             ? 0.6 + 1 / (panel.bend() + 1e-3)
             : 0;
}

double ConvexWall::source_reach(int source, const Span& span) const {
  const Edge& own = edge(span);
  const double arc = length(span);
  const Vec2 first = own.at(span.from).position;
  const Vec2 last = own.at(span.to).position;
  const double reach =
      (scene_.sources()[source].ray(first).distance + scene_.sources()[source].ray(last).distance) /
      arc;
  if (own.is_straight()) return reach;
  const auto place = [&](double s) { return place_on(static_cast<std::size_t>(span.edge), s); };
  const double curvature = std::abs(curvature_at(body().outline, place(span.middle())));
  // Within this angle of grazing, the wave is one boundary layer.
  const double layer =
      std::max(std::cbrt(2 * curvature / scene_.k()), 1 / std::sqrt(scene_.k() * arc));
  const auto [least, most] =
      std::minmax({facing(source, place(span.from)), facing(source, place(span.middle())),
                   facing(source, place(span.to))});
  const double clearance = std::max({0.0, least, -most}) + 1.1 * layer;
  return std::min(reach, 1 + 2 * clearance / (most - least + 1e-300));
}

double ConvexWall::thickness(Vec2 x, Vec2 inward) const {
  double least = pi;
  for (const auto& [point, normal] : tangents_) {
    const double approach = dot(inward, normal);
    if (approach > 1e-9) least = std::min(least, dot(point - x, normal) / approach);
  }
  return std::max(least, 0.0);
}

std::vector<ConvexWall::Focus> ConvexWall::foci(int index) const {
  const Edge& own = edge({index});
  // Beside a corner, a wall of small impedance is hard only within |Z|/k.
  const double rate =
      std::clamp(std::abs(body().wall.admittance) / 1.5, scene_.k(), 1e3 * scene_.k());
  std::vector<Focus> kept;
  for (const bool at_end : {false, true}) {
    const CornerGrading* corner = vertex(index, at_end);
    kept.push_back({at_end ? 1.0 : 0.0, corner
                                            ? std::min({4.5 / (std::max(corner->power, 2) * rate),
                                                        2 * corner->neighbour, own.length() / 4})
                                            : INFINITY});
  }
  const auto apart = [&](const Focus& a, const Focus& b) {
    return length({index, std::min(a.s, b.s), std::max(a.s, b.s)});
  };
  for (const Focus& focus : source_foci_[index]) {
    const auto near = [&](const Focus& other) { return apart(focus, other) < 0.4 * focus.scale; };
    if (std::none_of(kept.begin(), kept.end(), near)) kept.push_back(focus);
  }
  std::vector<Focus> all = kept;
  all.insert(all.end(), source_foci_[index].begin(), source_foci_[index].end());
  for (Focus& focus : kept) {
    for (const Focus& other : all) {
      focus.scale = std::min(focus.scale, other.scale + apart(focus, other));
    }
  }
  std::sort(kept.begin(), kept.end(), [](const Focus& a, const Focus& b) { return a.s < b.s; });
  return kept;
}

void ConvexWall::add_graded(int index, const Focus& first, const Focus& last,
                            std::vector<Span>& arcs) const {
  const Edge& own = edge({index});
  const double gap = length({index, first.s, last.s});
  // The two gradings meet where their arcs are about equally long.
  const double meeting = std::clamp(
      (gap + (std::min(last.scale, gap) - std::min(first.scale, gap)) / 2) / 2, 0.0, gap);
  std::vector<double> distances;
  const auto grade = [&](double scale, double reach, double origin, double sign) {
    const double steps = std::ceil(std::log(reach / scale) / std::log(grading_ratio));
    for (int j = 0; reach > 1.3 * scale && j < steps; ++j) {
      distances.push_back(origin + sign * scale * std::pow(reach / scale, j / steps));
    }
  };
  grade(first.scale, meeting, 0, 1);
  grade(last.scale, gap - meeting, gap, -1);
  if (gap > std::min(first.scale, last.scale)) distances.push_back(meeting);
  std::sort(distances.begin(), distances.end());
  const double start = own.arc_length(first.s);
  double from = first.s;
  for (const double distance : distances) {
    const double to = exact_parameter(own.parameter_at(start + distance));
    if (to > from && to < last.s) add_resolved({index, std::exchange(from, to), to}, arcs);
  }
  add_resolved({index, from, last.s}, arcs);
}

void ConvexWall::add_resolved(const Span& span, std::vector<Span>& arcs) const {
  // A graded patch at the end of an edge counts back from there.
  bool resolved = span.to < 1 || span.from >= 0.5 || vertex(span.edge, true) == nullptr;
  resolved = resolved && (is_plain(span) ? scene_.k() * length(span) <= plain_radians.one_patch &&
                                               Panel(scene_, patch(span, Phase::none)).is_regular()
                                         : geometric_reach(span) > 0);
  for (int source = 0; resolved && source < scene_.source_count(); ++source) {
    resolved = source_reach(source, span) >= least_reach;
  }
  if (resolved || span.to - span.from < 1e-12) return arcs.push_back(span);
  const double cut = exact_parameter(span.middle());
  add_resolved({span.edge, span.from, cut}, arcs);
  add_resolved({span.edge, cut, span.to}, arcs);
}

std::vector<Span> ConvexWall::arcs() const {
  std::vector<Span> result;
  for (int index = 0; index < static_cast<int>(source_foci_.size()); ++index) {
    const std::vector<Focus> list = foci(index);
    for (std::size_t j = 1; j < list.size(); ++j) add_graded(index, list[j - 1], list[j], result);
  }
  return result;
}

}  // namespace penumbra
