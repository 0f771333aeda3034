#pragma once

#include <vector>

#include "penumbra/math/numbers.hpp"

namespace penumbra {

/// The quotients w_n = J_{n+1}(z) / zJ_n(z) for Im z ≥ 0, which neither overflow nor underflow.
/// Their recurrence w_{n−1} = 1/(2n − z²w_n) is stable only downward, so a first pass keeps one in
/// each block of orders, and a block is run again when it is read.
class BesselRatios {
 public:
  /// For first ≤ n < end.
  BesselRatios(Complex z, int first, int end);

  /// From which order a recurrence that starts at 0 is exact to rounding below `end`.
  static double starting_order(Complex z, double end);

  /// Quick while n moves one way.
  Complex at(int n) {
    const int block = (n - first_) / block_size;
    if (block != block_) fill(block);
    return values_[n - first_ - block * block_size];
  }

  /// e^{−iz}/J₀(z) = 1 + 2Σ(−i)ⁿJ_n/J₀, if `first` is 0.
  Complex normaliser() const { return normaliser_; }

 private:
  static constexpr int block_size = 8192;

  Complex step_down(int n, Complex w) const;
  void fill(int block);

  Complex z_squared_;
  int first_;
  int end_;
  /// w at the order that follows each block.
  std::vector<Complex> checkpoints_;
  std::vector<Complex> values_;
  int block_ = -1;
  Complex normaliser_;
};

}  // namespace penumbra
