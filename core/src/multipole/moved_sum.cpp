#include "multipole/moved_sum.hpp"

#include <algorithm>
#include <utility>

namespace penumbra::multipole {

MovedSum::MovedSum(const Level& level, std::span<Term> terms) : level_(level), terms_(terms) {
  if (!level.sampled()) std::fill(terms.begin(), terms.end(), Term{});
}

void MovedSum::add_translated(Vec2 step, const simd::ComplexPack* from) {
  if (!level_.is_near(step)) {
    const Signature factor = level_.grid_.translation(level_.basis_, step, level_.diagonal_terms_);
    add_product(factor, from);
    return sum_waiting_products();
  }
  const Level::Move& move = level_.translations_[level_.translation_index(step)];
  if (level_.sampled()) return add_product(move.factor, from);
  level_.translation_matrices_[move.matrix].add(move.turn, from, terms_);
}

void MovedSum::add_shifted(Radial radial, std::size_t quadrant, const simd::ComplexPack* from) {
  const Level::Move& move = level_.shifts_[radial == Radial::regular ? quadrant : 3 - quadrant];
  if (level_.sampled()) return add_product(move.factor, from);
  level_.shift_matrices_[static_cast<std::size_t>(radial)].add(move.turn, from, terms_);
}

void MovedSum::add_product(const Signature& factor, const simd::ComplexPack* from) {
  if (waiting_count_ == waiting_.size()) sum_waiting_products();
  waiting_[waiting_count_++] = {factor.data(), from};
}

void MovedSum::sum_waiting_products() {
  const bool begun = !total_.empty();
  total_.resize(level_.packs_);
  sum_products(std::span(waiting_).first(std::exchange(waiting_count_, 0)), begun, total_);
}

void MovedSum::finish() {
  if (waiting_count_ > 0) sum_waiting_products();
  if (!total_.empty()) {
    level_.grid_.analyse(total_, terms_);
  } else if (level_.sampled()) {
    std::fill(terms_.begin(), terms_.end(), Term{});
  }
}

}  // namespace penumbra::multipole
