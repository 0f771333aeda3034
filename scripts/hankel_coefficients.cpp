// Prints core/src/math/hankel_coefficients.hpp. Build the target
// `hankel_coefficients` on a machine with 80-bit long doubles and pipe it through clang-format.
#include <boost/math/constants/constants.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <complex>
#include <cstdio>
#include <exception>
#include <functional>
#include <string>
#include <vector>

namespace {

using Real = long double;
using boost::math::cyl_bessel_j;
using boost::math::cyl_neumann;
constexpr Real pi = boost::math::constants::pi<Real>();

/// Prints, in powers of z, the polynomial that equals f at `terms` Chebyshev nodes of [from, to].
void print_fit(const std::string& name, int terms, Real from, Real to,
               const std::function<Real(Real)>& f) {
  std::vector<Real> z;
  std::vector<Real> c;
  for (int j = 0; j < terms; ++j) {
    z.push_back((from + to) / 2 + (to - from) / 2 * std::cos(pi * (j + 0.5L) / terms));
    c.push_back(f(z.back()));
  }
  for (int level = 1; level < terms; ++level) {
    for (int j = terms - 1; j >= level; --j) c[j] = (c[j] - c[j - 1]) / (z[j] - z[j - level]);
  }
  for (int level = terms - 2; level >= 0; --level) {
    for (int j = level; j + 1 < terms; ++j) c[j] -= z[level] * c[j + 1];
  }
  std::printf("inline constexpr std::array<double, %d> %s{", terms, name.c_str());
  for (int j = 0; j < terms; ++j) std::printf("%s%.17g", j ? ", " : "", static_cast<double>(c[j]));
  std::printf("};\n");
}

/// P + iQ, where H_n(x) = √(2/πx) e^{i(x − nπ/2 − π/4)} (P + iQ).
std::complex<Real> modulation(int n, Real x) {
  const std::complex<Real> h(cyl_bessel_j(n, x), cyl_neumann(n, x));
  return h * std::polar(std::sqrt(pi * x / 2), -x) * std::polar(1.0L, n * pi / 2 + pi / 4);
}

void print_large(const std::string& prefix, int terms, Real from_x) {
  for (const int n : {0, 1}) {
    const std::string order = std::to_string(n);
    print_fit(prefix + "_p" += order, terms, 0, 1 / (from_x * from_x),
              [n](Real w) { return modulation(n, 1 / std::sqrt(w)).real(); });
    print_fit(prefix + "_q" += order, terms, 0, 1 / (from_x * from_x),
              [n](Real w) { return modulation(n, 1 / std::sqrt(w)).imag() / std::sqrt(w); });
  }
}

void print_small(const std::string& name, const std::function<Real(Real)>& f) {
  print_fit(name, 16, -1, 1, [&](Real z) { return f(std::sqrt(32 * (z + 1))); });
}

Real without_logarithm(int n, Real x) {
  return cyl_neumann(n, x) - 2 / pi * std::log(x) * cyl_bessel_j(n, x);
}

}  // namespace

int main() try {
  std::puts("// Printed by scripts/hankel_coefficients.cpp.\n#pragma once\n\n#include <array>\n");
  std::puts("namespace penumbra::hankel_coefficients {\n");
  std::puts("// For x ≤ 8, in powers of x²/32 − 1: J₀, J₁/x, Y₀ − (2/π)J₀ log x and");
  std::puts("// (Y₁ − (2/π)J₁ log x + 2/πx)/x.");
  print_small("small_j0", [](Real x) { return cyl_bessel_j(0, x); });
  print_small("small_j1", [](Real x) { return cyl_bessel_j(1, x) / x; });
  print_small("small_y0", [](Real x) { return without_logarithm(0, x); });
  print_small("small_y1", [](Real x) { return (without_logarithm(1, x) + 2 / (pi * x)) / x; });
  std::puts("\n// For x ≥ 8, in powers of 1/x²: P and xQ of Hankel's expansion.");
  print_large("large", 10, 8);
  std::puts("\n// The same for x ≥ 40.");
  print_large("huge", 5, 40);
  std::puts("\n}  // namespace penumbra::hankel_coefficients");
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
