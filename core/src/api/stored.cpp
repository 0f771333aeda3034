#include "api/stored.hpp"

#include <algorithm>
#include <string>

#include "fields/boundary_norm.hpp"
#include "fields/circle_series.hpp"
#include "geometry/key.hpp"
#include "methods/creeping/convex.hpp"
#include "penumbra/limits.hpp"
#include "spaces/edge_phase.hpp"
#include "spaces/metal_corner.hpp"
#include "spaces/panel_mesh.hpp"

namespace penumbra {
namespace {

void require(bool holds, const std::string& fault) {
  if (!holds) Key{"solution"}.refuse("is damaged: " + fault + "; solve its problem again.");
}

bool within(double value, double low, double high) { return value >= low && value <= high; }

/// Rounding stops a resonance short of this bound, and below it pictures cannot overflow a float.
void check_values(const std::vector<Complex>& values) {
  const auto plausible = [](Complex z) { return std::abs(z) < 1e17; };
  require(std::all_of(values.begin(), values.end(), plausible),
          "its current holds a value that is huge or not a number");
}

void check_patch(const SimpleScene& scene, const Patch& patch) {
  const std::string name = "interval \"" + patch.name.substr(0, 40) + "\" ";
  const double width = patch.end - patch.begin;
  require(patch.coordinate != Coordinate::edge && within(patch.begin, -100, 100) &&
              within(width, 1e-9, two_pi + 1e-9),
          name + "is not an arc of the boundary");
  require(within(patch.degree, 0, limits::max_degree) &&
              (patch.basis == Basis::legendre || patch.degree % 2 == 0),
          name + "has the degree " + std::to_string(patch.degree));
  for (const Ramp& ramp : {patch.window.rise, patch.window.fall}) {
    require(within(ramp.width, 0, width + 1e-9) && within(ramp.steepness, 1e-2, 1e2),
            name + "has an impossible window");
  }
  // The map's slope is linear times an exponential, so its two ends decide.
  require(within(patch.anchor, -100, 100) && within(patch.growth, -10, 10) &&
              patch_point(scene, patch, -1).dt_du > 0 && patch_point(scene, patch, 1).dt_du > 0,
          name + "has a change of variables that is not increasing");
}

void check_edge_patch(const Scene& scene, const Patch& patch) {
  const auto below = [](int index, std::size_t count) {
    return index >= 0 && static_cast<std::size_t>(index) < count;
  };
  require(patch.coordinate == Coordinate::edge && below(patch.obstacle, scene.bodies().size()),
          "a patch lies on no obstacle");
  const Body& body = scene.bodies()[patch.obstacle];
  const std::string name = "a patch of obstacle " + std::to_string(patch.obstacle) + " ";
  const double origin = counts_back(patch) ? patch.end : patch.begin;
  require(body.reached && below(patch.edge, body.buried.size()) && !body.buried[patch.edge] &&
              within(patch.begin, -1, 1) &&
              within(patch.end, patch.begin + 1e-15, counts_back(patch) ? 0 : 1),
          name + "is not an arc of its boundary");
  require(is_unknown(body.wall, patch.trace), name + "does not suit its material");
  require(within(patch.degree, 0, limits::max_degree) && patch.basis == Basis::legendre &&
              patch.growth == 0 && patch.window == Window{},
          name + "has an impossible basis");
  require(below(patch.source, patch.phase == Phase::incident ? scene.source_count() : 1),
          name + "follows no source");
  require(within(patch.power, 1, origin == 0 && patch.phase == Phase::none ? 8 : 1) &&
              within(patch.lead, 0, patch.power - 1),
          name + "has an impossible grading");
}

/// Also keeps a damaged file from making the quadrature run for ever.
void check_edge_space(const Scene& scene, const Space& space) {
  std::vector<double> covered(scene.bodies().size());
  for (const Patch& patch : space) {
    check_edge_patch(scene, patch);
    const Body& body = scene.bodies()[patch.obstacle];
    const Edge& edge = body.outline.edges()[patch.edge];
    const double span =
        length(edge.at(patch.end == 0 ? 1 : patch.end).position - edge.at(patch.begin).position);
    require(patch.phase != Phase::none || carried_wavenumber(scene, body) * span < 100,
            "it has too few unknowns for its k");
    covered[patch.obstacle] += patch.end - patch.begin;
  }
  if (carries_phases(space)) {
    // Such patches overlap, and leave out the deep shadow.
    require(!why_not_convex(scene) &&
                dimension(space) <= std::size_t{2} * max_convex_unknowns * scene.sources().size(),
            "its patches have phases that do not suit its problem");
    return;
  }
  for (std::size_t j = 0; j < covered.size(); ++j) {
    const Body& body = scene.bodies()[j];
    const auto walls = body.reached ? std::count(body.buried.begin(), body.buried.end(), false) : 0;
    require(std::abs(covered[j] - (body.inside ? 2.0 : 1.0) * static_cast<double>(walls)) < 1e-6,
            "its patches do not cover obstacle " + std::to_string(j));
  }
}

void check_expansion(const Scene& scene, const Expansion& expansion, bool is_on_edges) {
  if (is_on_edges) {
    check_edge_space(scene, expansion.space);
  } else {
    for (const Patch& patch : expansion.space) check_patch(*scene.simple(), patch);
  }
  const std::size_t count = expansion.coefficients.size();
  const int most = is_on_edges ? limits::max_panel_unknowns : limits::max_galerkin_unknowns;
  require(count == dimension(expansion.space) && within(static_cast<double>(count), 1, most),
          "it has " + std::to_string(count) + " coefficients for a space of dimension " +
              std::to_string(dimension(expansion.space)));
  check_values(expansion.coefficients);
}

}  // namespace

Scene checked_scene(const Solution& solution) {
  Scene scene(solution.problem);
  if (is_series(solution.current)) {
    require(has_series(scene), "it holds the circle's series for another shape");
    return scene;
  }
  const bool is_on_edges = on_edges(solution.current) != nullptr;
  require(
      is_on_edges || scene.simple() != nullptr,
      "its current is that of one smooth soft obstacle in a plane wave, but its problem is not");
  if (const auto* expansion = std::get_if<Expansion>(&solution.current)) {
    check_expansion(scene, *expansion, is_on_edges);
  } else {
    const std::vector<Complex>& values = std::get<NodalCurrent>(solution.current).values;
    const auto count = static_cast<double>(values.size());
    require(values.size() % 2 == 0 && within(count, 2, limits::max_nystrom_unknowns),
            "it has " + std::to_string(values.size()) + " nodal values");
    require(count >= scene.k(), "it has too few nodal values for its k");
    check_values(values);
  }
  return scene;
}

void check_evaluation_count(const std::string& field, std::size_t count) {
  if (count <= limits::max_evaluation_points) return;
  Key{field}.refuse("has " + std::to_string(count) + " values; ask for at most " +
                        std::to_string(limits::max_evaluation_points) + " at a time.",
                    ErrorCode::too_large, {count, limits::max_evaluation_points});
}

void check_evaluation_points(const std::string& field, std::span<const double> values) {
  check_evaluation_count(field, values.size());
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (std::isfinite(values[j])) continue;
    Key::element(field, j).refuse_value(values[j], "; give a finite number.");
  }
}

