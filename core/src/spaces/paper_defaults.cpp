#include <algorithm>

#include "spaces/lit_junctions.hpp"
#include "spaces/paper_space.hpp"

// The factors here are empirical: they minimise the mean logarithm of the best-approximation error
// over ellipses up to aspect 10, kites and random shapes. The minima are flat.
namespace penumbra {
namespace {

constexpr int default_degree = 12;

Sides both(double value) { return {value, value}; }

Sides capped(double factor, const Sides& units, double cap_factor, const Sides& caps) {
  return {std::min(factor * units[0], cap_factor * caps[0]),
          std::min(factor * units[1], cap_factor * caps[1])};
}

/// What the defaults need to know of the obstacle.
struct Features {
  /// ρ^(2/3) at each shadow boundary: the unit in which ξ and ζ measure the boundary layer.
  Sides layer_units{};
  Sides xi_prime{};
};

Features features_of(const SimpleScene& scene, const Regions& regions, const SpaceDesign& design) {
  const LitArc lit = lit_arc(scene);
  const double unit = std::cbrt(regions.k / 2);
  const Sides units{unit * scene.fock_length(lit.t1), unit * scene.fock_length(lit.t2)};
  if (!design.change_of_variables) return {units};
  // Where the transitions begin at about 200 wavelengths, so that ξ′ does not move with k.
  const Sides inner = capped(0.15, units, 0.07, both(regions.lit_length()));
  Sides xi_prime = lit_junctions(scene, regions, inner, design.has_illuminated());
  if (design.basis == Basis::trigonometric) {
    // A junction near a shadow boundary would leave no room for its overlap.
    const double even = regions.lit_length() / (design.has_illuminated() ? 3 : 2);
    for (double& distance : xi_prime) distance += 0.3 * (even - distance);
  }
  return {units, xi_prime};
}

/// Moves default outer junctions out to at least `least`, as far as the region allows.
Sides making_room(Sides primes, const Sides& least, double region_length, bool parted) {
  const double usable = (parted ? 0.98 : 1) * region_length;
  if (least[0] + least[1] > usable) return primes;
  for (std::size_t side = 0; side < 2; ++side) {
    if (primes[side] >= least[side]) continue;
    primes[side] = least[side];
    primes[1 - side] = std::min(primes[1 - side], usable - least[side]);
  }
  return primes;
}

/// Mid-shadow, or before a deep shadow about half the default ζ, which φ needs at 50 wavelengths.
Sides usual_zeta_prime(const Regions& regions, const Features& features, bool parted) {
  const double length = regions.shadow_length();
  if (!parted) return both(length / 2);
  const Sides wanted = capped(1.5, features.layer_units, 0.45, both(length));
  return {std::max(wanted[0], 0.3 * length), std::max(wanted[1], 0.3 * length)};
}

void fill_change_of_variables(const Regions& regions, const Features& features,
                              SpaceDesign& design) {
  SpaceParameters& p = design.parameters;
  if (!p.xi_prime) {
    p.xi_prime = making_room(features.xi_prime, p.xi.value_or(Sides{}), regions.lit_length(),
                             design.has_illuminated());
  }
  if (!p.zeta_prime) {
    const Sides zeta = p.zeta.value_or(Sides{});
    const double steepest = 0.97 * (1 + regions.growth());
    p.zeta_prime = making_room(usual_zeta_prime(regions, features, design.has_deep_shadow()),
                               {zeta[0] / steepest, zeta[1] / steepest}, regions.shadow_length(),
                               design.has_deep_shadow());
  }
  if (!p.xi) p.xi = capped(0.9, features.layer_units, 0.9, *p.xi_prime);
  // φ must increase, and at low k the shadow transitions must keep a fair share of the shadow.
  const double most = std::min(1 + 0.75 * regions.growth(), 0.55 * std::cbrt(regions.k));
  if (!p.zeta) p.zeta = capped(3, features.layer_units, most, *p.zeta_prime);
}

void fill_levels(const Regions& regions, const Features& features, SpaceDesign& design) {
  SpaceParameters& p = design.parameters;
  const int m = design.levels;
  if (p.epsilon.empty()) {
    for (int j = 1; j <= m; ++j) p.epsilon.push_back((2 * m - 2 * j + 1) / (3.0 * (2 * m + 1)));
  }
  const double shadow_room = regions.shadow_length() * std::pow(regions.k, 1.0 / 3 - p.epsilon[0]);
  const double share = 0.45 - 0.7 / regions.k;
  if (!p.xi) p.xi = capped(1.2, features.layer_units, 0.45, both(regions.lit_length()));
  if (!p.zeta) p.zeta = capped(2, features.layer_units, share, both(shadow_room));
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

SpaceDesign with_defaults(const SimpleScene& scene, SpaceDesign design) {
  if (design.degrees.empty()) design.degrees = {default_degree};
  check_structure(design);
  const Regions regions(scene);
  const Features features = features_of(scene, regions, design);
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
