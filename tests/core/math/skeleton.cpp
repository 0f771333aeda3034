#include "math/skeleton.hpp"

#include <doctest/doctest.h>

#include <numeric>

#include "support/noise.hpp"
#include "support/reference.hpp"

namespace penumbra {
namespace {

Matrix random_matrix(std::size_t rows, std::size_t columns, unsigned seed) {
  Matrix a(rows, columns);
  const std::vector<Complex> values = testing::noise(rows * columns, seed);
  std::copy(values.begin(), values.end(), a.data());
  return a;
}

Matrix of_rank(std::size_t rank, std::size_t rows, std::size_t columns, unsigned seed) {
  Matrix a(rows, columns);
  subtract_product(random_matrix(rows, rank, seed), random_matrix(rank, columns, seed + 1), a);
  return a;
}

TEST_CASE("a skeleton keeps the larger rank of a cluster's couplings, and the system's solution") {
  constexpr std::uint32_t own = 30;
  constexpr std::uint32_t size = 50;
  for (const auto& ranks : {std::pair{7U, 7U}, {3U, 9U}, {11U, 0U}, {0U, 0U}, {20U, 20U}}) {
    CAPTURE(ranks.first);
    const auto [out, in] = ranks;
    const Matrix outward = of_rank(out, size - own, own, 1);
    const Matrix inward = of_rank(in, size - own, own, 3);
    Cluster cluster{Indices(own), {}, random_matrix(own, own, 5)};
    std::iota(cluster.rows.begin(), cluster.rows.end(), 0);
    cluster.columns = cluster.rows;
    Matrix whole = random_matrix(size, size, 6);
    for (std::size_t j = 0; j < own; ++j) {
      for (std::size_t i = 0; i < size; ++i) {
        whole(i, j) = i < own ? cluster.own(i, j) : outward(i - own, j);
        if (i >= own) whole(j, i) = inward(i - own, j);
      }
    }
    const std::vector<Complex> wanted = testing::noise(size, 7);
    std::vector<Complex> y = multiply(whole, wanted);

    const SkeletonStep step(cluster, outward, inward, 1e-6);
    const std::size_t rank = cluster.rows.size();
    CHECK(rank == std::max(out, in));
    std::vector<Complex> x(size);
    step.reduce(y, x);
    for (std::uint32_t i = own; i < size; ++i) {
      cluster.rows.push_back(i);
      cluster.columns.push_back(i);
    }
    Matrix reduced(cluster.rows.size(), cluster.rows.size());
    std::vector<Complex> data;
    for (std::size_t i = 0; i < reduced.rows(); ++i) {
      data.push_back(y[cluster.rows[i]]);
      for (std::size_t j = 0; j < reduced.rows(); ++j) {
        reduced(i, j) =
            i < rank && j < rank ? cluster.own(i, j) : whole(cluster.rows[i], cluster.columns[j]);
      }
    }
    const std::vector<Complex> skeleton = SquareFactors(reduced).solve(data).x;
    for (std::size_t j = 0; j < skeleton.size(); ++j) x[cluster.columns[j]] = skeleton[j];
    step.expand(x);
    CHECK(testing::max_difference(x, wanted) < 1e-9);
  }
}

}  // namespace
}  // namespace penumbra
