#include "penumbra/solvers/describe.hpp"

#include <algorithm>
#include <limits>

#include "fields/current.hpp"
#include "math/roots.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include "penumbra/solvers/results.hpp"

namespace penumbra {
namespace {

SimpleScene scene_of(const Problem& problem) {
  return {problem.shape, problem.k, problem.incidence_deg};
}

Complex incident_wave(const SimpleScene& scene, const CurvePoint& point) {
  return scene.centre_phase() * scene.wave().at(point.position);
}

double user_arc_length(const Curve& curve, double user_t) {
  const Frame& frame = curve.frame();
  return frame.orientation * frame.scale * curve.arc_length(frame.parameter(user_t));
}

/// The largest value of direction·γ.
double reach(const Curve& curve, Vec2 direction) {
  const auto slope = [&](double t) { return dot(direction, curve.at(t).velocity); };
  const int samples = curve.feature_samples();
  const double step = two_pi / samples;
  double largest = -std::numeric_limits<double>::infinity();
  for (int j = 0; j < samples; ++j) {
    const double t = j * step;
    const bool peaks = slope(t) > 0 && slope(t + step) <= 0;
    const double peak = peaks ? find_root(slope, t, t + step) : t;
    largest = std::max(largest, dot(direction, curve.at(peak).position));
  }
  return largest;
}

bool is_convex(const Curve& curve) {
  const int samples = 4 * curve.feature_samples();
  for (int j = 0; j < samples; ++j) {
    if (curve.at(two_pi * j / samples).curvature() < -1e-9) return false;
  }
  return true;
}

/// Whether the ray that ends at a lit point has left the obstacle before, through a shadow arc.
/// Between two shadow boundaries, the offset across the rays is monotonic.
bool is_hidden(const SimpleScene& scene, Vec2 point) {
  const std::vector<double>& ends = scene.shadow_boundaries();
  if (ends.size() <= 2) return false;
  const auto towards = [&](double t) { return scene.curve().at(t).position - point; };
  const auto offset = [&](double t) { return cross(scene.direction(), towards(t)); };
  for (std::size_t j = 0; j < ends.size(); ++j) {
    const double a = ends[j];
    const double b = j + 1 < ends.size() ? ends[j + 1] : ends[0] + two_pi;
    if (!scene.in_shadow((a + b) / 2) || (offset(a) > 0) == (offset(b) > 0)) continue;
    if (dot(scene.direction(), towards(find_root(offset, a, b))) < 0) return true;
  }
  return false;
}

Phase reversed(Phase phase) {
  if (phase == Phase::forward) return Phase::backward;
  return phase == Phase::backward ? Phase::forward : phase;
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

const Patch& patch_of(const Solution& solution, std::size_t interval) {
  surface_current(solution, {});  // Throws unless the solution is well formed.
  const auto* expansion = std::get_if<Expansion>(&solution.current);
  if (expansion == nullptr) {
    throw Error(ErrorCode::unsupported, "solution.method",
                "This solution has no intervals, because it comes from nystrom or series. Solve "
                "with creeping or one of the paper's spaces.");
  }
  if (interval >= expansion->space.size()) {
    throw Error(ErrorCode::invalid_input, "intervalIndex",
                "intervalIndex is " + std::to_string(interval) + "; it must be below " +
                    std::to_string(expansion->space.size()) + ", the number of intervals.");
  }
  return expansion->space[interval];
}

void check_samples(const Patch& patch, std::size_t samples) {
  const std::size_t most = limits::max_evaluation_points / patch.size();
  if (samples >= 2 && samples <= most) return;
  throw Error(samples < 2 ? ErrorCode::invalid_input : ErrorCode::too_large, "samples",
              "samples is " + std::to_string(samples) + "; at this degree it must be from 2 to " +
                  std::to_string(most) + ".");
}

}  // namespace

ProblemDescription describe(const Problem& problem) {
  const SimpleScene scene = scene_of(problem);
  const Curve& curve = scene.curve();
  const Frame& frame = curve.frame();
  std::vector<ShadowBoundary> boundaries;
  for (const double t : scene.shadow_boundaries()) {
    boundaries.push_back({wrap(frame.parameter(t)), frame.user(curve.at(t).position),
                          frame.scale * scene.fock_length(t)});
  }
  std::sort(boundaries.begin(), boundaries.end(),
            [](const ShadowBoundary& a, const ShadowBoundary& b) { return a.t < b.t; });
  return {.perimeter = two_pi * frame.scale,
          .wavelengths = scene.k(),
          .lower = frame.user({-reach(curve, {-1, 0}), -reach(curve, {0, -1})}),
          .upper = frame.user({reach(curve, {1, 0}), reach(curve, {0, 1})}),
          .anticlockwise = frame.orientation > 0,
          .convex = is_convex(curve),
          .shadow_boundaries = boundaries};
}

std::vector<BoundarySample> sample_boundary(const Problem& problem, std::span<const double> t,
                                            std::size_t /*obstacle*/) {
  const SimpleScene scene = scene_of(problem);
  const Curve& curve = scene.curve();
  const Frame& frame = curve.frame();
  std::vector<BoundarySample> samples;
  samples.reserve(t.size());
  for (const double user_t : t) {
    const CurvePoint point = curve.at(frame.parameter(user_t));
    samples.push_back({.position = frame.user(point.position),
                       .normal = point.normal(),
                       .arc_length = user_arc_length(curve, user_t),
                       .speed = frame.scale * point.speed(),
                       .curvature = point.curvature() / frame.scale,
                       .shadow = dot(scene.direction(), point.normal()) > 0});
  }
  return samples;
}

std::vector<Complex> physical_optics(const Problem& problem, std::span<const double> t,
                                     std::size_t /*obstacle*/, Trace /*trace*/) {
  const SimpleScene scene = scene_of(problem);
  std::vector<Complex> current(t.size());
  for (std::size_t j = 0; j < t.size(); ++j) {
    const CurvePoint point = scene.curve().at(scene.curve().frame().parameter(t[j]));
    const double facing = dot(scene.direction(), point.normal());
    if (facing >= 0 || is_hidden(scene, point.position)) continue;
    current[j] = Complex(0, 2 * problem.k * facing) * incident_wave(scene, point);
  }
  return current;
}

std::vector<Complex> slow_amplitude(const Solution& solution, std::span<const double> t,
                                    const Progress& progress, std::size_t /*obstacle*/,
                                    Trace /*trace*/) {
  std::vector<Complex> amplitude = surface_current(solution, t, progress);
  const SimpleScene scene = scene_of(solution.problem);
  for (std::size_t j = 0; j < t.size(); ++j) {
    const CurvePoint point = scene.curve().at(scene.curve().frame().parameter(t[j]));
    amplitude[j] *= std::conj(incident_wave(scene, point));
  }
  return amplitude;
}

std::vector<SupportInterval> support_intervals(const Solution& solution) {
  const auto* expansion = std::get_if<Expansion>(&solution.current);
  if (expansion == nullptr) return {};
  const SimpleScene scene = scene_of(solution.problem);
  std::vector<SupportInterval> intervals;
  intervals.reserve(expansion->space.size());
  for (const Patch& patch : expansion->space) intervals.push_back(support_of(scene, patch));
  return intervals;
}

BasisSamples sample_basis(const Solution& solution, std::size_t interval, std::size_t samples) {
  const Patch& patch = patch_of(solution, interval);
  check_samples(patch, samples);
  const SimpleScene scene = scene_of(solution.problem);
  const Frame& frame = scene.curve().frame();
  const double turns = support_of(scene, patch).from - user_parameter(scene, patch, -1);
  BasisSamples basis;
  basis.functions.resize(patch.size());
  std::vector<Complex> values(patch.size());
  for (std::size_t j = 0; j < samples; ++j) {
    const double u = 2 * static_cast<double>(j) / static_cast<double>(samples - 1) - 1;
    const PatchPoint point = patch_point(scene, patch, frame.orientation * u);
    const bool over_speed = patch.coordinate == Coordinate::parameter;
    const double window = point.envelope * (over_speed ? point.curve.speed() : 1);
    basis.u.push_back(u);
    basis.t.push_back(frame.parameter(point.t) + turns);
    basis.arc_length.push_back(user_arc_length(scene.curve(), basis.t.back()));
    basis.window.push_back(window);
    local_basis(patch, frame.orientation * u, values);
    for (std::size_t n = 0; n < values.size(); ++n)
      basis.functions[n].push_back(window * values[n]);
  }
  return basis;
}

}  // namespace penumbra
