#include "methods/panels/corner_core.hpp"

#include <algorithm>

#include "math/long_vectors.hpp"
#include "scene/layout.hpp"
#include "spaces/metal_corner.hpp"
#include "spaces/panel_mesh.hpp"

namespace penumbra {
namespace {

/// An exponent is the root of a computed square, and below this r^λ cannot be told from a constant.
constexpr double least_exponent = 1e-4;

bool is_critical(const CornerGrading& corner, Complex ratio) {
  return corner.core &&
         (ratio.imag() == 0 ? corner.exponent : std::abs(*corner.core)) < least_exponent;
}

/// The polynomial with the moments of (s/unit)^power, at the nodes of a patch from the corner.
ComplexVector projected_power(const Patch& patch, Complex power, double unit) {
  ComplexVector coefficients;
  Complex moment = std::pow((patch.end - patch.begin) / unit, power) / (power + 1.0);
  for (int n = 0; n <= patch.degree; ++n) {
    coefficients.push_back((2.0 * n + 1) * moment);
    moment *= (counts_back(patch) ? -1.0 : 1.0) * (power - 1.0 * n) / (power + (n + 2.0));
  }
  ComplexVector values;
  for (const double u : gauss_legendre(patch.degree + 1).nodes)
    values.push_back(legendre_sum(coefficients, u));
  return values;
}

/// The unknowns of a patch for the field (s/unit)^exponent, or for a current in proportion to its
/// slope.
ComplexVector corner_wave(const Patch& patch, Trace trace, Complex exponent, double unit) {
  const Complex power = trace == Trace::field ? exponent : exponent - 1.0;
  ComplexVector values;
  if (touches(patch, counts_back(patch))) {
    values = projected_power(patch, power, unit);
  } else {
    for (const double u : gauss_legendre(patch.degree + 1).nodes)
      values.push_back(std::pow(std::abs(edge_place(patch, u).s) / unit, power));
  }
  for (Complex& value : values) value *= trace == Trace::field ? 1 : edge_slope(patch, 0) / unit;
  return values;
}

}  // namespace

void add_core_rows(const Discretisation& space, std::size_t target, std::size_t source,
                   std::span<Complex> block) {
  const Patch& own = space.mesh()[target];
  const Patch& outer = space.mesh()[source];
  const std::size_t rows = own.size();
  const std::size_t columns = outer.size();
  if (source == target) {
    for (std::size_t i = 0; i < 2 * rows; ++i) block[i * (2 * columns + 1)] += 1;
  }
  if (source != (counts_back(own) ? target - 1 : target + 1)) return;
  const Complex exponent = core_exponent(space.scene(), own).value_or(0);
  const double unit = own.end - own.begin;
  for (const Trace trace : {Trace::field, Trace::current}) {
    // Least squares on the neighbour's nodes finds the constant and the multiple.
    ComplexVector known = corner_wave(outer, trace, exponent, unit);
    const double share = trace == Trace::field ? 1 / static_cast<double>(columns) : 0;
    Complex mean;
    for (const Complex value : known) mean += share * value;
    for (Complex& value : known) value -= mean;
    const double norm = square(euclidean_norm(known));
    const ComplexVector continued = corner_wave(own, trace, exponent, unit);
    const std::size_t which = space.wall(target).index_of(trace);
    for (std::size_t i = 0; i < rows; ++i) {
      for (std::size_t j = 0; j < columns; ++j) {
        block[((which * rows + i) * 2 + which) * columns + j] -=
            share + (continued[i] - mean) * std::conj(known[j]) / norm;
      }
    }
  }
}

// The exponent of the other symmetry is about π/(π − |turn|) less this one. A wall's bend adds 1.
double core_error(const Scene& scene, const Space& mesh) {
  double error = 0;
  for (const Patch& patch : mesh) {
    const bool at_end = counts_back(patch);
    if (!touches(patch, at_end) || !core_exponent(scene, patch)) continue;
    const Body& body = scene.bodies()[patch.obstacle];
    const CornerGrading corner = corner_grading(scene, body, patch.edge, at_end).value();
    const double extent = std::min({body.outline.edges()[patch.edge].length(), corner.neighbour,
                                    1 / carried_wavenumber(scene, body)});
    const double next =
        std::min(1 + corner.exponent, pi / (pi - std::abs(corner.turn)) - corner.exponent);
    error = std::max(error, std::pow(core_radius(scene, body) / extent, next));
  }
  return error;
}

void refuse_critical_corners(const Scene& scene) {
  for (const Body& body : scene.bodies()) {
    const std::optional<Complex> ratio = negative_density_ratio(scene, body);
    for (std::size_t end = 0; ratio && end < 2 * body.buried.size(); ++end) {
      const bool at_end = end % 2 == 1;
      const auto corner = corner_grading(scene, body, end / 2, at_end);
      if (body.buried[end / 2] || !corner || !is_critical(*corner, *ratio)) continue;
      const Edge& edge = body.outline.edges()[end / 2];
      const double angle = pi - corner->turn;
      const double bound = std::max(angle, two_pi - angle) / std::min(angle, two_pi - angle);
      const Vec2 at = at_end ? edge.end() : edge.start();
      (body.material / "density")
          .refuse("is " + to_text(ratio->real()) +
                      " times that outside, with no loss, and so the problem has no solution: the "
                      "corner of " +
                      body.name + " at " + place_text(scene.frame(), at) +
                      " would hold infinite energy, as it does from " + to_text(-bound, 3) +
                      " to " + to_text(-1 / bound, 3) +
                      ". Give the density its imaginary part, or round the corner.",
                  ErrorCode::unsupported,
                  {.value = ratio->real(), .place = scene.frame().user(at)});
    }
  }
}

}  // namespace penumbra
