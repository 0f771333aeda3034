#include "multipole/signature.hpp"

#include <algorithm>

#include "multipole/dense_translation.hpp"

namespace penumbra::multipole {
namespace {

using simd::ComplexPack;
using simd::Pack;
using simd::splat;

ComplexPack conjugate_times(ComplexPack a, ComplexPack b) {
  return {a.re * b.re + a.im * b.im, a.re * b.im - a.im * b.re};
}

/// Several products in one pass over `total`.
template <std::size_t Count>
void sum_few_products(const SignatureProduct* first, bool add, Signature& total) {
  std::array<SignatureProduct, Count> products;
  std::copy_n(first, Count, products.begin());
  ComplexPack* const sums = total.data();
  for (std::size_t j = 0, size = total.size(); j < size; ++j) {
    ComplexPack sum = add ? sums[j] : ComplexPack{};
    for (const SignatureProduct& product : products) {
      sum = sum + product.factor[j] * product.signature[j];
    }
    sums[j] = sum;
  }
}

}  // namespace

void sum_products(std::span<const SignatureProduct> products, bool add, Signature& total) {
  constexpr std::array passes{sum_few_products<1>, sum_few_products<2>, sum_few_products<3>,
                              sum_few_products<4>};
  passes[products.size() - 1](products.data(), add, total);
}

SignatureGrid::SignatureGrid(std::size_t packs) : transform_(packs), lane_factors_(packs) {
  const double spacing = pi / static_cast<double>(packs);
  ComplexPack power = splat(Complex(0.5));
  for (std::size_t n = 0; n < packs; ++n) {
    const ComplexPack turn = simd::cis(Pack{0, spacing * static_cast<double>(n)});
    lane_factors_[n] = {turn * power, conjugate_times(turn, power)};
    power = {power.im, -power.re};
  }
}

void SignatureGrid::sample(std::span<const Term> terms, std::span<ComplexPack> signature) const {
  const std::size_t size = packs();
  Signature spare(size);
  ComplexPack* const modes = transform_.ends_in_first() ? signature.data() : spare.data();

  modes[0] = splat(lane(terms[0], 0));
  const auto* const factors = lane_factors_.data();
  const auto of_order = [&](std::size_t n) {
    const ComplexPack a = splat(lane(terms[n], 0));
    const ComplexPack b = splat(lane(terms[n], 1));
    return std::array{factors[n][0] * ComplexPack{a.re + b.im, a.im - b.re},
                      factors[n][1] * ComplexPack{a.re - b.im, a.im + b.re}};
  };
  // Order −n falls on mode `size` − n, so from half the size on, each mode takes two orders.
  std::size_t n = 1;
  for (; n < std::min(terms.size(), (size + 1) / 2); ++n) {
    const auto pair = of_order(n);
    modes[n] = pair[0];
    modes[size - n] = pair[1];
  }
  std::fill(modes + n, modes + (size - n + 1), ComplexPack{});
  for (; n < terms.size(); ++n) {
    const auto pair = of_order(n);
    modes[n] = modes[n] + pair[0];
    modes[size - n] = modes[size - n] + pair[1];
  }
  transform_.run(modes, transform_.ends_in_first() ? spare.data() : signature.data());
}

void SignatureGrid::analyse(Signature& signature, std::span<Term> terms) const {
  const std::size_t size = packs();
  Signature spare(size);
  transform_.run(signature.data(), spare.data());
  const ComplexPack* const modes = transform_.ends_in_first() ? signature.data() : spare.data();
  const double weight = 1 / static_cast<double>(size);
  terms[0] = Pack{weight / 2, 0} * splat(sum(modes[0]));
  const auto* const factors = lane_factors_.data();
  for (std::size_t n = 1; n < terms.size(); ++n) {
    const ComplexPack positive = conjugate_times(factors[n][0], modes[size - n]);
    const ComplexPack negative = conjugate_times(factors[n][1], modes[n]);
    const ComplexPack a = positive + negative;
    const ComplexPack b{negative.im - positive.im, positive.re - negative.re};
    terms[n] = splat(weight) * (Term{Pack{a.re[0], b.re[0]}, Pack{a.im[0], b.im[0]}} +
                                Term{Pack{a.re[1], b.re[1]}, Pack{a.im[1], b.im[1]}});
  }
}

Signature SignatureGrid::shift(Complex k, Vec2 step) const {
  Signature factor(packs());
  const double spacing = pi / static_cast<double>(packs());
  for (std::size_t j = 0; j < factor.size(); ++j) {
    const ComplexPack direction = simd::cis(spacing * (Pack{0, 1} + 2 * static_cast<double>(j)));
    const Pack path = step.x * direction.re + step.y * direction.im;
    factor[j] = simd::exp(-k.imag() * path) * simd::cis(k.real() * path);
  }
  return factor;
}

Signature SignatureGrid::translation(const Basis& basis, Vec2 step, std::size_t terms) const {
  const std::vector<Complex> h = basis.radial_values(Radial::outgoing, length(step), terms);
  const Turn backward = multiples_of_angle(-1 * step, terms);
  std::vector<Term> series(terms);
  for (std::size_t n = 0; n < terms; ++n) series[n] = (n == 0 ? 1 : 2) * backward[n] * splat(h[n]);
  Signature factor(packs());
  sample(series, factor);
  return factor;
}

}  // namespace penumbra::multipole
