#include "spaces/patch.hpp"

#include <algorithm>

#include "math/gauss.hpp"
#include "math/hankel.hpp"
#include "math/roots.hpp"

namespace penumbra {
namespace {

/// The patch's coordinate, and its derivative by u.
struct Mapped {
  double value;
  double slope;
};

Mapped map_to_coordinate(const Patch& patch, double u) {
  const double v = (1 + u) / 2;
  if (patch.growth == 0) {
    return {patch.begin + (patch.end - patch.begin) * v, (patch.end - patch.begin) / 2};
  }
  const double first = patch.begin - patch.anchor;
  const double rise = (patch.end - patch.anchor) * std::exp(-patch.growth) - first;
  const double factor = std::exp(patch.growth * v);
  const double affine = first + rise * v;
  return {patch.anchor + affine * factor, (rise + patch.growth * affine) * factor / 2};
}

}  // namespace

std::size_t dimension(const Space& space) {
  std::size_t total = 0;
  for (const Patch& patch : space) total += patch.size();
  return total;
}

PatchPoint patch_point(const SimpleScene& scene, const Patch& patch, double u) {
  const Curve& curve = scene.curve();
  const Mapped mapped = map_to_coordinate(patch, u);
  const bool by_parameter = patch.coordinate == Coordinate::parameter;

  PatchPoint point;
  point.t = by_parameter ? mapped.value : curve.parameter_at(mapped.value);
  point.curve = curve.at(point.t);
  const double speed = point.curve.speed();
  point.dt_du = by_parameter ? mapped.slope : mapped.slope / speed;
  point.envelope = patch.window.rise.at(mapped.value - patch.begin) *
                   patch.window.fall.at(patch.end - mapped.value) / (by_parameter ? speed : 1);
  if (patch.phase == Phase::incident) {
    point.phase = dot(scene.direction(), point.curve.position);
    point.phase_slope = dot(scene.direction(), point.curve.velocity);
  } else if (patch.phase != Phase::none) {
    const double sign = patch.phase == Phase::forward ? 1 : -1;
    point.phase = sign * (by_parameter ? curve.arc_length(point.t) : mapped.value);
    point.phase_slope = sign * speed;
  }
  return point;
}

double local_variable_at(const Patch& patch, double coordinate) {
  if (patch.growth == 0) return 2 * (coordinate - patch.begin) / (patch.end - patch.begin) - 1;
  return find_root([&](double u) { return map_to_coordinate(patch, u).value - coordinate; }, -1, 1);
}

std::optional<double> local_variable(const Curve& curve, const Patch& patch, double t) {
  const double coordinate = patch.coordinate == Coordinate::parameter ? t : curve.arc_length(t);
  // Every patch shifts its support by the same hair, so that rounding in a shared end neither
  // loses a point nor counts it twice where such points are likely, at the end itself.
  constexpr double hair = 1e-13;
  const double inside = wrap(coordinate, patch.begin - hair);
  if (inside >= patch.end - hair) return std::nullopt;
  return local_variable_at(patch, inside);
}

void local_basis(const Patch& patch, double u, std::span<Complex> values) {
  if (patch.basis == Basis::trigonometric) {
    const int half = patch.degree / 2;
    for (int n = 0; n <= patch.degree; ++n) values[n] = cis(pi * (n - half) * u);
    return;
  }
  std::vector<double> legendre(patch.size());
  legendre_values(u, legendre);
  std::copy(legendre.begin(), legendre.end(), values.begin());
}

bool patch_values(const SimpleScene& scene, const Patch& patch, double t,
                  std::span<Complex> values) {
  const std::optional<double> u = local_variable(scene.curve(), patch, t);
  if (!u) return false;
  const PatchPoint point = patch_point(scene, patch, *u);
  const Complex factor = point.envelope * cis(scene.k() * point.phase);
  local_basis(patch, *u, values);
  for (Complex& value : values.first(patch.size())) value *= factor;
  return true;
}

void basis_values(const SimpleScene& scene, const Space& space, double t,
                  std::span<Complex> values) {
  std::fill(values.begin(), values.end(), Complex());
  for (const Patch& patch : space) {
    patch_values(scene, patch, t, values);
    values = values.subspan(patch.size());
  }
}

}  // namespace penumbra
