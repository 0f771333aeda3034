#include "methods/paper/galerkin_trapezoidal.hpp"

#include <algorithm>
#include <string>

#include "math/gauss.hpp"
#include "operators/kress.hpp"
#include "penumbra/error.hpp"
#include "spaces/sampled_space.hpp"

namespace penumbra {
namespace {

/// The nodes that the rule takes, and the time and memory that it may.
constexpr struct {
  double nodes_per_wavelength = 12;
  /// Kress's rule needs 4 a wavelength where the parameter runs fastest.
  double least_nodes_per_wavelength = 5;
  double max_nodes = 36'000;
  /// Nodes × unknowns: two complex matrices of this size are held.
  double max_entries = 8e6;
} trapezoid;

/// Equally spaced nodes tell a patch's functions apart once they are as dense as its Gauss points.
double nodes_for_patch(const SimpleScene& scene, const Patch& patch) {
  const QuadratureRule& gauss = gauss_legendre(patch.degree + 2);
  double step = two_pi;
  for (std::size_t i = 0; i < gauss.nodes.size(); ++i) {
    const double du = patch.basis == Basis::legendre ? gauss.weights[i] : 1.0 / (patch.degree + 2);
    step = std::min(step, du * patch_point(scene, patch, gauss.nodes[i]).dt_du);
  }
  return two_pi / step;
}

[[noreturn]] void refuse(double nodes, double limit, const std::string& remedy,
                         const ErrorDetails& details = {}) {
  throw Error(ErrorCode::too_large, "quadrature",
              "quadrature is \"trapezoidal\", which needs " + to_text(std::ceil(nodes), 9) +
                  " points here, above its limit of " + to_text(std::floor(limit)) +
                  ". Use the quadrature \"levin\" with the equation \"cfie\", or " + remedy + ".",
              details);
}

}  // namespace

std::size_t trapezoidal_nodes(const SimpleScene& scene, const Space& space) {
  const Curve& curve = scene.curve();
  const double limit =
      std::min(trapezoid.max_nodes, trapezoid.max_entries / static_cast<double>(dimension(space)));
  const double per_wavelength = std::max(trapezoid.nodes_per_wavelength,
                                         trapezoid.least_nodes_per_wavelength * curve.max_speed());
  const double for_wave = per_wavelength * scene.k();
  if (for_wave > limit) {
    const double largest_k = limit / per_wavelength / curve.frame().scale;
    refuse(for_wave, limit, "keep k below " + to_text(0.995 * largest_k, 3),
           {.value = scene.k() / curve.frame().scale, .limit = 0.995 * largest_k, .related = "k"});
  }
  double nodes = std::max<double>(for_wave, curve.feature_samples());
  for (const Patch& patch : space) nodes = std::max(nodes, nodes_for_patch(scene, patch));
  if (nodes > limit) refuse(nodes, limit, "a lower degree and longer intervals");
  return 2 * static_cast<std::size_t>(std::ceil(nodes / 2 - 1e-6));
}

DenseSolution solve_trapezoidal(const SimpleScene& scene, const Space& space, Equation equation,
                                const Progress& progress) {
  const std::size_t nodes = trapezoidal_nodes(scene, space);
  const KressOperator kress(scene, equation, nodes);
  const double step = two_pi / static_cast<double>(nodes);
  BoundaryRule rule;
  std::vector<double> speeds;
  for (std::size_t i = 0; i < nodes; ++i) {
    rule.t.push_back(step * static_cast<double>(i));
    speeds.push_back(scene.curve().at(rule.t[i]).speed());
    rule.weights.push_back(step * speeds[i]);
  }
  const SampledSpace basis(scene, space, rule);

  // Kress's operator takes and gives values times the speed.
  Matrix columns = basis.values();
  for (std::size_t j = 0; j < columns.columns(); ++j) {
    for (std::size_t i = 0; i < nodes; ++i) columns(i, j) *= speeds[i];
  }
  columns = kress.apply(columns, progress);
  for (std::size_t j = 0; j < columns.columns(); ++j) {
    for (std::size_t i = 0; i < nodes; ++i) columns(i, j) /= speeds[i];
  }
  std::vector<Complex> data = kress.right_hand_side();
  for (std::size_t i = 0; i < nodes; ++i) data[i] /= speeds[i];
  return galerkin_coefficients(basis, columns, data);
}

}  // namespace penumbra
