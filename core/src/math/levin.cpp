#include "math/levin.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "math/gauss.hpp"
#include "math/memo.hpp"

namespace penumbra {
namespace {

using simd::Pack;
constexpr std::size_t max_packs = max_panel_nodes / 2;

std::vector<Pack> packed(const std::vector<double>& values) {
  std::vector<Pack> packs;
  for (std::size_t j = 0; j < values.size(); j += 2) packs.push_back(simd::load(&values[j]));
  return packs;
}

/// A real matrix by rows. Each row ends in one more pack, the complex right-hand side.
using Rows = std::array<Pack*, max_panel_nodes>;

/// Swaps into row `target` the row from there on whose entry in that column is largest.
template <int Lane>
void pivot(Rows& rows, std::size_t n, std::size_t target) {
  std::size_t best = target;
  double largest = 0;
  for (std::size_t i = target; i < n; ++i) {
    const double size = std::abs(rows[i][target / 2][Lane]);
    best = size > largest ? i : best;
    largest = size > largest ? size : largest;
  }
  std::swap(rows[target], rows[best]);
}

/// Gaussian elimination with partial pivoting, two columns at a time. Eigen's LU is several times
/// slower at these sizes. Leaves the solution in the right-hand sides.
void eliminate(Rows& rows, std::size_t n) {
  const std::size_t packs = n / 2;
  std::array<double, max_panel_nodes> inverse;
  for (std::size_t p = 0; p < packs; ++p) {
    const std::size_t k = 2 * p;
    pivot<0>(rows, n, k);
    const Pack* upper = rows[k];
    inverse[k] = 1 / upper[p][0];
    // Each row keeps its multiplier in lane 0, and its reduced second entry in lane 1.
    const Pack reduce{inverse[k], -inverse[k] * upper[p][1]};
    for (std::size_t i = k + 1; i < n; ++i) {
      const Pack head = rows[i][p];
      rows[i][p] = head[0] * reduce + head * Pack{0, 1};
    }
    pivot<1>(rows, n, k + 1);
    Pack* lower = rows[k + 1];
    inverse[k + 1] = 1 / lower[p][1];
    for (std::size_t q = p + 1; q <= packs; ++q) lower[q] -= lower[p][0] * upper[q];
    for (std::size_t i = k + 2; i < n; i += 2) {
      Pack* a = rows[i];
      Pack* b = rows[i + 1];
      const Pack a0 = simd::splat(a[p][0]);
      const Pack a1 = simd::splat(a[p][1] * inverse[k + 1]);
      const Pack b0 = simd::splat(b[p][0]);
      const Pack b1 = simd::splat(b[p][1] * inverse[k + 1]);
      for (std::size_t q = p + 1; q <= packs; ++q) {
        const Pack from_upper = upper[q];
        const Pack from_lower = lower[q];
        a[q] -= a0 * from_upper + a1 * from_lower;
        b[q] -= b0 * from_upper + b1 * from_lower;
      }
    }
  }
  for (std::size_t p = packs; p-- > 0;) {
    const std::size_t k = 2 * p;
    const Pack second = rows[k + 1][packs] *= inverse[k + 1];
    const Pack first = rows[k][packs] = (rows[k][packs] - rows[k][p][1] * second) * inverse[k];
    for (std::size_t i = 0; i < k; ++i) {
      rows[i][packs] -= rows[i][p][0] * first + rows[i][p][1] * second;
    }
  }
}

LevinRule make_levin_rule(int n) { return LevinRule(n); }

}  // namespace

LevinRule::LevinRule(int n) : n_(n) {
  const QuadratureRule& rule = gauss_lobatto(n);
  std::vector<double> legendre(n_);
  std::vector<double> top(n_);
  std::vector<double> last(n_);
  std::vector<double> next_to_last(n_);
  for (std::size_t j = 0; j < n_; ++j) {
    legendre_values(rule.nodes[j], legendre);
    top[j] = legendre[n_ - 1];
    last[j] = (n - 1) / 2.0 * rule.weights[j] * top[j];
    next_to_last[j] = (n - 1.5) * rule.weights[j] * legendre[n_ - 2];
  }

  std::vector<double> first(n_ * n_);
  std::vector<double> second(n_ * n_);
  for (std::size_t i = 0; i < n_; ++i) {
    // The diagonals follow from the derivatives of a constant.
    double& diagonal = first[i * n_ + i];
    for (std::size_t j = 0; j < n_; ++j) {
      if (j == i) continue;
      first[j * n_ + i] = top[i] / (top[j] * (rule.nodes[i] - rule.nodes[j]));
      diagonal -= first[j * n_ + i];
    }
    for (std::size_t j = 0; j < n_; ++j) {
      if (j == i) continue;
      second[j * n_ + i] = 2 * first[j * n_ + i] * (diagonal - 1 / (rule.nodes[i] - rule.nodes[j]));
      second[i * n_ + i] -= second[j * n_ + i];
    }
  }
  first_ = packed(first);
  second_ = packed(second);
  last_mode_ = packed(last);
  next_to_last_mode_ = packed(next_to_last);
}

bool LevinRule::asymptotic_weights(std::span<const Pack> slope, Complex at_begin, Complex at_end,
                                   double tolerance, std::span<simd::ComplexPack> out) const {
  const std::size_t packs = n_ / 2;
  const double slowest = std::min(std::abs(slope[0][0]), std::abs(slope[packs - 1][1]));
  // Of the derivatives of the highest polynomial at an end, each over the one before.
  const auto ratio = [&](int order) {
    return static_cast<double>(n_ * n_) / (2 * order * slowest);
  };
  int orders = 0;
  for (double left = ratio(1); left > tolerance; left *= ratio(orders + 1)) {
    if (++orders > static_cast<int>(n_) / 2) return false;
  }

  const auto over_slope = [&](simd::ComplexPack z, std::size_t p) {
    return (1 / slope[p]) * simd::times_i(z);
  };
  std::array<simd::ComplexPack, max_packs> term;
  std::array<simd::ComplexPack, max_packs> next;
  std::fill_n(term.begin(), packs, simd::ComplexPack{});
  term[0] = over_slope(Pack{1, 0} * simd::splat(at_begin), 0);
  term[packs - 1] = over_slope(Pack{0, -1} * simd::splat(at_end), packs - 1);
  std::copy_n(term.begin(), packs, out.begin());
  for (int order = 0; order < orders; ++order) {
    for (std::size_t p = 0; p < packs; ++p) {
      const Pack* upper = &first_[2 * p * packs];
      const Pack* lower = upper + packs;
      simd::ComplexPack a{};
      simd::ComplexPack b{};
      // The first term lies at the two ends alone.
      for (std::size_t q = 0; q < packs; q += order == 0 ? packs - 1 : 1) {
        a = a + upper[q] * term[q];
        b = b + lower[q] * term[q];
      }
      next[p] = over_slope(
          {Pack{simd::sum(a.re), simd::sum(b.re)}, Pack{simd::sum(a.im), simd::sum(b.im)}}, p);
    }
    for (std::size_t p = 0; p < packs; ++p) {
      term[p] = next[p];
      out[p] = out[p] + next[p];
    }
  }
  return true;
}

// With ∂ = (1/ψ′) d/dx, the integral is [(∂q − iq)e^{iψ}] for any q with (∂² + 1)q = f/ψ′. That
// equation is real, so it costs a quarter of Levin's usual complex one. Solving its transpose once
// gives weights that serve every f.
void LevinRule::weights(std::span<const Pack> slope, Complex at_begin, Complex at_end,
                        double tolerance, std::span<simd::ComplexPack> out) const {
  if (asymptotic_weights(slope, at_begin, at_end, tolerance, out)) return;
  const std::size_t packs = n_ / 2;
  std::array<Pack, max_packs> inverse;
  std::array<Pack, max_packs> of_second;
  std::array<Pack, max_packs> of_first;
  for (std::size_t p = 0; p < packs; ++p) {
    Pack curvature{};
    for (std::size_t q = 0; q < packs; ++q) {
      curvature +=
          slope[q][0] * first_[2 * q * packs + p] + slope[q][1] * first_[(2 * q + 1) * packs + p];
    }
    inverse[p] = 1 / slope[p];
    of_second[p] = inverse[p] * inverse[p];
    of_first[p] = -curvature * of_second[p] * inverse[p];
  }

  const Pack begin = Pack{at_begin.real(), at_begin.imag()} / slope[0][0];
  const Pack end = Pack{at_end.real(), at_end.imag()} / slope[packs - 1][1];
  std::array<Pack, max_panel_nodes*(max_packs + 1)> storage;
  Rows rows;
  for (std::size_t j = 0; j < n_; ++j) {
    Pack* row = rows[j] = &storage[j * (packs + 1)];
    const Pack* first = &first_[j * packs];
    const Pack* second = &second_[j * packs];
    for (std::size_t p = 0; p < packs; ++p) {
      row[p] = of_second[p] * second[p] + of_first[p] * first[p];
    }
    row[j / 2] += j % 2 == 0 ? Pack{1, 0} : Pack{0, 1};
    row[packs] = first[packs - 1][1] * end - first[0][0] * begin;
  }
  rows[0][packs] += Pack{-at_begin.imag(), at_begin.real()};
  rows[n_ - 1][packs] += Pack{at_end.imag(), -at_end.real()};

  eliminate(rows, n_);
  for (std::size_t p = 0; p < packs; ++p) {
    const Pack even = rows[2 * p][packs];
    const Pack odd = rows[2 * p + 1][packs];
    out[p] = inverse[p] * simd::ComplexPack{{even[0], odd[0]}, {even[1], odd[1]}};
  }
}

double LevinRule::tail(std::span<const Pack> values) const {
  Pack last{};
  Pack next_to_last{};
  for (std::size_t p = 0; p < n_ / 2; ++p) {
    last += last_mode_[p] * values[p];
    next_to_last += next_to_last_mode_[p] * values[p];
  }
  return std::max(std::abs(simd::sum(last)), std::abs(simd::sum(next_to_last)) / 3);
}

const LevinRule& levin_rule(int n) { return memoised<make_levin_rule>(n); }

}  // namespace penumbra
