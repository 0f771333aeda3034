#include <algorithm>

#include "penumbra/math/gauss.hpp"
#include "penumbra/spaces/paper_space.hpp"

// The factors here are empirical: they minimise the mean logarithm of the best-approximation error
// over ellipses up to aspect 10, kites and random shapes. The minima are flat.
namespace penumbra {
namespace {

constexpr int default_degree = 12;

/// What the defaults need to know of the obstacle.
struct Features {
  /// ρ^(2/3) at each shadow boundary: the unit in which ξ and ζ measure the boundary layer.
  Sides layer_units{};
  /// The mean and the standard deviation of the distance from t₁ over the lit arc, weighted by the
  /// curvature. Polynomials resolve a sharp bend best near the end of an interval.
  double bend = 0;
  double bend_spread = 0;
};

Features features_of(const Scene& scene, const Regions& regions) {
  const Curve& curve = scene.curve();
  const LitArc lit = lit_arc(scene);
  const QuadratureRule& gauss = gauss_legendre(8);
  const int panels = curve.feature_samples() / 4;
  const double half_width = (lit.t2 - lit.t1) / panels / 2;
  std::array<double, 3> moments{};
  for (int panel = 0; panel < panels; ++panel) {
    for (std::size_t i = 0; i < gauss.nodes.size(); ++i) {
      const double t = lit.t1 + half_width * (2 * panel + 1 + gauss.nodes[i]);
      const CurvePoint point = curve.at(t);
      // Smooth where |κ| is not, so that the sum does not depend on the parametrisation.
      const double weight = gauss.weights[i] * point.speed() * std::hypot(point.curvature(), 0.3);
      const double distance = curve.arc_length(t) - regions.boundaries[0];
      moments = {moments[0] + weight, moments[1] + weight * distance,
                 moments[2] + weight * square(distance)};
    }
  }
  const double unit = std::cbrt(regions.k / 2);
  const double mean = moments[1] / moments[0];
  return {{unit * scene.fock_length(lit.t1), unit * scene.fock_length(lit.t2)},
          mean,
          std::sqrt(std::max(0.0, moments[2] / moments[0] - square(mean)))};
}

Sides capped(double factor, const Sides& units, double cap_factor, const Sides& caps) {
  return {std::min(factor * units[0], cap_factor * caps[0]),
          std::min(factor * units[1], cap_factor * caps[1])};
}

Sides both(double value) { return {value, value}; }

void fill_change_of_variables(const Regions& regions, const Features& features,
                              SpaceDesign& design) {
  SpaceParameters& p = design.parameters;
  const Sides to_bend{features.bend, regions.lit_length() - features.bend};
  const double half_gap = design.has_illuminated() ? std::min({0.45 * features.bend_spread,
                                                               0.7 * to_bend[0], 0.7 * to_bend[1]})
                                                   : 0;
  if (!p.xi_prime) p.xi_prime = Sides{to_bend[0] - half_gap, to_bend[1] - half_gap};
  if (!p.zeta_prime) {
    p.zeta_prime = both((design.has_deep_shadow() ? 0.36 : 0.5) * regions.shadow_length());
  }
  if (!p.xi) p.xi = capped(0.9, features.layer_units, 0.9, *p.xi_prime);
  const double stretch = 1 + 0.75 * regions.growth();
  if (!p.zeta) p.zeta = capped(3, features.layer_units, stretch, *p.zeta_prime);
}

void fill_levels(const Regions& regions, const Features& features, SpaceDesign& design) {
  SpaceParameters& p = design.parameters;
  const int m = design.levels;
  if (p.epsilon.empty()) {
    for (int j = 1; j <= m; ++j) p.epsilon.push_back((2 * m - 2 * j + 1) / (3.0 * (2 * m + 1)));
  }
  const double shadow_room = regions.shadow_length() * std::pow(regions.k, 1.0 / 3 - p.epsilon[0]);
  if (!p.xi) p.xi = capped(1.2, features.layer_units, 0.45, both(regions.lit_length()));
  if (!p.zeta) p.zeta = capped(2, features.layer_units, 0.45, both(shadow_room));
}

void fill_intervals(const Regions& regions, const Features& features, SpaceDesign& design) {
  if (design.change_of_variables) {
    fill_change_of_variables(regions, features, design);
  } else {
    fill_levels(regions, features, design);
  }
}

/// Wide overlaps, cut to what fits the default intervals at 50 wavelengths. From there on they
/// keep their values, so that each overlap shrinks as k grows.
std::vector<double> default_overlaps(Regions regions, const Features& features,
                                     SpaceDesign design) {
  regions.k = std::min(regions.k, 50.0);
  design.parameters = {};
  design.parameters.overlap = {0.85};
  fill_intervals(regions, features, design);
  return fitting_overlaps(regions, design);
}

}  // namespace

SpaceDesign with_defaults(const Scene& scene, SpaceDesign design) {
  if (design.degrees.empty()) design.degrees = {default_degree};
  check_structure(design);
  const Regions regions(scene);
  const Features features = features_of(scene, regions);
  fill_intervals(regions, features, design);
  SpaceParameters& p = design.parameters;
  if (p.overlap.empty() && design.basis == Basis::trigonometric) {
    p.overlap = default_overlaps(regions, features, design);
  }
  if (p.hat_shape.empty() && !p.overlap.empty()) p.hat_shape = {2.3};
  check_parameters(regions, design);
  return design;
}

}  // namespace penumbra
