#include "math/krylov_space.hpp"

#include <algorithm>
#include <utility>

namespace penumbra {
namespace {

/// A basis that is orthogonal to this gives residuals and singular values to as many digits.
constexpr double orthogonality = 1e-7;
/// A part of a vector that is smaller than this, relative to it, is rounding.
constexpr double rounding_part = 4e-16;

void divide(ComplexVector& v, double divisor) {
  const double factor = 1 / divisor;
  for (Complex& value : v) value *= factor;
}

/// Gram–Schmidt for short vectors. Returns the coordinates of w in the extended basis.
ComplexVector extend_basis(std::vector<ComplexVector>& basis, ComplexVector w) {
  const double whole = euclidean_norm(w);
  ComplexVector coordinates(basis.size());
  for (int pass = 0; pass < 2; ++pass) project_out(basis, w, coordinates);
  const double rest = euclidean_norm(w);
  if (rest > 1e-14 * whole) {
    divide(w, rest);
    basis.push_back(std::move(w));
    coordinates.emplace_back(rest);
  }
  return coordinates;
}

}  // namespace

KrylovSpace::Rotation KrylovSpace::Rotation::clearing(std::span<const Complex> x,
                                                      std::size_t first) {
  const double size = std::hypot(std::abs(x[first]), std::abs(x[first + 1]));
  if (size == 0) return {first, 1, 0};
  return {first, x[first] / size, x[first + 1] / size};
}

void KrylovSpace::Rotation::apply(Complex& a, Complex& b) const {
  // (a, b) becomes (c̄a + s̄b, cb − sa), without the checks of std::complex's product.
  const Complex ia(-a.imag(), a.real());
  const Complex ib(-b.imag(), b.real());
  const Complex upper = c.real() * a - c.imag() * ia + s.real() * b - s.imag() * ib;
  b = c.real() * b + c.imag() * ib - s.real() * a - s.imag() * ia;
  a = upper;
}

void KrylovSpace::rotate(std::span<Complex> x) const {
  for (auto turn = turns_.rbegin(); turn != turns_.rend(); ++turn) turn->inverse().apply(x);
  for (const Rotation& elimination : eliminations_) elimination.apply(x);
}

void KrylovSpace::rotate_back(std::span<Complex> x) const {
  for (auto last = eliminations_.rbegin(); last != eliminations_.rend(); ++last) {
    last->inverse().apply(x);
  }
  for (const Rotation& turn : turns_) turn.apply(x);
}

/// So that coordinates change by `rotation`.
void KrylovSpace::turn_basis(const Rotation& rotation) {
  const Rotation conjugate{rotation.first, std::conj(rotation.c), std::conj(rotation.s)};
  ComplexVector& a = basis_[rotation.first];
  ComplexVector& b = basis_[rotation.first + 1];
  for (std::size_t i = 0; i < a.size(); ++i) conjugate.apply(a[i], b[i]);
}

void KrylovSpace::add_to_probe(std::size_t vector) {
  probe_.resize(basis_[vector].size());
  add_multiple(scattered_phase(vector), basis_[vector], probe_);
}

void KrylovSpace::rebuild_probe() {
  probe_ = ComplexVector();
  for (std::size_t j = 0; j < vectors(); ++j) add_to_probe(j);
}

ComplexVector KrylovSpace::admit(ComplexVector w) {
  const double whole = euclidean_norm(w);
  ComplexVector coordinates(vectors());
  for (int pass = 0; pass < 4; ++pass) {
    project_out(basis_, w, coordinates);
    const double rest = euclidean_norm(w);
    if (!(rest > rounding_part * whole)) break;
    if (std::abs(inner_product(probe_, w)) > orthogonality * rest) continue;
    divide(w, rest);
    basis_.push_back(std::move(w));
    add_to_probe(vectors() - 1);
    coordinates.emplace_back(rest);
    break;
  }
  rotate(coordinates);
  return coordinates;
}

double KrylovSpace::residual(std::span<const Complex> rotated) const {
  return euclidean_norm(rotated.subspan(searched()));
}

std::span<const Complex> KrylovSpace::next_direction(std::span<const Complex> rotated) {
  if (vectors() > searched() + 1) {
    ComplexVector wanted(rotated.begin(), rotated.end());
    std::fill_n(wanted.begin(), searched(), 0);
    rotate_back(wanted);
    // While the residual stagnates it lies in Z, and the newest vector leads on, as in Arnoldi's.
    if (residual(wanted) < 1e-8 * residual(rotated)) wanted.back() = residual(rotated);
    for (std::size_t first = vectors() - 1; first-- > searched();) {
      turns_.push_back(Rotation::clearing(wanted, first));
      turns_.back().apply(wanted);
      turn_basis(turns_.back());
    }
  }
  return basis_[searched()];
}

void KrylovSpace::add_column(ComplexVector column, std::span<Complex> rotated) {
  for (std::size_t first = vectors() - 1; first-- > searched();) {
    eliminations_.push_back(Rotation::clearing(column, first));
    eliminations_.back().apply(column);
    if (!rotated.empty()) eliminations_.back().apply(rotated);
  }
  triangle_.emplace_back(column.data(), column.data() + searched() + 1);
}

bool KrylovSpace::search(ComplexVector product, ComplexVector& rotated) {
  const double whole = euclidean_norm(product);
  if (!std::isfinite(whole)) return false;
  ComplexVector column = admit(std::move(product));
  rotated.resize(vectors());
  if (!(residual(column) > 10 * rounding_part * whole)) return false;
  add_column(std::move(column), rotated);
  return true;
}

ComplexVector KrylovSpace::times_triangle(std::span<const Complex> x) const {
  ComplexVector y(searched());
  for (std::size_t j = 0; j < searched(); ++j) add_multiple(x[j], triangle_[j], y);
  return y;
}

ComplexVector KrylovSpace::over_triangle(std::span<const Complex> x) const {
  ComplexVector y(x.data(), x.data() + searched());
  for (std::size_t j = searched(); j-- > 0;) {
    y[j] /= triangle_[j][j];
    add_multiple(-y[j], std::span(triangle_[j]).first(j), y);
  }
  return y;
}

void KrylovSpace::add_solution(std::span<const Complex> rotated, std::span<Complex> x) const {
  add_combination(over_triangle(rotated), basis_, x);
}

void KrylovSpace::deflate(std::span<const Complex> rotated, std::size_t dimension) {
  std::vector<ComplexVector> kept;
  ComplexVector next(rotated.begin(), rotated.end());
  while (kept.size() < dimension) {
    const std::size_t before = kept.size();
    next = over_triangle(next);
    next.resize(vectors());
    extend_basis(kept, next);
    if (kept.size() == before) break;
    next = kept.back();
    rotate(next);
  }

  std::vector<ComplexVector> columns(kept.size());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    ComplexVector product = times_triangle(kept[j]);
    product.resize(vectors());
    rotate_back(product);
    columns[j] = extend_basis(kept, std::move(product));
  }
  recombine(basis_, kept);
  rebuild_probe();
  triangle_.clear();
  turns_.clear();
  eliminations_.clear();
  for (ComplexVector& column : columns) {
    column.resize(vectors());
    rotate(column);
    add_column(std::move(column), {});
  }
}

double KrylovSpace::norm() const {
  return power_norm(searched(), [&](ComplexVector& x) {
    const ComplexVector y = times_triangle(x);
    for (std::size_t j = 0; j < x.size(); ++j) x[j] = inner_product(triangle_[j], y);
  });
}

double KrylovSpace::inverse_norm() const {
  return power_norm(searched(), [&](ComplexVector& x) {
    x = over_triangle(x);
    for (std::size_t j = 0; j < x.size(); ++j) {
      const Complex known = inner_product(std::span(triangle_[j]).first(j), x);
      x[j] = (x[j] - known) / std::conj(triangle_[j][j]);
    }
  });
}

void KrylovSpace::rewind(const Mark& mark) {
  for (; turns_.size() > mark.turns; turns_.pop_back()) {
    if (mark.vectors > 0) turn_basis(turns_.back().inverse());
  }
  eliminations_.resize(mark.eliminations);
  triangle_.resize(mark.searched);
  if (vectors() == mark.vectors) return;
  basis_.resize(mark.vectors);
  rebuild_probe();
}

}  // namespace penumbra
