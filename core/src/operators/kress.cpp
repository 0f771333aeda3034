#include "operators/kress.hpp"

#include <algorithm>

#include "math/simd.hpp"

namespace penumbra {
namespace {

using simd::ComplexPack;
using simd::load;

/// The strips of one band have their j in the same range of this many nodes, so that the parts of
/// the vectors that they touch stay in the cache.
constexpr std::size_t band_width = 256;

std::size_t band_count(std::size_t nodes) { return (nodes + band_width - 1) / band_width; }

template <class Visit>
void for_each_strip(std::size_t nodes, std::size_t band, Visit visit) {
  const std::size_t begin = band * band_width;
  const std::size_t end = std::min(nodes, begin + band_width);
  for (std::size_t i = 0; i + 1 < end; ++i) {
    const std::size_t first = std::max(begin, i + i % 2);
    visit(Strip{i, first, end - first});
  }
}

void report_band(const Progress& progress, std::size_t nodes, std::size_t band) {
  report(progress, "assembling",
         square(static_cast<double>(band * band_width) / static_cast<double>(nodes)));
}

/// A product y = Ax in the making, with real and imaginary parts in separate lanes.
class Product {
 public:
  Product(std::span<const Complex> x, std::span<const Complex> diagonal)
      : x_(x.size() / 2), y_(x.size() / 2), band_in_use_(band_count(x.size())) {
    for (std::size_t j = 0; j < x.size(); ++j) {
      const Complex y = diagonal[j] * x[j];
      x_[j / 2].re[j % 2] = x[j].real();
      x_[j / 2].im[j % 2] = x[j].imag();
      y_[j / 2].re[j % 2] = y.real();
      y_[j / 2].im[j % 2] = y.imag();
      if (x[j] != 0.0) band_in_use_[j / band_width] = true;
    }
  }

  void add(const Strip& strip, const double* entries) {
    const bool row = band_in_use_[strip.first / band_width];
    const bool column = entry(x_, strip.i) != 0.0;
    if (row && column) {
      add<true, true>(strip, entries);
    } else if (row) {
      add<true, false>(strip, entries);
    } else if (column) {
      add<false, true>(strip, entries);
    }
  }

  void write(Complex* y) const {
    for (std::size_t j = 0; j < 2 * y_.size(); ++j) y[j] = entry(y_, j);
  }

 private:
  static Complex entry(const std::vector<ComplexPack>& v, std::size_t j) {
    return {v[j / 2].re[j % 2], v[j / 2].im[j % 2]};
  }

  template <bool Row, bool Column>
  void add(const Strip& strip, const double* entries) {
    const Complex own = entry(x_, strip.i);
    const ComplexPack x_i{simd::splat(own.real()), simd::splat(own.imag())};
    const ComplexPack* x = &x_[strip.first / 2];
    ComplexPack* y = &y_[strip.first / 2];
    ComplexPack sum{};
    for (const double* end = entries + strip.doubles(); entries != end; entries += 8, ++x, ++y) {
      if constexpr (Row) {
        const ComplexPack term = ComplexPack{load(entries), load(entries + 2)} * *x;
        sum = {sum.re + term.re, sum.im + term.im};
      }
      if constexpr (Column) {
        const ComplexPack term = ComplexPack{load(entries + 4), load(entries + 6)} * x_i;
        *y = {y->re + term.re, y->im + term.im};
      }
    }
    y_[strip.i / 2].re[strip.i % 2] += simd::sum(sum.re);
    y_[strip.i / 2].im[strip.i % 2] += simd::sum(sum.im);
  }

  std::vector<ComplexPack> x_;
  std::vector<ComplexPack> y_;
  std::vector<bool> band_in_use_;
};

/// Calls visit(strip, entries) for every strip, storing only one at a time.
template <class Visit>
void stream(const KressKernel& kernel, const Progress& progress, Visit visit) {
  const std::size_t nodes = kernel.diagonal().size();
  std::vector<double> entries(4 * band_width);
  for (std::size_t band = 0; band < band_count(nodes); ++band) {
    report_band(progress, nodes, band);
    for_each_strip(nodes, band, [&](const Strip& strip) {
      kernel.fill(strip, entries.data());
      visit(strip, entries.data());
    });
  }
}

}  // namespace

Matrix KressOperator::apply(const Matrix& columns, const Progress& progress) const {
  std::vector<Product> products;
  for (std::size_t c = 0; c < columns.columns(); ++c) {
    products.emplace_back(std::span(columns.data() + c * size(), size()), kernel_.diagonal());
  }
  stream(kernel_, progress, [&](const Strip& strip, const double* entries) {
    for (Product& product : products) product.add(strip, entries);
  });
  Matrix result(size(), columns.columns());
  for (std::size_t c = 0; c < products.size(); ++c) products[c].write(&result(0, c));
  return result;
}

Matrix KressOperator::matrix(const Progress& progress) const {
  Matrix a(size(), size());
  stream(kernel_, progress, [&](const Strip& strip, const double* entries) {
    for (std::size_t n = 0; n < strip.count; ++n) {
      const double* at = entries + 8 * (n / 2) + n % 2;
      a(strip.i, strip.first + n) = {at[0], at[2]};
      a(strip.first + n, strip.i) = {at[4], at[6]};
    }
  });
  for (std::size_t j = 0; j < size(); ++j) a(j, j) = kernel_.diagonal()[j];
  return a;
}

StoredKressOperator::StoredKressOperator(const KressOperator& source, const Progress& progress)
    : diagonal_(source.kernel_.diagonal()), bands_(band_count(source.size())) {
  for (std::size_t band = 0; band < bands_.size(); ++band) {
    report_band(progress, source.size(), band);
    std::size_t doubles = 0;
    for_each_strip(source.size(), band, [&](const Strip& strip) { doubles += strip.doubles(); });
    bands_[band].reset(new double[doubles]);  // Zeroing would add a tenth to the whole solve.
    double* entries = bands_[band].get();
    for_each_strip(source.size(), band, [&](const Strip& strip) {
      source.kernel_.fill(strip, entries);
      entries += strip.doubles();
    });
  }
}

std::vector<Complex> StoredKressOperator::apply(std::span<const Complex> x) const {
  Product product(x, diagonal_);
  for (std::size_t band = 0; band < bands_.size(); ++band) {
    const double* entries = bands_[band].get();
    for_each_strip(x.size(), band, [&](const Strip& strip) {
      product.add(strip, entries);
      entries += strip.doubles();
    });
  }
  std::vector<Complex> y(x.size());
  product.write(y.data());
  return y;
}

}  // namespace penumbra
