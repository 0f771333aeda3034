#include "fields/scene_field.hpp"

#include <map>

#include "fields/edge_values.hpp"
#include "fields/layer_field.hpp"

namespace penumbra {
namespace {

/// Nearer to a wall than this, the rounding of positions would show in the double layer.
constexpr double wall_margin = 2e-10;

/// The points of one medium, or of the walls, and their places in the caller's list.
template <class Point>
struct Group {
  std::vector<Point> points;
  std::vector<std::size_t> indices;

  void add(const Point& point, std::size_t index) {
    points.push_back(point);
    indices.push_back(index);
  }
};

}  // namespace

std::vector<Complex> scene_field(const Scene& scene, const Expansion& values,
                                 std::span<const Vec2> points, double precision,
                                 const Progress& progress) {
  const std::vector<SceneLocator::Whereabouts> found =
      SceneLocator(scene).locate(points, wall_margin);
  std::map<int, Group<Vec2>> media;
  Group<WallPlace> walls;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::optional<SceneLocator::Foot>& foot = found[i].wall;
    if (foot && scene.bodies()[foot->body].outline.closed()) {
      walls.add({foot->body, foot->place}, i);
    } else if (found[i].medium != SceneLocator::nowhere) {
      // A screen holds only the jump, so the field is taken just beside it.
      const double shift =
          foot ? (foot->distance < -1e-14 ? -wall_margin : wall_margin) - foot->distance : 0;
      media[found[i].medium].add(foot ? points[i] + shift * foot->outward : points[i], i);
    }
  }

  std::vector<Complex> field(points.size());
  const std::vector<Complex> on_walls = edge_values(scene, values, Trace::field, walls.points);
  for (std::size_t j = 0; j < on_walls.size(); ++j) field[walls.indices[j]] = on_walls[j];
  for (const auto& [medium, group] : media) {
    const std::vector<Complex> layers =
        LayerField(scene, values, medium, precision).near(group.points, progress);
    for (std::size_t j = 0; j < layers.size(); ++j) {
      field[group.indices[j]] =
          layers[j] + (medium == 0 ? scene.illumination().at(group.points[j]).value : 0);
    }
  }
  return field;
}

}  // namespace penumbra