void check_evaluation_points(std::span<const Vec2> points) {
  std::vector<double> coordinates(points.size());
  for (const auto axis : {&Vec2::x, &Vec2::y}) {
    for (std::size_t i = 0; i < points.size(); ++i) coordinates[i] = points[i].*axis;
    check_evaluation_points(axis == &Vec2::x ? "x" : "y", coordinates);
  }
}

std::vector<WallPlace> checked_places(const Scene& scene, std::size_t obstacle,
                                      std::span<const double> t, bool off_corners) {
  if (obstacle >= scene.bodies().size()) {
    Key{"obstacle"}.refuse("is " + std::to_string(obstacle) +
                               "; obstacles count from 0, and this problem has " +
                               std::to_string(scene.bodies().size()) + ".",
                           ErrorCode::invalid_input, {obstacle, scene.bodies().size() - 1});
  }
  check_evaluation_points("t", t);
  const Outline& outline = scene.bodies()[obstacle].outline;
  std::vector<WallPlace> places;
  places.reserve(t.size());
  for (const double value : t) {
    // Sine and cosine reduce a large argument exactly, which subtracting multiples of 2π does not.
    Place place = outline.place(
        std::abs(value) <= 2 * two_pi ? value : std::atan2(std::sin(value), std::cos(value)));
    if (off_corners && outline.corner_distance(place) < 1e-14) {
      const double radians = current_scale(scene) * outline.edges()[place.edge].length();
      place.s = std::copysign(1e-6 / std::max(radians, 1.0), place.s);
    }
    // A core holds only the moments of its values.
    const Body& body = scene.bodies()[obstacle];
    if (outline.corner_distance(place) < core_radius(scene, body)) {
      const bool at_end = key_of(place).second_half;
      place.s = (at_end ? -2 : 2) * core_reach(scene, body, place.edge, at_end);
    }
    places.push_back({obstacle, place});
  }
  return places;
}

}  // namespace penumbra
