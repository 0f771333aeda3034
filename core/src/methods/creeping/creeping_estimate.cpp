#include "methods/creeping/creeping_estimate.hpp"

#include <algorithm>

#include "scene/rounding.hpp"

namespace penumbra {
namespace {

/// The error's norm over the norm of residual/gain. The inverse operator has norm about 2 on a
/// convex obstacle, and least squares hides part of an oscillating residual. Calibrated: more costs
/// unknowns, and less understates the error.
constexpr double error_over_residual = 2.5;

using Member = Collocation::Member;

Complex member_value(const SimpleScene& scene, const Member& member, double t) {
  std::vector<Complex> basis(member.patch.size());
  Complex value;
  if (patch_values(scene, member.patch, t, basis)) {
    for (std::size_t n = 0; n < basis.size(); ++n) value += member.coefficients[n] * basis[n];
  }
  return value;
}

/// ‖η‖ over the boundary and over the shadow. Each family's rows serve for the half of the shadow
/// where it starts.
RelativeErrors current_norms(const SimpleScene& scene, const LitArc& lit,
                             const Collocation& system) {
  const double half_shadow = (lit.t1 + two_pi - lit.t2) / 2;
  double light = 0;
  double shadow = 0;
  for (const Member& member : system.members()) {
    for (const Collocation::Row& row : member.rows) {
      const double t = row.point.t;
      if (t < lit.t1 - half_shadow || t > lit.t2 + half_shadow) continue;
      Complex value;
      for (const Member& other : system.members()) value += member_value(scene, other, t);
      (member.patch.phase == Phase::incident ? light : shadow) += row.weight * std::norm(value);
    }
  }
  return {std::sqrt(light + shadow), std::sqrt(shadow)};
}

/// The norm of what lies beyond a family's front, supposing that it decays no slower than e^{−τ}.
double cut_off_norm(const SimpleScene& scene, const CreepingLayout& layout,
                    const Collocation& system, Phase phase) {
  const double front = layout.front(phase);
  const double sign = phase == Phase::forward ? 1 : -1;
  for (const Member& member : system.members()) {
    const Patch& patch = member.patch;
    if (patch.phase != phase || (sign > 0 ? patch.end : patch.begin) != front) continue;
    double size = 0;
    for (const double back : {0.01, 0.05}) {
      const double t = front - sign * back * (patch.end - patch.begin);
      size = std::max(size, std::abs(member_value(scene, member, t)));
    }
    return size * std::sqrt(scene.fock_length(front) / 2);
  }
  return 0;
}

}  // namespace

// For a wave of tangential wavenumber ξk the operator multiplies by ½ + 1/(2√(1 − ξ²)). The error
// differs from the patch's own wave by a wavenumber of about 3(d + 1)/length.
double operator_gain(const SimpleScene& scene, const Patch& patch) {
  double facing = 0;
  double speed = 0;
  for (const double u : {-1.0, 0.0, 1.0}) {
    const PatchPoint point = patch_point(scene, patch, u);
    facing += (1 - square(point.phase_slope / point.curve.speed())) / 3;
    speed += point.ds_du() / 3;
  }
  const double offset = 3 * (patch.degree + 1) / (2 * speed);
  return 0.5 * std::sqrt(1 + 1 / (facing + 2 * offset / scene.k()));
}

RelativeErrors rounding_errors(const SimpleScene& scene) {
  // The shadow's norm is smaller than the whole by √k, and the gain there is k^⅓/10.
  const double global = 1e-14 + phase_rounding(scene);
  return {global, global + (1e-14 + 3e-16 * scene.k()) * (1 + 5 * std::pow(scene.k(), 1.0 / 6))};
}

CreepingEstimate estimate_error(const SimpleScene& scene, const CreepingLayout& layout,
                                const Collocation& system, double quadrature_error) {
  const RelativeErrors norms = current_norms(scene, layout.lit(), system);

  // An error on the lit side reaches the shadow as a residual of its own size, and is divided by
  // the gain there.
  double shadow_gain = INFINITY;
  for (const Member& member : system.members()) {
    if (member.patch.phase != Phase::incident) shadow_gain = std::min(shadow_gain, member.gain);
  }

  CreepingEstimate estimate;
  const RelativeErrors rounding = rounding_errors(scene);
  RelativeErrors squares{square(rounding.global), square(rounding.shadow)};
  const auto count = [&](double in_all, double in_shadow) {
    squares.global += square(in_all / norms.global);
    squares.shadow += square(in_shadow / norms.shadow);
    return std::max(in_all / norms.global, in_shadow / norms.shadow);
  };
  count(quadrature_error, quadrature_error / shadow_gain);
  for (const Member& member : system.members()) {
    double sum = 0;
    for (const Collocation::Row& row : member.rows) sum += row.weight * std::norm(row.residual);
    const double residual = error_over_residual * std::sqrt(sum);
    estimate.of_member.push_back(
        count(residual / member.gain, residual / std::max(member.gain, shadow_gain)));
  }
  // Where other patches lie beyond a front, their residual shows what is lost.
  const bool gap = layout.front(Phase::forward) < layout.front(Phase::backward) + two_pi;
  const double most_lost = gap ? INFINITY : 0.5 * norms.shadow * std::sqrt(squares.shadow);
  for (std::size_t side = 0; side < 2; ++side) {
    const double lost =
        std::min(most_lost, cut_off_norm(scene, layout, system, creeping_phases[side]));
    estimate.of_front[side] = count(lost, lost);
  }
  estimate.errors = {std::sqrt(squares.global), std::sqrt(squares.shadow)};
  return estimate;
}

}  // namespace penumbra
