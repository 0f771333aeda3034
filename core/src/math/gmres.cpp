#include "math/gmres.hpp"

#include <algorithm>
#include <utility>

#include "math/simd.hpp"

namespace penumbra {
namespace {

using simd::Pack;
using Vector = std::vector<Complex>;

Pack parts(const Complex& z) { return simd::load(reinterpret_cast<const double*>(&z)); }
Pack swapped(Pack z) { return Pack{z[1], z[0]}; }

/// vᴴw.
Complex inner_product(const Vector& v, const Vector& w) {
  Pack alike{};
  Pack across{};
  for (std::size_t i = 0; i < v.size(); ++i) {
    alike += parts(v[i]) * parts(w[i]);
    across += parts(v[i]) * swapped(parts(w[i]));
  }
  return {alike[0] + alike[1], across[0] - across[1]};
}

void add_multiple(Complex c, const Vector& v, Vector& w) {
  const Pack turn{-c.imag(), c.imag()};
  for (std::size_t i = 0; i < v.size(); ++i) {
    const Pack sum = parts(w[i]) + c.real() * parts(v[i]) + turn * swapped(parts(v[i]));
    simd::store(reinterpret_cast<double*>(&w[i]), sum);
  }
}

/// Scales to unit length, and returns the former length.
double normalise(Vector& v) {
  const double norm = std::sqrt(inner_product(v, v).real());
  const double factor = norm > 0 ? 1 / norm : 0;
  for (Complex& value : v) value *= factor;
  return norm;
}

/// Arnoldi's step: appends the part of w that the basis lacks, and returns w's coordinates. The
/// second pass keeps the basis orthogonal down to rounding, which the condition number needs.
Vector extend(std::vector<Vector>& basis, Vector w) {
  Vector coordinates(basis.size() + 1);
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t i = 0; i < basis.size(); ++i) {
      const Complex c = inner_product(basis[i], w);
      add_multiple(-c, basis[i], w);
      coordinates[i] += c;
    }
  }
  coordinates.back() = normalise(w);
  basis.push_back(std::move(w));
  return coordinates;
}

/// The unitary map that takes (a, b) to (|(a, b)|, 0).
class Givens {
 public:
  Givens(Complex a, Complex b)
      : c_(a / std::sqrt(std::norm(a) + std::norm(b))),
        s_(b / std::sqrt(std::norm(a) + std::norm(b))) {}

  void rotate(Complex& a, Complex& b) const {
    b = c_ * b - s_ * std::exchange(a, std::conj(c_) * a + std::conj(s_) * b);
  }

 private:
  Complex c_;
  Complex s_;
};

DenseSolution combine(const std::vector<Vector>& basis, const std::vector<Vector>& triangle,
                      const Vector& rotated) {
  const std::size_t steps = triangle.size();
  Matrix r(steps, steps);
  for (std::size_t j = 0; j < steps; ++j) std::copy_n(triangle[j].begin(), j + 1, &r(0, j));
  const DenseSolution small = solve_square(std::move(r), std::span(rotated).first(steps));
  DenseSolution solution{Vector(basis[0].size()), small.condition_number};
  for (std::size_t j = 0; j < steps; ++j) add_multiple(small.x[j], basis[j], solution.x);
  return solution;
}

}  // namespace

std::optional<DenseSolution> gmres(const LinearMap& a, std::span<const Complex> b, double tolerance,
                                   std::size_t max_iterations, const Progress& progress,
                                   std::string_view stage) {
  std::vector<Vector> basis{Vector(b.begin(), b.end())};
  const double b_norm = normalise(basis[0]);
  if (b_norm == 0) return DenseSolution{Vector(b.size()), 1};

  std::vector<Vector> triangle;
  std::vector<Givens> rotations;
  Vector rotated{b_norm};
  for (std::size_t step = 0; step < max_iterations; ++step) {
    Vector column = extend(basis, a(basis.back()));
    for (std::size_t i = 0; i < step; ++i) rotations[i].rotate(column[i], column[i + 1]);
    rotations.emplace_back(column[step], column[step + 1]);
    rotations.back().rotate(column[step], column[step + 1]);
    triangle.push_back(std::move(column));
    rotated.emplace_back(0);
    rotations.back().rotate(rotated[step], rotated[step + 1]);

    const double residual = std::abs(rotated.back()) / b_norm;
    if (residual <= tolerance) return combine(basis, triangle, rotated);
    if (std::isnan(residual)) break;
    report(progress, stage, std::max(0.0, std::log(residual) / std::log(tolerance)));
  }
  return std::nullopt;
}

}  // namespace penumbra
