#include "math/hankel_ray.hpp"

#include <vector>

#include "math/chebyshev.hpp"

// With z = kr and x = |z|: the ascending series up to x = 2, and beyond it polynomials in 1/x,
// fitted on this ray, for √x·H(z)e^{−iz}.
namespace penumbra {
namespace {

using simd::ComplexPack;
using simd::HankelPack;
using simd::Pack;
using simd::splat;

/// Where each fit begins. The last has no end.
constexpr std::array<double, 4> fit_starts{2, 4, 10, 40};
constexpr int fit_nodes = 20;
constexpr std::size_t ascending_terms = 13;

/// Two polynomials, for orders 0 and 1, with the coefficients of each power side by side.
using PolynomialPair = std::vector<std::array<Complex, 2>>;

HankelPack evaluate_pair(const PolynomialPair& coefficients, Pack x) {
  HankelPack value{};
  for (std::size_t n = coefficients.size(); n-- > 0;) {
    value = {x * value.h0 + splat(coefficients[n][0]), x * value.h1 + splat(coefficients[n][1])};
  }
  return value;
}

/// √|z|·H_n(z)e^{−iz} for n = 0, 1, by the trapezoidal rule on Hankel's integral
/// ∫ e^{−t²} t^{2n} (1 + it²/2z)^{n − ½} dt, whose branch points lie √|z| or more off the axis.
std::array<Complex, 2> hankel_integrals(Complex z) {
  constexpr double step = 0.2;
  std::array<Complex, 2> sums{0.5, 0};
  for (int j = 1; j <= 33; ++j) {
    const double t2 = square(j * step);
    const Complex root = std::sqrt(1.0 + Complex(0, t2 / 2) / z);
    sums[0] += std::exp(-t2) / root;
    sums[1] += std::exp(-t2) * t2 * root;
  }
  const Complex factor = std::polar(2 * step * std::sqrt(2.0) / pi, -pi / 4 - std::arg(z) / 2);
  return {factor * sums[0], factor * Complex(0, -2) * sums[1]};
}

/// In powers of u = slope/x + offset, which runs over [−1, 1].
struct AmplitudeFit {
  double slope = 0;
  double offset = 0;
  PolynomialPair powers;
};

AmplitudeFit fit_amplitudes(Complex direction, double least_inverse, double most_inverse) {
  const double slope = 2 / (most_inverse - least_inverse);
  AmplitudeFit fit{slope, -1 - slope * least_inverse, {}};
  std::array<std::vector<double>, 4> parts;
  for (const double u : chebyshev_nodes(fit_nodes)) {
    const auto values = hankel_integrals(direction * (slope / (u - fit.offset)));
    for (std::size_t n = 0; n < 2; ++n) {
      parts[2 * n].push_back(values[n].real());
      parts[2 * n + 1].push_back(values[n].imag());
    }
  }
  std::size_t terms = 1;
  for (auto& part : parts) {
    part = chebyshev_coefficients(part);
    terms = std::max(terms, significant_terms(part, 4e-15));
  }
  for (auto& part : parts) part = to_monomials(std::span(part).first(terms));
  for (std::size_t n = 0; n < terms; ++n) {
    fit.powers.push_back({Complex(parts[0][n], parts[1][n]), Complex(parts[2][n], parts[3][n])});
  }
  return fit;
}

}  // namespace

struct HankelRay::Fits {
  explicit Fits(Complex k) : modulus(std::abs(k)), direction(k / modulus) {
    // H₀ = J₀(1 + (2i/π)(log(z/2) + γ)) − (2i/π) Σ h_m (−z²/4)^m/m!², for harmonic numbers h_m,
    // and H₁ = −H₀′.
    const Complex two_i_over_pi(0, 2 / pi);
    const Complex constant = 1.0 + two_i_over_pi * (std::log(direction / 2.0) + euler_gamma);
    Complex term = 1;
    double harmonic = 0;
    for (std::size_t m = 0; m < ascending_terms; ++m) {
      const auto next = static_cast<double>(m + 1);
      const Complex odd_term = term * direction / (2 * next);
      logarithmic.push_back({two_i_over_pi * term, two_i_over_pi * odd_term});
      entire.push_back({(constant - two_i_over_pi * harmonic) * term,
                        (constant - two_i_over_pi * (harmonic + 0.5 / next)) * odd_term});
      term *= -direction * direction / (4 * next * next);
      harmonic += 1 / next;
    }
    pole = -two_i_over_pi / direction;
    for (std::size_t j = 0; j < amplitudes.size(); ++j) {
      const double least_inverse = j + 1 < fit_starts.size() ? 1 / fit_starts[j + 1] : 0;
      amplitudes[j] = fit_amplitudes(direction, least_inverse, 1 / fit_starts[j]);
    }
  }

  HankelPack ascending(Pack x) const {
    const HankelPack smooth = evaluate_pair(entire, x * x);
    const HankelPack factor = evaluate_pair(logarithmic, x * x);
    const Pack log_x = simd::log(x);
    return {smooth.h0 + log_x * factor.h0,
            x * (smooth.h1 + log_x * factor.h1) + (1 / x) * splat(pole)};
  }

  /// √x·H(z)e^{−iz}, for x ≥ 2.
  HankelPack amplitude(Pack x, Pack inverse) const {
    const auto by_fit_for = [&](double at) {
      std::size_t j = fit_starts.size() - 1;
      while (j > 0 && at < fit_starts[j]) --j;
      return &amplitudes[j];
    };
    const auto evaluate = [&](const AmplitudeFit* fit) {
      return evaluate_pair(fit->powers, fit->slope * inverse + fit->offset);
    };
    const AmplitudeFit* first = by_fit_for(x[0]);
    const AmplitudeFit* second = by_fit_for(x[1]);
    if (first == second) return evaluate(first);
    return select(simd::Bits{~0ULL, 0}, evaluate(first), evaluate(second));
  }

  double modulus;
  Complex direction;
  /// In powers of x²: H₀ = entire + logarithmic·log x, H₁ = x(entire + logarithmic·log x) + pole/x.
  PolynomialPair entire;
  PolynomialPair logarithmic;
  Complex pole;
  std::array<AmplitudeFit, fit_starts.size()> amplitudes;
};

HankelRay::HankelRay(Complex k)
    : k_(k), fits_(k.imag() == 0 ? nullptr : std::make_shared<const Fits>(k)) {}

HankelPack HankelRay::damped(Pack r) const {
  const Pack x = fits_->modulus * r;
  const Pack handover = splat(fit_starts[0]);
  if (simd::largest(x) <= fit_starts[0]) return fits_->ascending(x);
  const Pack high = simd::max(x, handover);
  const Pack inverse = 1 / high;
  const ComplexPack wave =
      (simd::sqrt(inverse) * simd::exp(-k_.imag() * r)) * simd::cis(k_.real() * r);
  const HankelPack large = wave * fits_->amplitude(high, inverse);
  if (simd::smallest(x) >= fit_starts[0]) return large;
  return select(simd::less(x, handover), fits_->ascending(simd::min(x, handover)), large);
}

}  // namespace penumbra
