#pragma once

#include <vector>

#include "penumbra/solvers/parameters.hpp"
#include "spaces/patch.hpp"

/// The four spaces of Ecevit and Eruslu (arXiv:1609.02216, sections 3 and 5).
namespace penumbra {

/// Which space, and with what degrees and parameters.
struct SpaceDesign {
  /// J intervals with the map φ, or else the 4m intervals of Ecevit and Özen.
  bool change_of_variables = true;
  Basis basis = Basis::legendre;
  /// J. Without the change of variables only 7 counts: it selects the 7-summand variant of the
  /// trigonometric space with two levels.
  int intervals = 6;
  int levels = 2;
  std::vector<int> degrees{};
  SpaceParameters parameters{};

  bool has_seven_summands() const {
    return !change_of_variables && basis == Basis::trigonometric && levels == 2 && intervals == 7;
  }
  /// Whether an interval IL parts IT1 from IT2, and an interval DS parts ST2 from ST1.
  bool has_illuminated() const { return !change_of_variables || intervals > 6; }
  bool has_deep_shadow() const { return !change_of_variables || intervals > 7; }
  std::size_t summands() const {
    if (change_of_variables || has_seven_summands()) return static_cast<std::size_t>(intervals);
    return 4 * static_cast<std::size_t>(levels);
  }
};

/// The light and the shadow, in arc length on the normalised curve.
struct Regions {
  /// Throws `unsupported` unless there are exactly two shadow boundaries.
  explicit Regions(const SimpleScene& scene);

  /// The paper's t₁ < t₂.
  Sides boundaries{};
  /// The k that places the intervals. It stops at 8 wavelengths: below that the boundary layers
  /// fill the whole boundary, and at k ≤ 1 the paper's intervals do not exist.
  double k = 0;

  double lit_length() const { return boundaries[1] - boundaries[0]; }
  double shadow_length() const { return two_pi - lit_length(); }
  /// ln(k)/3, the exponent by which φ stretches a transition interval.
  double growth() const { return std::log(k) / 3; }
};

/// The design with its degree and every parameter that it uses filled in. Throws an `Error` that
/// names the broken condition. Parameters that pass at one k pass at every larger k.
SpaceDesign with_defaults(const SimpleScene& scene, SpaceDesign design);

/// The patches of a design that `with_defaults` returned, in the paper's order: IT1, IT2, ST1, ST2,
/// SB1, SB2, IL, DS. With m > 2 each transition is m − 1 patches IT1.1, IT1.2, …, outermost first.
Space paper_space(const Regions& regions, const SpaceDesign& design);

/// The overlap that `paper_space` gives each junction. Two overlaps that would meet inside an
/// interval are narrowed, so that at most two hats cover any point and they sum to 1.
std::vector<double> fitting_overlaps(const Regions& regions, const SpaceDesign& design);

/// Throws unless the counts of intervals and levels, the degrees and the lengths of lists fit.
void check_structure(const SpaceDesign& design);

/// Throws unless the filled-in parameters keep the intervals in order and φ increasing.
void check_parameters(const Regions& regions, const SpaceDesign& design);

}  // namespace penumbra
