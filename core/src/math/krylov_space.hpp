#pragma once

#include <deque>

#include "math/long_vectors.hpp"

namespace penumbra {

/// What a Krylov method has learnt of an operator A, from any number of right-hand sides, in one
/// orthonormal basis V = [Z P]. Z is the searched space, on which AZ = VH is known; the vectors P
/// are pending. H is held as a unitary T and a triangle R with TH = [R; 0]. For one right-hand side
/// P is one vector, and this is Arnoldi's relation.
///
/// A "rotated" vector is T times coordinates in V. Its first `searched()` entries are what A can
/// match from Z, and the rest are the least residual.
class KrylovSpace {
 public:
  std::size_t vectors() const { return basis_.size(); }
  std::size_t searched() const { return triangle_.size(); }

  /// The rotated form of w. What V lacks of w joins P, unless it is only rounding.
  ComplexVector admit(ComplexVector w);
  double residual(std::span<const Complex> rotated) const;

  /// Turns P so that its first vector is the part of the residual that Z lacks, and returns that.
  std::span<const Complex> next_direction(std::span<const Complex> rotated);
  /// Moves that vector into Z, given A times it, and updates `rotated`. Returns false, and leaves Z
  /// as it was, if the product is not finite or shows A to be singular.
  bool search(ComplexVector product, ComplexVector& rotated);

  /// x += the member of Z that leaves the least residual.
  void add_solution(std::span<const Complex> rotated, std::span<Complex> x) const;

  /// Shrinks Z to the Krylov space of this dimension of the inverse of A on Z, from `rotated`. That
  /// holds the solution so far and the eigenvectors of least modulus, which are what a restart
  /// would lose. At most twice as many vectors remain.
  void deflate(std::span<const Complex> rotated, std::size_t dimension);

  /// The 2-norms of A on Z, and of its inverse, to a few per cent.
  double norm() const;
  double inverse_norm() const;

  struct Mark {
    std::size_t vectors = 0;
    std::size_t searched = 0;
    std::size_t turns = 0;
    std::size_t eliminations = 0;
  };
  Mark mark() const { return {vectors(), searched(), turns_.size(), eliminations_.size()}; }
  /// Forgets everything since a mark, which must be later than the last deflation.
  void rewind(const Mark& mark);

 private:
  /// A unitary map of entries `first` and `first + 1`.
  struct Rotation {
    std::size_t first;
    Complex c;
    Complex s;

    /// The one that clears the second of those entries of x.
    static Rotation clearing(std::span<const Complex> x, std::size_t first);
    Rotation inverse() const { return {first, std::conj(c), -s}; }
    void apply(Complex& a, Complex& b) const;
    void apply(std::span<Complex> x) const { apply(x[first], x[first + 1]); }
  };

  void rotate(std::span<Complex> x) const;
  void rotate_back(std::span<Complex> x) const;
  void turn_basis(const Rotation& rotation);
  void add_column(ComplexVector column, std::span<Complex> rotated);
  void add_to_probe(std::size_t vector);
  void rebuild_probe();
  ComplexVector times_triangle(std::span<const Complex> x) const;
  ComplexVector over_triangle(std::span<const Complex> x) const;

  std::vector<ComplexVector> basis_;
  /// The columns of R.
  std::vector<ComplexVector> triangle_;
  /// T undoes the turns of P, from the last to the first, and then applies the eliminations.
  std::deque<Rotation> turns_;
  std::deque<Rotation> eliminations_;
  /// A sum of V with scattered phases. One product with it shows a loss of orthogonality.
  ComplexVector probe_;
};

}  // namespace penumbra
