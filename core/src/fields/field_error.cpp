#include "fields/field_error.hpp"

#include <algorithm>

#include "fields/boundary_values.hpp"
#include "fields/scene_field.hpp"
#include "fields/wall_rule.hpp"

namespace penumbra {
namespace {

/// The field's error over the walls' relative error times the local size of the waves. Empirical:
/// more hides levels that are sound, and less lets a wrong one pass.
constexpr double transfer = 4;
/// The norm hardly sees an error that gathers in one place. This many times more may stand on the
/// wall, and fades with the distance. Empirical.
constexpr double gathering = 2;
/// The norm's weight hides more at a corner, where it may grow like 1/√r up to this factor.
/// Empirical.
constexpr double most_at_corner = 30;
/// The radians over which those two fade for panels. `creeping` has longer patches and a sharper
/// estimate, and takes one radian. Empirical: more raises the floor further from the walls.
constexpr double panel_zone = 0.01;
/// For `creeping` a corner's zone is at least this long, since at high k the patches at a vertex
/// can hold most of the error on ever less of the wall. Empirical.
constexpr double vertex_share = 5e-4;

/// Of the sums and special functions, relative to their terms. The layers on edges have their own.
constexpr double sum_rounding = 1e-13;
constexpr double picture_precision = 1e-3;
/// Of a normalised position, relative to its size.
constexpr double place_rounding = 4e-16;

/// The worse of the two estimates. But the shadow's is relative to less, and cannot matter more
/// than the global error would if all of it were focused, which gains √k.
double wall_error(const Scene& scene, const RelativeErrors& estimate) {
  const double global = std::abs(estimate.global);
  return std::max(global, std::min(estimate.shadow, global * std::sqrt(current_scale(scene))));
}

class ErrorModel {
 public:
  ErrorModel(const Scene& scene, const Solution& solution, Precision precision,
             const Progress& progress)
      : scene_(scene),
        walls_(wall_sizes(scene, solution.current, progress)),
        relative_(transfer * wall_error(scene, solution.error_estimate)),
        by_creeping_(on_edges(solution.current) != nullptr && solution.method == Method::creeping),
        by_layers_(!is_series(solution.current)),
        evaluation_(precision == Precision::picture ? picture_precision
                    : by_layers_                    ? transfer * full_precision
                                                    : sum_rounding) {}

  FieldError at(Vec2 x, Complex field, const SceneLocator::Whereabouts& found) const {
    const double blur = place_rounding * (2 + length(x));
    FieldError error{.incident = incident_rounding(x, blur)};
    if (!found.wall) return error;
    const SceneLocator::Foot& foot = *found.wall;
    const double distance = std::abs(foot.distance);
    const bool inside = found.medium == SceneLocator::nowhere;
    if (inside && field == 0.0 && distance > blur) return error;

    const Body& body = scene_.bodies()[foot.body];
    const std::size_t index = inside ? body.outside : found.medium;
    const Medium& medium = scene_.media()[index];
    const double rate = std::max(std::abs(medium.k), 1.0);
    const double from_walls = radiated_size(medium, distance);
    const double incident = index == 0 ? std::abs(scene_.illumination().at(x).value) : 0;
    const double waves = std::max(std::abs(field), incident);

    // A point within the margin is moved onto a wall, or off a screen. At a corner the field
    // changes at worst like √r.
    const bool moved = by_layers_ && distance <= wall_margin;
    const double shift = blur + (!moved ? 0 : body.outline.closed() ? distance : wall_margin);
    const double off_corner = std::max(distance, scene_.corner_distance(foot.body, foot.place));
    const double singular = 1 / std::sqrt(rate * std::max(off_corner, shift));

    double carried = from_walls * std::exp(-medium.k.imag() * distance);
    carried *= 1 + gathering / (by_creeping_ ? std::sqrt(1 + rate * distance)
                                             : 1 + rate * distance / panel_zone);
    const double corner_zone = by_creeping_ ? std::max(1.0, rate * vertex_share) : panel_zone;
    carried *= std::clamp(singular * std::sqrt(corner_zone), 1.0, most_at_corner);
    if (medium.images.size() > 1) carried *= left_by_image(x, rate, distance);

    double rounding = evaluation_ + rate * shift * (1 + singular);
    if (by_layers_ && body.wall.field_unknown && !(moved && body.outline.closed())) {
      // The double layer's kernel is 1/2πr.
      rounding += blur / (two_pi * std::max(distance, wall_margin));
    }
    error.total = relative_ * std::max(carried, waves) + rounding * (from_walls + waves) +
                  (index == 0 ? error.incident : 0);
    return error;
  }

 private:
  double incident_rounding(Vec2 x, double blur) const {
    const auto rounding = [](const FieldJet& wave, double shift) {
      return sum_rounding * std::abs(wave.value) +
             shift * std::hypot(std::abs(wave.dx), std::abs(wave.dy));
    };
    const double reflected = scene_.ground() ? 2 * std::abs(scene_.ground()->y) : 0;
    double sum = 0;
    for (const Emitter& source : scene_.sources())
      sum += rounding(source.field(x),
                      blur + place_rounding * (source.at ? length(*source.at) : reflected));
    return sum;
  }

  /// What boundary values of the walls' mean size would radiate that far, if they kept their phase
  /// for a wavelength and the medium did not damp.
  double radiated_size(const Medium& medium, double distance) const {
    const double k = std::abs(medium.k);
    const double flux = std::max(1.0, std::abs(medium.density)) * walls_.current;
    return std::hypot(walls_.field, flux / std::max(k, 1.0)) /
           std::sqrt(std::max(1.0, std::min(k, 1.0) * distance * 2 / pi));
  }

  /// Near a soft ground, and at grazing angles to it, an error's image nearly cancels it.
  double left_by_image(Vec2 x, double rate, double distance) const {
    const Mirror& ground = *scene_.ground();
    if (ground.sign > 0 || distance == 0) return 1;
    const double sine = std::min(1.0, (walls_.top - ground.y) / distance);
    return std::min(1.0, 2 * (rate + 1 / distance) * std::abs(x.y - ground.y) * sine);
  }

  const Scene& scene_;
  WallSizes walls_;
  double relative_;
  bool by_creeping_;
  bool by_layers_;
  double evaluation_;
};

}  // namespace

std::vector<FieldError> field_errors(const Scene& scene, const Solution& solution,
                                     std::span<const Vec2> points, std::span<const Complex> field,
                                     Precision precision, const Progress& progress) {
  const ErrorModel model(scene, solution, precision, progress);
  const std::vector<SceneLocator::Whereabouts> found = SceneLocator(scene).locate(points, INFINITY);
  std::vector<FieldError> errors(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    errors[i] = model.at(points[i], field[i], found[i]);
  return errors;
}

}  // namespace penumbra
