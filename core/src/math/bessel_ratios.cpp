#include "math/bessel_ratios.hpp"

#include <algorithm>

namespace penumbra {

double BesselRatios::starting_order(Complex z, double end) {
  // Past n = |z|, J_n falls like Ai(2^(1/3)(n − |z|)/|z|^(1/3)). Before that, loss makes it fall
  // like exp(−n² Im z / 2|z|²).
  const double size = std::abs(z);
  const double past_turning = std::max(end, size) + 12 * std::cbrt(size) + 20;
  if (!(z.imag() > 0)) return past_turning;
  return std::min(past_turning, std::sqrt(end * end + 100 * size * size / z.imag()) + 20);
}

BesselRatios::BesselRatios(Complex z, int first, int end)
    : z_squared_(z * z),
      first_(first),
      end_(end),
      checkpoints_((end - first + block_size - 1) / block_size) {
  const Complex turned(z.imag(), -z.real());
  Complex w;
  Complex tail;
  for (int n = static_cast<int>(starting_order(z, end)); n > first; --n) {
    if (n == end || (n < end && (n - first) % block_size == 0)) {
      checkpoints_[(n - first - 1) / block_size] = w;
    }
    w = step_down(n, w);
    tail = turned * w * (1.0 + tail);
  }
  normaliser_ = 1.0 + 2.0 * tail;
}

Complex BesselRatios::step_down(int n, Complex w) const {
  // At a zero of J, any tiny divisor serves.
  const Complex divisor = 2.0 * n - z_squared_ * w;
  const double size = std::norm(divisor);
  return size > 1e-60 ? (1 / size) * std::conj(divisor) : 1e30;
}

void BesselRatios::fill(int block) {
  block_ = block;
  const int from = first_ + block * block_size;
  values_.resize(std::min(block_size, end_ - from));
  Complex w = checkpoints_[block];
  for (int i = static_cast<int>(values_.size()); i > 0; --i) {
    values_[i - 1] = w = step_down(from + i, w);
  }
}

}  // namespace penumbra
