#include "multipole/level.hpp"

#include <algorithm>

namespace penumbra::multipole {
namespace {

/// A signature then takes 64 MB.
constexpr double most_level_terms = 1e6;
constexpr double least_box_width = 1e-7;

std::size_t terms_for(double order) {
  return static_cast<std::size_t>(std::min(4 * most_level_terms, std::ceil(order) + 1));
}

}  // namespace

Level::Level(const Accuracy& accuracy, const HankelRay& hankel, double width)
    : accuracy_(accuracy), width_(width), basis_{hankel, width / std::sqrt(2.0)} {
  const double radians = std::abs(accuracy.k) * basis_.radius;
  basis_.scale = std::min(1.0, radians);
  basis_.terms = terms_for(graf_order(accuracy, basis_.radius, 1.5 * width));
  basis_.miller_start =
      std::max(basis_.terms + 1, terms_for(miller_order(accuracy, basis_.radius)));
}

bool Level::too_wide() const { return static_cast<double>(basis_.terms) >= most_level_terms; }

void Level::use_signatures(std::size_t parent_terms) {
  diagonal_terms_ = terms_for(diagonal_order(accuracy_, width_));
  packs_ = PackTransform::fast_size(std::max({diagonal_terms_, basis_.terms, parent_terms}));
}

void Level::prepare_grid() {
  if (grid_.packs() != packs_) grid_ = SignatureGrid(packs_);
}

std::size_t Level::translation_index(Vec2 step) const {
  return 7 * static_cast<std::size_t>(step.x / width_ + 3.5) +
         static_cast<std::size_t>(step.y / width_ + 3.5);
}

void Level::prepare_translation(Vec2 step) {
  prepare_grid();
  if (!is_near(step)) return;
  translations_.resize(49);
  Move& move = translations_[translation_index(step)];
  if (!move.factor.empty() || !move.turn.empty()) return;
  if (sampled()) {
    move.factor = grid_.translation(basis_, step, diagonal_terms_);
    return;
  }
  move.turn = multiples_of_angle(step, basis_.terms);
  move.matrix = static_cast<std::size_t>(std::lround(dot(step, step) / square(width_)));
  translation_matrices_.resize(19);
  DenseTranslation& matrix = translation_matrices_[move.matrix];
  if (matrix.empty()) matrix = DenseTranslation::across(accuracy_, basis_, length(step));
}

void Level::prepare_shifts(const Level& parent, Radial radial) {
  prepare_grid();
  for (std::size_t quadrant = 0; quadrant < shifts_.size(); ++quadrant) {
    Move& move = shifts_[quadrant];
    const Vec2 step = (width_ / 2) * toward_quadrant(quadrant);
    if (!move.factor.empty() || !move.turn.empty()) break;
    if (sampled()) {
      move.factor = grid_.shift(accuracy_.k, step);
    } else {
      move.turn = multiples_of_angle(step, std::max(basis_.terms, parent.basis_.terms));
    }
  }
  DenseTranslation& matrix = shift_matrices_[static_cast<std::size_t>(radial)];
  if (!sampled() && matrix.empty()) {
    matrix = DenseTranslation::between_levels(accuracy_, basis_, parent.basis_, radial);
  }
}

std::vector<Level> make_levels(const Accuracy& accuracy, const HankelRay& hankel, double extent,
                               double magnitude) {
  // One level is as small as a sampled level can be.
  int exponent = 0;
  const double mantissa = std::frexp(least_diagonal_width(accuracy), &exponent);
  // In a smaller box the rounding of the coordinates would exceed the precision. A caller that
  // knows its distances better is left such pairs.
  const double rounded_width =
      std::clamp(2e-16 * magnitude / accuracy.precision, least_box_width, 3e-4);
  const double least_width =
      std::max(std::min(rounded_width, 50 / std::abs(accuracy.k)), 0x1p-44 * magnitude);
  double width = std::ldexp(std::ceil(64 * mantissa) / 64, exponent);
  while (width >= least_width) width /= 2;
  while (width < std::max(extent, least_width)) width *= 2;

  std::vector<Level> levels;
  while (width >= least_width) {
    levels.emplace_back(accuracy, hankel, width);
    width /= 2;
  }
  // Levels are sampled from the root down to the first that is better dense.
  std::size_t parent_terms = 0;
  for (Level& level : levels) {
    const bool unused = accuracy.damps_out(level.width()) || level.too_wide();
    const bool fits_matrix = 5 * level.basis().terms < 2 * DenseTranslation::most_terms;
    if (!unused && fits_matrix && !diagonal_is_stable(accuracy, level.width())) break;
    level.use_signatures(parent_terms);
    parent_terms = unused ? 0 : level.basis().terms;
  }
  return levels;
}

}  // namespace penumbra::multipole
