#include <algorithm>

#include "penumbra/spaces/paper_space.hpp"

namespace penumbra {
namespace {

constexpr int default_degree = 12;

/// ρ^(2/3) at each shadow boundary: the unit in which ξ and ζ measure the boundary layer.
Sides layer_units(const Scene& scene, const Regions& regions) {
  const LitArc lit = lit_arc(scene);
  const double scale = std::cbrt(regions.k / 2);
  return {scale * scene.fock_length(lit.t1), scale * scene.fock_length(lit.t2)};
}

Sides capped(double factor, const Sides& units, double cap_factor, const Sides& caps) {
  return {std::min(factor * units[0], cap_factor * caps[0]),
          std::min(factor * units[1], cap_factor * caps[1])};
}

Sides primes(double region_length, bool parted) {
  const double distance = region_length / (parted ? 3 : 2);
  return {distance, distance};
}

void fill_change_of_variables(const Regions& regions, const Sides& units, SpaceDesign& design) {
  SpaceParameters& p = design.parameters;
  if (!p.xi_prime) p.xi_prime = primes(regions.lit_length(), design.has_illuminated());
  if (!p.zeta_prime) p.zeta_prime = primes(regions.shadow_length(), design.has_deep_shadow());
  if (!p.xi) p.xi = capped(1, units, 1, *p.xi_prime);
  if (!p.zeta) p.zeta = capped(2.5, units, 1 + 0.8 * regions.growth(), *p.zeta_prime);
}

void fill_levels(const Regions& regions, const Sides& units, SpaceDesign& design) {
  SpaceParameters& p = design.parameters;
  const int m = design.levels;
  if (p.epsilon.empty()) {
    for (int j = 1; j <= m; ++j) p.epsilon.push_back((2 * m - 2 * j + 1) / (3.0 * (2 * m + 1)));
  }
  const double shadow_room = regions.shadow_length() * std::pow(regions.k, 1.0 / 3 - p.epsilon[0]);
  if (!p.xi) p.xi = capped(1, units, 0.45, {regions.lit_length(), regions.lit_length()});
  if (!p.zeta) p.zeta = capped(2, units, 0.45, {shadow_room, shadow_room});
}

void fill_hats(SpaceDesign& design) {
  SpaceParameters& p = design.parameters;
  if (p.overlap.empty() && design.basis == Basis::trigonometric) p.overlap = {0.4};
  if (p.hat_shape.empty() && !p.overlap.empty()) p.hat_shape = {1};
}

}  // namespace

SpaceDesign with_defaults(const Scene& scene, SpaceDesign design) {
  if (design.degrees.empty()) design.degrees = {default_degree};
  check_structure(design);
  const Regions regions(scene);
  const Sides units = layer_units(scene, regions);
  if (design.change_of_variables) {
    fill_change_of_variables(regions, units, design);
  } else {
    fill_levels(regions, units, design);
  }
  fill_hats(design);
  check_parameters(regions, design);
  return design;
}

}  // namespace penumbra
