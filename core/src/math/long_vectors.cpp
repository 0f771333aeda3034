#include "math/long_vectors.hpp"

#include <algorithm>
#include <utility>

#include "math/parallel.hpp"
#include "math/simd.hpp"

namespace penumbra {
namespace {

/// Vectors are read this many at a time, so that w passes through the cache less often.
constexpr std::size_t vector_group = 4;
constexpr std::size_t stretch_length = 16'384;

simd::Pack parts(const Complex& z) { return simd::load(reinterpret_cast<const double*>(&z)); }
simd::Pack swapped(simd::Pack z) { return simd::Pack{z[1], z[0]}; }

template <std::size_t Count>
using Starts = std::array<const Complex*, Count>;

Starts<vector_group> group_at(std::span<const ComplexVector> vectors, std::size_t first,
                              std::size_t offset) {
  Starts<vector_group> starts{};
  for (std::size_t j = 0; j < vector_group; ++j) starts[j] = vectors[first + j].data() + offset;
  return starts;
}

template <std::size_t Count>
std::array<Complex, Count> inner_products(Starts<Count> v, const Complex* w, std::size_t length) {
  std::array<simd::Pack, Count> alike{};
  std::array<simd::Pack, Count> across{};
  for (std::size_t i = 0; i < length; ++i) {
#pragma GCC unroll 4
    for (std::size_t j = 0; j < Count; ++j) {
      alike[j] += parts(v[j][i]) * parts(w[i]);
      across[j] += parts(v[j][i]) * swapped(parts(w[i]));
    }
  }
  std::array<Complex, Count> products;
#pragma GCC unroll 4
  for (std::size_t j = 0; j < Count; ++j) {
    products[j] = {simd::sum(alike[j]), across[j][0] - across[j][1]};
  }
  return products;
}

template <std::size_t Count>
void add_multiples(const Complex* c, Starts<Count> v, Complex* w, std::size_t length) {
  std::array<simd::ComplexPack, Count> factors{};
  for (std::size_t j = 0; j < Count; ++j) {
    factors[j] = {simd::splat(c[j].real()), simd::Pack{c[j].imag(), -c[j].imag()}};
  }
  for (std::size_t i = 0; i < length; ++i) {
    simd::Pack alike = parts(w[i]) + factors[0].re * parts(v[0][i]);
    simd::Pack across = factors[0].im * parts(v[0][i]);
#pragma GCC unroll 4
    for (std::size_t j = 1; j < Count; ++j) {
      alike += factors[j].re * parts(v[j][i]);
      across += factors[j].im * parts(v[j][i]);
    }
    simd::store(reinterpret_cast<double*>(w + i), alike + swapped(across));
  }
}

/// w += Σ c[j]·vectors[j][offset …].
void add_stretch(std::span<const Complex> c, std::span<const ComplexVector> vectors,
                 std::size_t offset, std::span<Complex> w) {
  std::size_t j = 0;
  for (; j + vector_group <= c.size(); j += vector_group) {
    add_multiples(&c[j], group_at(vectors, j, offset), w.data(), w.size());
  }
  for (; j < c.size(); ++j) {
    add_multiples<1>(&c[j], {vectors[j].data() + offset}, w.data(), w.size());
  }
}

/// Calls work(offset, length) for each stretch of a vector.
template <class Work>
void for_stretches(std::size_t size, std::size_t length, const Work& work) {
  if (size <= length) return work(0, size);
  parallel_for((size + length - 1) / length,
               [&](std::size_t s) { work(s * length, std::min(length, size - s * length)); });
}

}  // namespace

Complex inner_product(std::span<const Complex> v, std::span<const Complex> w) {
  return inner_products<1>({v.data()}, w.data(), v.size())[0];
}

double euclidean_norm(std::span<const Complex> v) { return std::sqrt(inner_product(v, v).real()); }

double power_norm(std::size_t size, const std::function<void(ComplexVector&)>& apply) {
  if (size == 0) return 0;
  ComplexVector x(size);
  for (std::size_t j = 0; j < size; ++j) x[j] = scattered_phase(j);
  double growth = 0;
  for (int iteration = 0; iteration < 20; ++iteration) {
    const double factor = 1 / euclidean_norm(x);
    for (Complex& value : x) value *= factor;
    apply(x);
    const double previous = std::exchange(growth, euclidean_norm(x));
    if (growth < 1.01 * previous) break;
  }
  return std::sqrt(growth);
}

void add_multiple(Complex c, std::span<const Complex> v, std::span<Complex> w) {
  add_multiples<1>(&c, {v.data()}, w.data(), v.size());
}

void add_combination(std::span<const Complex> c, std::span<const ComplexVector> vectors,
                     std::span<Complex> w) {
  for_stretches(w.size(), stretch_length, [&](std::size_t offset, std::size_t length) {
    add_stretch(c, vectors, offset, w.subspan(offset, length));
  });
}

void project_out(std::span<const ComplexVector> vectors, std::span<Complex> w,
                 std::span<Complex> coordinates) {
  std::vector<std::array<Complex, vector_group>> partial(w.size() / stretch_length + 1);
  std::size_t first = 0;
  for (; first + vector_group <= vectors.size(); first += vector_group) {
    for_stretches(w.size(), stretch_length, [&](std::size_t offset, std::size_t length) {
      partial[offset / stretch_length] =
          inner_products(group_at(vectors, first, offset), w.data() + offset, length);
    });
    std::array<Complex, vector_group> negated{};
    for (std::size_t j = 0; j < vector_group; ++j) {
      for (const auto& products : partial) negated[j] -= products[j];
      coordinates[first + j] -= negated[j];
    }
    add_combination(negated, vectors.subspan(first), w);
  }
  for (; first < vectors.size(); ++first) {
    const Complex c = inner_product(vectors[first], w);
    add_multiple(-c, vectors[first], w);
    coordinates[first] += c;
  }
}

void recombine(std::vector<ComplexVector>& vectors, std::span<const ComplexVector> combinations) {
  if (vectors.empty()) return;
  // Short stretches of all the vectors stay in the cache together.
  for_stretches(vectors[0].size(), 64, [&](std::size_t offset, std::size_t length) {
    ComplexVector results(combinations.size() * length);
    for (std::size_t j = 0; j < combinations.size(); ++j) {
      add_stretch(combinations[j], vectors, offset, std::span(results).subspan(j * length, length));
    }
    for (std::size_t j = 0; j < combinations.size(); ++j) {
      std::copy_n(results.data() + j * length, length, vectors[j].data() + offset);
    }
  });
  vectors.resize(combinations.size());
}

}  // namespace penumbra
