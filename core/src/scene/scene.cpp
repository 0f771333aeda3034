#include "scene/scene.hpp"

#include <algorithm>
#include <utility>

#include "scene/layout.hpp"
#include "scene/materials.hpp"
#include "scene/rounding.hpp"
#include "scene/sources.hpp"

namespace penumbra {
namespace {

Key material_key(const Problem& problem, std::size_t index) {
  const bool is_own = !problem.obstacles.empty() && problem.obstacles[index].material;
  return (is_own ? obstacle_key(problem, index) : Key{}) / "material";
}

std::vector<Material> materials_of(const Problem& problem, const Layout& layout,
                                   std::vector<std::string>& warnings) {
  const Material common = checked_material(problem.material, {"material"}, warnings);
  std::vector<Material> materials;
  for (std::size_t j = 0; j < layout.outlines.size(); ++j) {
    const auto own = problem.obstacles.empty() ? std::nullopt : problem.obstacles[j].material;
    const Key key = material_key(problem, j);
    const Material material = own ? checked_material(*own, key, warnings) : common;
    const bool thin =
        std::holds_alternative<Soft>(material) || std::holds_alternative<Hard>(material);
    if (!thin && !layout.outlines[j].closed()) {
      const Vec2 start = layout.outlines[j].edges().front().start();
      key.refuse("is " + material_name(material) + ", but " + obstacle_name(problem, j) +
                     " is a screen of no thickness, starting at " +
                     place_text(layout.frame, start) +
                     "; make it \"soft\" or \"hard\", or give it a closed outline.",
                 ErrorCode::invalid_input, {.place = layout.frame.user(start)});
    }
    materials.push_back(material);
  }
  return materials;
}

std::optional<Mirror> mirror_of(const Problem& problem, const Layout& layout) {
  if (!problem.ground || !layout.ground) return std::nullopt;
  const Material& material = problem.ground->material;
  if (std::holds_alternative<Soft>(material)) return Mirror{*layout.ground, -1};
  if (std::holds_alternative<Hard>(material)) return Mirror{*layout.ground, 1};
  Key{"ground.material"}.refuse("is " + material_name(material) + "; give \"soft\" or \"hard\".");
}

Wall wall_of(const Material& material, Complex outer_k) {
  if (std::holds_alternative<Soft>(material)) return {};
  const auto* impedance = std::get_if<Impedance>(&material);
  return {true, std::holds_alternative<Penetrable>(material),
          impedance != nullptr ? Complex(0, -1) * outer_k / impedance->z : Complex()};
}

/// Gives each body its media and its wall, from the outside in.
void fill_media(const std::vector<Material>& materials, std::vector<Body>& bodies,
                std::vector<Medium>& media) {
  std::vector<std::vector<std::size_t>> children(bodies.size());
  std::vector<std::size_t> order;
  for (std::size_t j = 0; j < bodies.size(); ++j) {
    const auto parent = bodies[j].parent;
    (parent ? children[*parent] : order).push_back(j);
  }
  for (std::size_t next = 0; next < order.size(); ++next) {
    const std::size_t j = order[next];
    order.insert(order.end(), children[j].begin(), children[j].end());
    Body& body = bodies[j];
    if (body.parent) {
      body.reached = bodies[*body.parent].inside.has_value();
      body.outside = bodies[*body.parent].inside.value_or(0);
    }
    body.wall = wall_of(materials[j], media[body.outside].k);
    const auto* medium = std::get_if<Penetrable>(&materials[j]);
    if (medium == nullptr || !body.reached) continue;
    body.inside = media.size();
    const bool stands =
        std::find(body.buried.begin(), body.buried.end(), true) != body.buried.end();
    media.push_back({medium->index * media.front().k.real(), medium->density});
    if (stands) media.back().images = media.front().images;
  }
}

void warn_of_unreached(const std::vector<Body>& bodies, std::vector<std::string>& warnings) {
  constexpr std::size_t most_named = 5;
  std::size_t count = 0;
  for (std::size_t j = 0; j < bodies.size(); ++j) {
    if (bodies[j].reached || ++count > most_named) continue;
    std::size_t shell = j;
    while (!bodies[shell].reached) shell = bodies[shell].parent.value_or(0);
    warnings.push_back(Key::element("obstacles", j).text + " lies inside " +
                       Key::element("obstacles", shell).text +
                       ", which no wave enters, so it is left out.");
  }
  if (count <= most_named) return;
  warnings.push_back("In all, " + std::to_string(count) +
                     " obstacles lie inside ones that no wave enters, and are left out.");
}

std::string complication_of(const Layout& layout, const Material& first) {
  const std::size_t count = layout.outlines.size();
  if (count > 1) return "it has " + std::to_string(count) + " obstacles";
  const Outline& outline = layout.outlines.front();
  if (!outline.closed()) return "its shape is a screen";
  if (!outline.corners().empty()) return "its shape has corners";
  if (!outline.is_fourier()) return "its shape is made of pieces";
  if (!std::holds_alternative<Soft>(first)) return "its material is " + material_name(first);
  return layout.ground ? "it has a ground" : "";
}

}  // namespace

Scene::Setting Scene::setting_of(const Problem& problem) {
  Layout layout = lay_out(problem);
  Setting setting;
  setting.frame = layout.frame;
  setting.user_k = wavenumber(problem);
  setting.frequency = problem.frequency;
  setting.shapes_key = {problem.obstacles.empty() ? "shape" : "obstacles"};
  setting.touch = layout.closeness.touch;
  setting.ground = mirror_of(problem, layout);
  setting.media = {{wavelengths_round(layout.frame, setting.user_k, problem.speed)}};
  if (setting.ground) setting.media[0].images.push_back({setting.ground});
  const std::vector<Material> materials = materials_of(problem, layout, setting.warnings);
  setting.why_not_simple = complication_of(layout, materials.front());
  if (setting.why_not_simple.empty()) setting.simple_curve = layout.only_curve;
  for (std::size_t j = 0; j < materials.size(); ++j) {
    Body body{.outline = std::move(layout.outlines[j]),
              .parent = layout.parents[j],
              .name = obstacle_name(problem, j),
              .material = material_key(problem, j)};
    for (const Edge& edge : body.outline.edges())
      body.buried.push_back(lies_along(edge, layout.ground));
    setting.bodies.push_back(std::move(body));
  }
  fill_media(materials, setting.bodies, setting.media);
  warn_of_unreached(setting.bodies, setting.warnings);
  return setting;
}

Scene::Scene(const Problem& problem)
    : shared_(std::make_shared<const Setting>(setting_of(problem))) {
  light(read_sources(problem.sources, problem.incidence_deg, *this));
}

void Scene::light(Lighting lighting) {
  lighting_ = std::move(lighting);
  simple_ = nullptr;
  if (!why_not_simple().empty()) return;
  simple_ = std::make_shared<const SimpleScene>(*shared_->simple_curve,
                                                PlaneWave{k(), sources()[0].direction});
}

Scene Scene::lit_from(double incidence_deg) const {
  Scene scene = *this;
  scene.light(read_sources({}, incidence_deg, *this));
  return scene;
}

Scene Scene::lit_by(const std::vector<Emitter>& sources) const {
  Scene scene = *this;
  if (const double share = sources.front().k / k(); share != 1) {
    Setting setting = *shared_;
    setting.user_k *= share;
    for (Medium& medium : setting.media) medium.k *= share;
    for (Body& body : setting.bodies) body.wall.admittance *= share;
    scene.shared_ = std::make_shared<const Setting>(std::move(setting));
  }
  scene.light({1, Illumination(sources, media().front().images), sources});
  return scene;
}

std::string Scene::why_not_simple() const {
  const std::vector<Emitter>& given = given_sources();
  if (!shared_->simple_curve) return shared_->why_not_simple;
  if (given.size() > 1) return "it has " + std::to_string(given.size()) + " sources";
  return given[0].at ? std::string("it has ") + given[0].kind : "";
}

void Scene::refuse_wavenumber(const std::string& reason, double largest_k,
                              const std::string& alternative) const {
  const Key key{shared_->frequency ? "frequency" : "k"};
  const double value = shared_->frequency.value_or(user_k());
  const double limit = rounded_down(value * (largest_k / k()), 3);
  key.refuse("is " + to_text(value) + ", " + reason + "; for this scene use a " + key.text +
                 " of at most " + to_text(limit) + (alternative.empty() ? "" : ", or ") +
                 alternative + ".",
             ErrorCode::too_large, {value, limit});
}

}  // namespace penumbra
