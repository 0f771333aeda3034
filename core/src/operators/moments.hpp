#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "math/levin.hpp"
#include "spaces/patch.hpp"

namespace penumbra {

template <class T>
using PerPack = std::array<T, max_panel_nodes / 2>;

/// A quadrature rule on one panel: nodes in the patch's local variable, and weights that hold
/// everything but the local basis.
struct WeightedNodes {
  std::size_t packs = 0;
  PerPack<simd::Pack> u;
  PerPack<simd::ComplexPack> weight;
};

/// Sums weight × basis(u) over panels, for each function of a patch's local basis.
class Moments {
 public:
  explicit Moments(const Patch& patch)
      : basis_(patch.basis), size_(patch.size()), sums_(size_ + 1), scale_(size_) {
    // The recurrence runs on monic Legendre polynomials, which saves a product.
    double leading = 1;
    for (std::size_t j = 0; j < size_ + 2; ++j) {
      const auto n = static_cast<double>(j);
      if (j < size_) scale_[j] = basis_ == Basis::legendre ? leading : 1;
      leading *= (2 * n + 1) / (n + 1);
      recurrence_.push_back(n * n / (4 * n * n - 1));
    }
  }

  void add(const WeightedNodes& nodes) {
    basis_ == Basis::legendre ? add_legendre(nodes) : add_trigonometric(nodes);
  }

  static constexpr int most_complex_nodes = 10;

  /// For a Legendre basis, at complex values of its variable. It overwrites the weights.
  void add_complex(std::span<const simd::ComplexPack> u, std::span<simd::ComplexPack> weights) {
    std::array<simd::ComplexPack, most_complex_nodes> next;
    for (std::size_t p = 0; p < u.size(); ++p) next[p] = u[p] * weights[p];
    for (std::size_t j = 0; j < size_; j += 2) {
      for (std::size_t p = 0; p < u.size(); ++p) {
        sums_[j] = sums_[j] + weights[p];
        sums_[j + 1] = sums_[j + 1] + next[p];
        weights[p] = u[p] * next[p] - simd::splat(recurrence_[j + 1]) * weights[p];
        next[p] = u[p] * weights[p] - simd::splat(recurrence_[j + 2]) * next[p];
      }
    }
  }

  /// Writes the sums and starts again from zero.
  void take(std::span<Complex> out) {
    for (std::size_t j = 0; j < size_; ++j) {
      out[j] = {scale_[j] * simd::sum(sums_[j].re), scale_[j] * simd::sum(sums_[j].im)};
    }
    std::fill(sums_.begin(), sums_.end(), simd::ComplexPack{});
  }

 private:
  void add_legendre(const WeightedNodes& nodes) {
    PerPack<simd::Pack> even;
    PerPack<simd::Pack> odd;
    for (std::size_t p = 0; p < nodes.packs; ++p) {
      even[p] = simd::splat(1);
      odd[p] = nodes.u[p];
    }
    for (std::size_t j = 0; j < size_; j += 2) {
      simd::ComplexPack even_sum = sums_[j];
      simd::ComplexPack odd_sum = sums_[j + 1];
      const simd::Pack first = simd::splat(recurrence_[j + 1]);
      const simd::Pack second = simd::splat(recurrence_[j + 2]);
      for (std::size_t p = 0; p < nodes.packs; ++p) {
        const simd::ComplexPack weight = nodes.weight[p];
        const simd::Pack lower = even[p];
        const simd::Pack upper = odd[p];
        even_sum = even_sum + lower * weight;
        odd_sum = odd_sum + upper * weight;
        const simd::Pack next = nodes.u[p] * upper - first * lower;
        even[p] = next;
        odd[p] = nodes.u[p] * next - second * upper;
      }
      sums_[j] = even_sum;
      sums_[j + 1] = odd_sum;
    }
  }

  void add_trigonometric(const WeightedNodes& nodes) {
    const std::size_t zero = size_ / 2;
    for (std::size_t p = 0; p < nodes.packs; ++p) {
      const simd::ComplexPack step = simd::cis(pi * nodes.u[p]);
      simd::ComplexPack up = nodes.weight[p];
      simd::ComplexPack down = up;
      sums_[zero] = sums_[zero] + up;
      for (std::size_t n = 1; n <= zero; ++n) {
        up = up * step;
        down = down * simd::ComplexPack{step.re, -step.im};
        sums_[zero + n] = sums_[zero + n] + up;
        sums_[zero - n] = sums_[zero - n] + down;
      }
    }
  }

  Basis basis_;
  std::size_t size_;
  std::vector<simd::ComplexPack> sums_;
  std::vector<double> scale_;
  std::vector<double> recurrence_;
};

}  // namespace penumbra
