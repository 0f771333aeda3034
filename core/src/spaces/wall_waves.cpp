#include "spaces/wall_waves.hpp"

#include <algorithm>
#include <numeric>

#include "geometry/outline_facts.hpp"

namespace penumbra {
namespace {

/// |1/Z|, which is infinite on a soft wall.
double softness(const ConvexWall& wall) {
  const Wall& material = wall.body().wall;
  return material.current_unknown ? INFINITY : std::abs(material.admittance) / wall.scene().k();
}

double curvature_of(const ConvexWall& wall, const Span& span, double s) {
  return std::abs(curvature_at(wall.body().outline, place_on(span.edge, s)));
}

/// Follows one of the two running waves round the wall. The constants are empirical: a wave that is
/// overrated costs unknowns, and one that is underrated a pass of refinement.
class Runner {
 public:
  Runner(const ConvexWall& wall, std::vector<ArcWaves>& arcs, bool backward)
      : wall_(wall), arcs_(arcs), backward_(backward), k_(wall.scene().k()) {
    wave_.family = plain_name();
  }

  void run_lap() {
    const std::size_t count = arcs_.size();
    for (std::size_t step = 0; step < count; ++step) {
      const std::size_t i = backward_ ? count - 1 - step : step;
      enter(arcs_[i], arcs_[(i + (backward_ ? 1 : count - 1)) % count]);
    }
  }

 private:
  /// A wave that a ray at this angle to the wall has set off.
  struct Launch {
    double size;
    double angle;
    /// Whether the ray came through the air, and so has yet to feel the wall.
    bool fresh;
    double travelled = 0;
  };

  const char* plain_name() const { return backward_ ? "backward" : "forward"; }

  /// After Sommerfeld's half plane: Fresnel's transition, and on a softer wall a faster fall.
  double size_after(double distance) const {
    double largest = 0;
    for (const Launch& launch : launches_) {
      const double root = std::sqrt(1 + k_ * (launch.travelled + distance));
      const double x = root * launch.angle;
      const double y = root * softness(wall_);
      const double felt = !launch.fresh ? 1 : std::isinf(y) ? root / 2 : 1 + y;
      largest = std::max(largest, launch.size / (std::max(1.0, x) * (1 + std::min(x, y)) * felt));
    }
    return largest;
  }

  /// Each source that reaches s sets off a wave, of a size that depends on the angle.
  template <class Strength>
  void launch_sources(const ArcWaves& arc, const ArcWaves& before, double s, Strength strength) {
    const CurvePoint point = wall_.edge(arc.span).at(s);
    const Vec2 along = (backward_ ? -1 : 1) * unit(point.velocity);
    for (std::size_t j = 0; j < arc.lit.size(); ++j) {
      const Ray ray = wall_.scene().sources()[j].ray(point.position);
      const double angle = length(ray.direction - along);
      const bool grazes =
          std::abs(wall_.facing(static_cast<int>(j), place_on(arc.span.edge, s))) < 1e-6;
      if (arc.lit[j] + before.lit[j] == 0 && !grazes) continue;
      const double size = 2 * ray.size * strength(angle);
      if (size > 1e-14) launches_.push_back({size, angle, true});
    }
  }

  void pass_vertex(const ArcWaves& arc, const ArcWaves& before, double s) {
    const Outline& outline = wall_.body().outline;
    const double turn = pi - outline.interior_angle(arc.span.edge + (backward_ ? 1 : 0));
    const double bend =
        (curvature_of(wall_, arc.span, s) +
         curvature_of(wall_, before.span, backward_ ? before.span.from : before.span.to)) /
        k_;
    const auto strength = [&](double angle) {
      return std::min(1.0, (turn + bend / (square(angle) + 1e-30)) / (angle + 1e-30));
    };
    const double arriving = outline.closed() ? size_after(0) : 0;
    launches_ = {{arriving, turn, false},
                 {arc.running[backward_ ? 0 : 1].size * strength(2), 2, false}};
    launch_sources(arc, before, s, strength);
    wave_.clearance = 0;
    wave_.family = "from " + vertex_name(outline, arc.span.edge, backward_);
  }

  void enter(ArcWaves& arc, const ArcWaves& before) {
    const double s = backward_ ? arc.span.to : arc.span.from;
    if (s == (backward_ ? 1 : 0) && wall_.vertex(arc.span.edge, backward_) != nullptr) {
      pass_vertex(arc, before, s);
    } else {
      pass_shadow_boundaries(arc, before, s);
    }
    // A bend of a few wavelengths scatters like a weak corner.
    const double radius = 1 / (curvature_of(wall_, arc.span, arc.span.middle()) + 1e-30);
    if (k_ * radius < 70) {
      launch_sources(arc, arc, arc.span.middle(),
                     [&](double) { return std::exp(-0.3 * k_ * radius); });
      wave_.clearance = std::min(wave_.clearance, std::max(radius, arc.length / 2));
    }
    pass_point_sources(arc, s);
    wave_.size = size_after(0.15 * arc.length);
    arc.running[backward_ ? 1 : 0] = wave_;
    wave_.clearance += arc.length;
    for (Launch& launch : launches_) {
      launch.travelled += arc.length;
      launch.size *= std::exp(-creeping_decay(wall_, arc) * arc.depth);
    }
  }

