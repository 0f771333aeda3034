#pragma once

#include <span>
#include <vector>

#include "math/simd.hpp"

namespace penumbra::multipole {

/// A planned fast Fourier transform, y_j = Σ x_n e^{2πi·nj/N}, of both lanes at once.
class PackTransform {
 public:
  /// The least N from `at_least` on that has no prime factors but 2, 3 and 5.
  static std::size_t fast_size(std::size_t at_least);

  PackTransform() = default;
  explicit PackTransform(std::size_t size);

  std::size_t size() const { return roots_.size(); }
  /// Passes go back and forth between two arrays. With an even number, the result is in the first.
  bool ends_in_first() const { return radices_.size() % 2 == 0; }
  /// The input is in `first`. Both arrays are overwritten.
  void run(simd::ComplexPack* first, simd::ComplexPack* second) const;

 private:
  std::vector<std::size_t> radices_;
  std::vector<Complex> roots_;
};

}  // namespace penumbra::multipole
