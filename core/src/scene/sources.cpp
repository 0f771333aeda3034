#include "scene/sources.hpp"

#include <utility>

#include "penumbra/limits.hpp"
#include "scene/layout.hpp"
#include "scene/scene_locator.hpp"

namespace penumbra {
namespace {

Vec2 checked_direction(const Key& key, double incidence_deg, const std::optional<Mirror>& ground) {
  check_angle(key, incidence_deg);
  const Vec2 direction = unit_vector_deg(incidence_deg);
  if (!ground) return direction;
  const bool grazes = std::abs(direction.y) < 1e-14;
  const std::string given = "is " + to_text(incidence_deg);
  const std::string remedy =
      "; give a direction of travel down toward the ground, between -180 and 0, such as -30.";
  if (grazes && ground->sign < 0) {
    key.refuse(given + ", a wave along the soft ground, which its reflection cancels" + remedy);
  }
  if (!grazes && direction.y > 0) key.refuse(given + ", a wave from under the ground" + remedy);
  return grazes ? Vec2{direction.x, 0} : direction;
}

Vec2 checked_position(const Key& key, Vec2 at, const Scene& scene) {
  check_point(key, at);
  const Vec2 x = scene.frame().normalised(at);
  const std::string given = "is " + point_text(at, scene.frame().scale);
  // The phase kr rounds by 1e-16 of its size.
  if (!(scene.k() * length(x) < 1e12)) {
    key.refuse(given + ", so many wavelengths away that its phase is lost; use a plane wave.",
               ErrorCode::unsupported);
  }
  const std::optional<Mirror>& ground = scene.ground();
  if (!ground || x.y > ground->y + scene.touch()) return x;
  if (x.y < ground->y - scene.touch()) {
    key.refuse(given + ", under the ground; raise it, or lower ground.y.");
  }
  if (ground->sign < 0) {
    key.refuse(given + ", on the soft ground, where a source radiates nothing; raise it.");
  }
  return {x.x, ground->y};
}

}  // namespace

Lighting read_sources(const std::vector<Source>& sources, double incidence_deg,
                      const Scene& scene) {
  const Key list{"sources"};
  if (sources.size() > limits::max_sources) {
    list.refuse("has " + std::to_string(sources.size()) + " entries, and the limit is " +
                    std::to_string(limits::max_sources) + "; solve for them in groups, and add.",
                ErrorCode::too_large);
  }
  if (!sources.empty() && incidence_deg != 0) {
    list.refuse("and incidenceDeg are both given; list the plane wave among the sources.");
  }
  std::vector<Illumination::Plane> planes;
  std::vector<Illumination::Point> points;
  Complex strongest;
  const std::vector<Source> lone{PlaneSource{incidence_deg}};
  const std::vector<Source>& given = sources.empty() ? lone : sources;
  for (std::size_t j = 0; j < given.size(); ++j) {
    const Key key = sources.empty() ? Key{} : Key::element("sources", j);
    Complex amplitude = std::visit([](const auto& source) { return source.amplitude; }, given[j]);
    check_finite(key / "amplitude", amplitude);
    if (const auto* plane = std::get_if<PlaneSource>(&given[j])) {
      const Vec2 direction =
          checked_direction(key / "incidenceDeg", plane->incidence_deg, scene.ground());
      amplitude *= scene.frame().wave_at_centre(scene.user_k(), plane->incidence_deg);
      planes.push_back({direction, amplitude});
    } else {
      points.push_back(
          {checked_position(key / "at", std::get<PointSource>(given[j]).at, scene), amplitude});
    }
    if (std::abs(amplitude) > std::abs(strongest)) strongest = amplitude;
  }
  if (std::abs(strongest) < 1e-100) {
    throw Error(ErrorCode::invalid_input, "sources.amplitude",
                "sources all have the amplitude 0, so there is no field; give one an amplitude.");
  }
  const auto relative = [&](Complex z) { return z == strongest ? 1 : z / strongest; };
  for (Illumination::Plane& plane : planes) plane.amplitude = relative(plane.amplitude);
  for (Illumination::Point& point : points) point.amplitude = relative(point.amplitude);
  Illumination illumination(scene.k(), std::move(planes), std::move(points), scene.ground());
  if (illumination.planes().empty() && illumination.points().empty()) {
    list.refuse("cancel each other, so there is no field; change an amplitude or move one.");
  }
  return {strongest, std::move(illumination)};
}

void check_source_places(const Problem& problem, const Scene& scene) {
  std::optional<SceneLocator> locator;
  for (std::size_t j = 0; j < problem.sources.size(); ++j) {
    const auto* source = std::get_if<PointSource>(&problem.sources[j]);
    if (source == nullptr) continue;
    if (!locator) locator.emplace(scene);
    const Key key = Key::element("sources", j) / "at";
    const SceneLocator::Foot foot = locator->nearest(checked_position(key, source->at, scene));
    const std::string given = "is " + point_text(source->at, scene.frame().scale);
    if (std::abs(foot.distance) <= scene.touch()) {
      key.refuse(given + ", on the wall of " + obstacle_name(problem, foot.body) +
                 "; move it a little way off the wall.");
    }
    if (const auto body = locator->holder(foot)) {
      key.refuse(given + ", inside " + obstacle_name(problem, *body) +
                 (scene.bodies()[*body].inside
                      ? "; sources lie in the outermost medium, so move it out."
                      : ", which is opaque; move it out."));
    }
  }
}

}  // namespace penumbra
