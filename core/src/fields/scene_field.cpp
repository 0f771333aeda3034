#include "fields/scene_field.hpp"

#include <map>

#include "fields/edge_values.hpp"
#include "fields/layer_field.hpp"
#include "fields/wave_field.hpp"
#include "fields/wave_picture.hpp"
#include "spaces/edge_phase.hpp"

namespace penumbra {
namespace {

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

std::vector<Complex> scattered_field(const Scene& scene, const Expansion& values, int medium,
                                     std::span<const Vec2> points, double precision,
                                     const Progress& progress) {
  if (!carries_phases(values.space))
    return LayerField(scene, values, medium, precision).near(points, progress);
  if (precision > 1e-6) return wave_picture(scene, values, points, progress);
  return WaveField(scene, values, precision).near(points, progress);
}

}  // namespace

std::vector<Complex> scene_field(const Scene& scene, const Expansion& values,
                                 std::span<const Vec2> points, double precision,
                                 const Progress& progress) {
  // The quadrature of a picture with phases passes over what is nearer than 1e-5 radians.
  const bool coarse = precision > 1e-6 && carries_phases(values.space);
  const double margin = std::max(wall_margin, coarse ? 1e-4 / scene.k() : 0);
  const std::vector<SceneLocator::Whereabouts> found = SceneLocator(scene).locate(points, margin);
  std::map<int, Group<Vec2>> media;
  Group<WallPlace> walls;
  std::vector<double> heights;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::optional<SceneLocator::Foot>& foot = found[i].wall;
    if (foot && scene.bodies()[foot->body].outline.closed()) {
      walls.add({foot->body, foot->place}, i);
      heights.push_back(foot->distance);
    } else if (found[i].medium != SceneLocator::nowhere) {
      // A screen holds only the jump, so the field is taken just beside it.
      const double shift = foot ? (foot->distance < -1e-14 ? -margin : margin) - foot->distance : 0;
      media[found[i].medium].add(foot ? points[i] + shift * foot->outward : points[i], i);
    }
  }

  std::vector<Complex> field(points.size());
  std::vector<Complex> on_walls = edge_values(scene, values, Trace::field, walls.points);
  // At a million wavelengths the field changes even within the margin.
  const std::vector<Complex> slopes = edge_values(scene, values, Trace::current, walls.points);
  for (std::size_t j = 0; j < on_walls.size(); ++j) {
    const auto& [body, place] = walls.points[j];
    const Body& own = scene.bodies()[body];
    const double distance = std::abs(heights[j]);
    if (distance < 1e-14 || scene.corner_distance(body, place) < distance) continue;
    if (heights[j] > 0) {
      on_walls[j] += heights[j] * (slopes[j] + own.wall.admittance * on_walls[j]);
    } else if (own.inside) {
      const Complex ratio = scene.media()[*own.inside].density / scene.media()[own.outside].density;
      on_walls[j] += heights[j] * ratio * slopes[j];
    }
  }
  for (std::size_t j = 0; j < on_walls.size(); ++j) field[walls.indices[j]] = on_walls[j];
  for (const auto& [medium, group] : media) {
    const std::vector<Complex> layers =
        scattered_field(scene, values, medium, group.points, precision, progress);
    for (std::size_t j = 0; j < layers.size(); ++j) {
      field[group.indices[j]] =
          layers[j] + (medium == 0 ? scene.illumination().at(group.points[j]).value : 0);
    }
  }
  return field;
}

}  // namespace penumbra
