#pragma once

#include "multipole/dense_translation.hpp"
#include "multipole/signature.hpp"

namespace penumbra::multipole {

/// The boxes of one size: their basis, and the operators that a plan has asked for. Small boxes
/// hold terms and move them by dense translations; the others are `sampled`, and move signatures.
class Level {
 public:
  Level(const Accuracy& accuracy, const HankelRay& hankel, double width);

  double width() const { return width_; }
  const Basis& basis() const { return basis_; }
  bool sampled() const { return packs_ > 0; }
  /// The length of a signature.
  std::size_t packs() const { return packs_; }
  /// Whether its expansions would be too long to hold.
  bool too_wide() const;
  /// Whether boxes `step` apart are children of neighbours. Only such translations are stored.
  bool is_near(Vec2 step) const {
    return std::abs(step.x) < 3.5 * width_ && std::abs(step.y) < 3.5 * width_;
  }

  /// Makes the level sampled, on a grid that holds its parent's terms too.
  void use_signatures(std::size_t parent_terms);

  // Each operator is prepared, on one thread, before it is used. Doing so again costs nothing.
  void prepare_grid();
  void prepare_translation(Vec2 step);
  void prepare_shifts(const Level& parent, Radial radial);

  const SignatureGrid& grid() const { return grid_; }

 private:
  friend class MovedSum;

  /// One step: a factor if sampled, and otherwise a turn and the index of a matrix.
  struct Move {
    Signature factor;
    Turn turn;
    std::size_t matrix = 0;
  };

  std::size_t translation_index(Vec2 step) const;

  Accuracy accuracy_;
  double width_;
  Basis basis_;
  std::size_t diagonal_terms_ = 0;
  std::size_t packs_ = 0;
  SignatureGrid grid_;
  /// For steps of up to three boxes each way, and their matrices by the square of the step.
  std::vector<Move> translations_;
  std::vector<DenseTranslation> translation_matrices_;
  /// From the parent's centre into each quadrant, and the matrices for each `Radial`.
  std::array<Move, 4> shifts_;
  std::array<DenseTranslation, 2> shift_matrices_;
};

/// From the root, whose width is at least `extent`, down to the smallest boxes allowed among
/// coordinates of size `magnitude`. Widths have few binary digits, so that centres are exact.
std::vector<Level> make_levels(const Accuracy& accuracy, const HankelRay& hankel, double extent,
                               double magnitude);

/// From a box's centre toward its child in a quadrant: bit 0 is set on the right, bit 1 on top.
inline Vec2 toward_quadrant(std::size_t quadrant) {
  return {quadrant % 2 == 1 ? 1.0 : -1.0, quadrant >= 2 ? 1.0 : -1.0};
}

}  // namespace penumbra::multipole