  /// Away from a near source its own wave runs along the wall, and the two must share their
  /// patches.
  void pass_point_sources(const ArcWaves& arc, double s) {
    const CurvePoint point = wall_.edge(arc.span).at(s);
    const Vec2 along = (backward_ ? -1 : 1) * unit(point.velocity);
    for (std::size_t j = 0; j < arc.lit.size(); ++j) {
      const Ray ray = wall_.scene().sources()[j].ray(point.position);
      if (arc.lit[j] > 0 && k_ * ray.distance * (1 - dot(ray.direction, along)) < 60) {
        wave_.clearance = std::min(wave_.clearance, ray.distance);
      }
    }
  }

  void pass_shadow_boundaries(const ArcWaves& arc, const ArcWaves& before, double s) {
    for (std::size_t j = 0; j < arc.lit.size(); ++j) {
      if (arc.lit[j] > 0 || before.lit[j] == 0) continue;
      const Ray ray = wall_.scene().sources()[j].ray(wall_.edge(arc.span).at(s).position);
      launches_.push_back({2 * ray.size, 0, true});
      wave_.clearance = std::min(wave_.clearance, arc.length / 2);
      wave_.family = plain_name();
    }
  }

  const ConvexWall& wall_;
  std::vector<ArcWaves>& arcs_;
  bool backward_;
  double k_;
  std::vector<Launch> launches_;
  RunningWave wave_;
};

}  // namespace

bool ArcWaves::is_dark() const {
  return std::all_of(lit.begin(), lit.end(), [](double size) { return size == 0; });
}

double ArcWaves::size() const {
  return std::accumulate(lit.begin(), lit.end(), running[0].size + running[1].size);
}

std::vector<ArcWaves> expected_waves(const ConvexWall& wall) {
  const Scene& scene = wall.scene();
  std::vector<ArcWaves> arcs;
  for (const Span& span : wall.arcs()) {
    ArcWaves arc{span, wall.length(span), wall.is_plain(span), 0, {}, {}};
    for (const double part : {0.21, 0.79}) {
      const double s = span.from + part * (span.to - span.from);
      arc.depth += std::cbrt(scene.k() / 2 * square(curvature_of(wall, span, s))) *
                   wall.edge(span).at(s).speed() * (span.to - span.from) / 2;
    }
    const Place middle = place_on(span.edge, span.middle());
    for (int source = 0; source < scene.source_count(); ++source) {
      const double cosine = wall.facing(source, middle);
      // 1 + R or (1 − R)·cos, with the grazing value that the boundary layer leaves.
      const double slant = cosine + 1 / std::sqrt(1 + scene.k() * arc.length);
      const double factor = std::isinf(softness(wall)) ? slant : slant / (slant + softness(wall));
      const double size = scene.sources()[source].ray(wall.edge(span).at(middle.s).position).size;
      arc.lit.push_back(cosine > -1e-12 ? 2 * factor * size : 0);
    }
    arcs.push_back(std::move(arc));
  }
  std::array<Runner, 2> runners{Runner(wall, arcs, false), Runner(wall, arcs, true)};
  for (int lap = 0; lap < 2; ++lap) {
    for (Runner& runner : runners) runner.run_lap();
  }
  return arcs;
}

double creeping_decay(const ConvexWall& wall, const ArcWaves& arc) {
  // Fock's impedance parameter is (kρ/2)^⅓/|Z|.
  const double parameter =
      softness(wall) * std::sqrt(wall.scene().k() * arc.length / (2 * arc.depth + 1e-30));
  return std::isinf(parameter) ? 2.02 : parameter > 3 ? 1.7 : 0.88;
}

std::string vertex_name(const Outline& outline, int edge, bool at_end) {
  if (!outline.closed()) return at_end ? "end 2" : "end 1";
  const std::size_t vertex =
      (static_cast<std::size_t>(edge) + (at_end ? 1 : 0)) % outline.edges().size();
  const std::vector<std::size_t>& corners = outline.corners();
  const auto found = std::find(corners.begin(), corners.end(), vertex);
  return found == corners.end() ? "join " + std::to_string(vertex + 1)
                                : "corner " + std::to_string(found - corners.begin() + 1);
}

}  // namespace penumbra
