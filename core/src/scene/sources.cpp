#include "scene/sources.hpp"

#include "penumbra/limits.hpp"
#include "scene/layout.hpp"
#include "scene/scene_locator.hpp"

namespace penumbra {
namespace {

[[noreturn]] void refuse_place(const Key& key, Vec2 at, const Scene& scene,
                               const std::string& fault, ErrorCode code = ErrorCode::invalid_input,
                               const std::string& related = "") {
  key.refuse("is " + point_text(at, scene.frame().scale) + ", " + fault, code,
             {.place = at, .related = related});
}

/// Throws for a source that is on a wall or not in the outermost medium.
void check_source_places(const std::vector<Emitter>& sources, const Scene& scene) {
  std::optional<SceneLocator> locator;
  for (std::size_t j = 0; j < sources.size(); ++j) {
    const std::optional<Vec2> at = sources[j].at;
    if (!at) continue;
    if (!locator) locator.emplace(scene);
    const Key key = Key::element("sources", j) / "at";
    const SceneLocator::Foot foot = locator->nearest(*at);
    const auto refuse = [&](const std::string& where, const Body& body, const char* remedy) {
      refuse_place(key, scene.frame().user(*at), scene, where + body.name + remedy,
                   ErrorCode::invalid_input, body.name.ends_with(']') ? body.name : "shape");
    };
    if (std::abs(foot.distance) <= scene.touch()) {
      refuse("on the wall of ", scene.bodies()[foot.body], "; move it a little way off the wall.");
    }
    if (const auto body = locator->holder(foot)) {
      refuse("inside ", scene.bodies()[*body],
             scene.bodies()[*body].inside ? "; sources lie in the outermost medium, so move it out."
                                          : ", which is opaque; move it out.");
    }
  }
}

}  // namespace

Vec2 checked_position(const Key& key, Vec2 at, const Scene& scene) {
  check_point(key, at);
  const Vec2 x = scene.frame().normalised(at);
  // The phase kr rounds by 1e-16 of its size.
  if (!(scene.k() * length(x) < 1e12)) {
    refuse_place(key, at, scene,
                 "so many wavelengths away that its phase is lost; use a plane wave.",
                 ErrorCode::unsupported);
  }
  const std::optional<Mirror>& ground = scene.ground();
  if (!ground || x.y > ground->y + scene.touch()) return x;
  if (x.y < ground->y - scene.touch())
    refuse_place(key, at, scene, "under the ground; raise it, or lower ground.y.");
  return {x.x, ground->y};
}

Lighting read_sources(const std::vector<Source>& sources, double incidence_deg,
                      const Scene& scene) {
  const Key list{"sources"};
  list.check_count(sources.size(), "entries", limits::max_sources,
                   "; solve for them in groups, and add.");
  if (!sources.empty() && incidence_deg != 0) {
    list.refuse("and incidenceDeg are both given; list the plane wave among the sources.");
  }
  Lighting lighting;
  std::vector<Emitter> scaled;
  for (const Source& source :
       sources.empty() ? std::vector<Source>{PlaneSource{incidence_deg}} : sources) {
    const Key key = sources.empty() ? Key{} : Key::element("sources", scaled.size());
    std::visit(
        [&](const auto& given) {
          check_finite(key / "amplitude", given.amplitude);
          scaled.push_back(lighting.given.emplace_back(emitter_of(given, key, scene)));
          scaled.back().amplitude *= given.amplitude;
        },
        source);
    if (std::abs(scaled.back().amplitude) > std::abs(lighting.amplitude))
      lighting.amplitude = scaled.back().amplitude;
  }
  if (std::abs(lighting.amplitude) < 1e-100) {
    throw Error(ErrorCode::invalid_input, "sources.amplitude",
                "sources all have the amplitude 0, so there is no field; give one an amplitude.");
  }
  for (Emitter& source : scaled)
    source.amplitude =
        source.amplitude == lighting.amplitude ? 1 : source.amplitude / lighting.amplitude;
  lighting.illumination = Illumination(scaled, scene.media().front().images);
  if (lighting.illumination.sources().empty()) {
    list.refuse(std::string(scene.ground() ? "and their reflections " : "") +
                "cancel each other, so there is no field; change an amplitude or move one.");
  }
  check_source_places(scaled, scene);
  return lighting;
}

}  // namespace penumbra
