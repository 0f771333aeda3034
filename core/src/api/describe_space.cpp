#include <algorithm>

#include "api/stored.hpp"
#include "geometry/key.hpp"
#include "penumbra/limits.hpp"
#include "penumbra/solvers/describe.hpp"
#include "spaces/edge_patch.hpp"
#include "spaces/patch.hpp"

namespace penumbra {
namespace {

double user_arc_length(const Curve& curve, double user_t) {
  const Frame& frame = curve.frame();
  return frame.orientation * frame.scale * curve.arc_length(frame.parameter(user_t));
}

/// The user's parameter at the place u of a patch, counted so that it grows with u.
double user_parameter(const SimpleScene& scene, const Patch& patch, double u) {
  const Frame& frame = scene.curve().frame();
  return frame.parameter(patch_point(scene, patch, frame.orientation * u).t);
}

SupportInterval support_of(const SimpleScene& scene, const Patch& patch) {
  const double start = user_parameter(scene, patch, -1);
  const double from = wrap(start);
  const double width = std::min(user_parameter(scene, patch, 1) - start, two_pi);
  const bool anticlockwise = scene.curve().frame().orientation > 0;
  return {patch.name, from, from + width, patch.degree,
          anticlockwise ? patch.phase : reversed(patch.phase)};
}

SupportInterval edge_support_of(const Scene& scene, const Patch& patch) {
  const auto obstacle = static_cast<std::size_t>(patch.obstacle);
  const Outline& outline = scene.bodies()[obstacle].outline;
  // Next to a corner, a patch may be narrower than the rounding of t.
  const double from =
      std::min(outline.parameter(edge_place(patch, -1)), std::nextafter(two_pi, 0.0));
  const double to = std::max(outline.parameter(edge_place(patch, 1)), std::nextafter(from, 7.0));
  return {patch.name, from, to, patch.degree, patch.phase, obstacle, patch.trace};
}

/// One of a patch's `BasisSamples`, and the value of the patch's own local variable there.
struct BasisPoint {
  double t;
  double arc_length;
  double window;
  double local;
};

BasisPoint basis_point(const Scene& whole, const Patch& patch, double u) {
  if (patch.coordinate == Coordinate::edge) {
    const Outline& outline = whole.bodies()[static_cast<std::size_t>(patch.obstacle)].outline;
    const Place place = edge_place(patch, u);
    return {outline.parameter(place), whole.frame().scale * outline.arc_length(place), 1, u};
  }
  const SimpleScene& scene = *whole.simple();
  const Frame& frame = whole.frame();
  const double start = user_parameter(scene, patch, -1);
  const PatchPoint point = patch_point(scene, patch, frame.orientation * u);
  const double t = frame.parameter(point.t) + (wrap(start) - start);
  const bool over_speed = patch.coordinate == Coordinate::parameter;
  return {t, user_arc_length(scene.curve(), t),
          point.envelope * (over_speed ? point.curve.speed() : 1), frame.orientation * u};
}

const Patch& patch_of(const Solution& solution, std::size_t interval) {
  const auto* expansion = std::get_if<Expansion>(&solution.current);
  if (expansion == nullptr) {
    throw Error(ErrorCode::unsupported, "solution.method",
                "This solution has no intervals, because it comes from nystrom or series. Solve "
                "with creeping, panels or one of the paper's spaces.");
  }
  if (interval >= expansion->space.size()) {
    Key{"intervalIndex"}.refuse("is " + std::to_string(interval) + "; it must be below " +
                                    std::to_string(expansion->space.size()) +
                                    ", the number of intervals.",
                                ErrorCode::invalid_input, {interval, expansion->space.size() - 1});
  }
  return expansion->space[interval];
}

void check_samples(const Patch& patch, std::size_t samples) {
  const std::size_t most = limits::max_evaluation_points / patch.size();
  if (samples >= 2 && samples <= most) return;
  Key{"samples"}.refuse("is " + std::to_string(samples) + "; at this degree it must be from 2 to " +
                            std::to_string(most) + ".",
                        samples < 2 ? ErrorCode::invalid_input : ErrorCode::too_large,
                        {samples, samples < 2 ? 2 : most});
}

}  // namespace

std::vector<SupportInterval> support_intervals(const Solution& solution) {
  const auto* expansion = std::get_if<Expansion>(&solution.current);
  if (expansion == nullptr) return {};
  const Scene scene = checked_scene(solution);
  std::vector<SupportInterval> intervals;
  intervals.reserve(expansion->space.size());
  for (const Patch& patch : expansion->space) {
    intervals.push_back(patch.coordinate == Coordinate::edge ? edge_support_of(scene, patch)
                                                             : support_of(*scene.simple(), patch));
  }
  return intervals;
}

BasisSamples sample_basis(const Solution& solution, std::size_t interval, std::size_t samples) {
  const Scene scene = checked_scene(solution);
  const Patch& patch = patch_of(solution, interval);
  check_samples(patch, samples);
  BasisSamples basis;
  basis.functions.resize(patch.size());
  std::vector<Complex> values(patch.size());
  for (std::size_t j = 0; j < samples; ++j) {
    const double u = 2 * static_cast<double>(j) / static_cast<double>(samples - 1) - 1;
    const BasisPoint point = basis_point(scene, patch, u);
    basis.u.push_back(u);
    basis.t.push_back(point.t);
    basis.arc_length.push_back(point.arc_length);
    basis.window.push_back(point.window);
    local_basis(patch, point.local, values);
    for (std::size_t n = 0; n < values.size(); ++n) {
      basis.functions[n].push_back(point.window * values[n]);
    }
  }
  return basis;
}

}  // namespace penumbra
