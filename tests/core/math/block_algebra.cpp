#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>

#include "math/block_lu.hpp"
#include "math/long_vectors.hpp"
#include "penumbra/error.hpp"
#include "support/noise.hpp"
#include "support/reference.hpp"

using namespace penumbra;
using testing::max_difference;
using testing::noise;

namespace {

template <class Linked>
BlockPattern pattern_of(int count, Linked linked) {
  BlockPattern pattern(count);
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < count; ++j) {
      if (i == j || linked(i, j)) pattern[i].push_back(j);
    }
  }
  return pattern;
}

BlockPattern ring(int count, int reach, int stride = 1) {
  return pattern_of(count, [=](int i, int j) {
    const int apart = std::abs(i - j) * stride % count;
    return std::min(apart, count - apart) <= reach;
  });
}

BlockPattern lattice(int side) {
  return pattern_of(side * side, [=](int i, int j) {
    return std::abs(i / side - j / side) <= 1 && std::abs(i % side - j % side) <= 1;
  });
}

/// Random blocks of mixed sizes, with their product written out. Each diagonal block is large on
/// its antidiagonal, so it needs pivoting. Rows and columns are scaled over `decades`.
struct BlockSystem {
  BlockSystem(const BlockPattern& pattern, double decades) {
    std::vector<std::size_t> starts{0};
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      sizes.push_back(i == 1 ? 50 : 3 + 7 * i % 18);
      starts.push_back(starts.back() + sizes.back());
    }
    const auto scale = [&](std::size_t block, std::size_t entry) {
      return std::pow(10, decades * std::sin(static_cast<double>(block)) +
                              0.1 * decades * std::cos(static_cast<double>(entry)));
    };
    x = noise(starts.back(), 1);
    product.resize(x.size());
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      for (std::size_t r = 0; r < sizes[i]; ++r) x[starts[i] + r] /= scale(0, r);
    }
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      for (const std::size_t j : pattern[i]) {
        ComplexVector block = noise(sizes[i] * sizes[j], 1000 * i + j);
        for (std::size_t e = 0; e < block.size(); ++e) {
          const std::size_t r = e / sizes[j];
          const std::size_t c = e % sizes[j];
          if (i == j && r + c + 1 == sizes[i]) block[e] += 40;
          if (i == j && r == 0 && c == 0) block[e] = 0;
          block[e] *= scale(i, r) * scale(0, c);
          product[starts[i] + r] += block[e] * x[starts[j] + c];
        }
        blocks.push_back({i, j, std::move(block)});
      }
    }
  }

  struct Block {
    std::size_t i;
    std::size_t j;
    ComplexVector entries;
  };
  std::vector<std::size_t> sizes;
  std::vector<Block> blocks;
  ComplexVector x;
  ComplexVector product;
};

std::vector<BlockPattern> sample_patterns() {
  return {ring(1, 0), ring(9, 0), ring(12, 6), ring(200, 2), ring(61, 2, 17), lattice(9)};
}

BlockLu planned(const std::vector<std::size_t>& sizes, const BlockPattern& pattern) {
  std::optional<BlockLu> lu = BlockLu::plan(sizes, pattern, 1e12, 1e12);
  if (!lu) throw std::logic_error("no plan");
  return std::move(*lu);
}

}  // namespace

TEST_CASE("a block matrix multiplies as its entries say") {
  for (const BlockPattern& pattern : sample_patterns()) {
    const BlockSystem system(pattern, 0);
    BlockMatrix a(system.sizes, pattern);
    for (const auto& block : system.blocks) a.set(block.i, block.j, block.entries);
    ComplexVector y = system.x;
    a.multiply_add(system.x, y);
    add_multiple(-1, system.x, y);
    CHECK(max_difference(y, system.product) < 1e-12);
  }
  CHECK_THROWS_AS(BlockMatrix({1, 1}, ring(2, 0)).set(0, 1, noise(1, 1)), Error);
}

TEST_CASE("block LU solves to single precision at any scaling, and is linear to double") {
  for (const BlockPattern& pattern : sample_patterns()) {
    for (const double decades : {0, 50}) {
      const BlockSystem system(pattern, decades);
      BlockLu lu = planned(system.sizes, pattern);
      for (const auto& block : system.blocks) lu.set(block.i, block.j, block.entries);
      lu.factor();
      ComplexVector x = system.product;
      lu.solve(x);
      ComplexVector ratios(x.size());
      for (std::size_t i = 0; i < x.size(); ++i) ratios[i] = x[i] / system.x[i];
      CHECK(max_difference(ratios, ComplexVector(x.size(), 1)) < 1e-4);
      if (decades > 0) continue;

      ComplexVector other = noise(x.size(), 2);
      ComplexVector both = system.product;
      add_multiple({0.3, 0.7}, other, both);
      lu.solve(other);
      lu.solve(both);
      add_multiple({0.3, 0.7}, other, x);
      CHECK(max_difference(both, x) < 1e-13);
    }
  }
}

TEST_CASE("block LU of a singular matrix stays finite") {
  BlockLu lu = planned(std::vector<std::size_t>(6, 5), ring(6, 1));
  for (std::size_t i = 0; i < 5; ++i) {
    for (const std::size_t j : {i, i + 1}) lu.set(i, j, ComplexVector(25, 1));
  }
  lu.factor();
  ComplexVector x = noise(30, 1);
  lu.solve(x);
  CHECK(std::isfinite(euclidean_norm(x)));
}

TEST_CASE("the order keeps fill low, however the blocks are numbered, and limits are kept") {
  // A ring that reaches 3 blocks each way needs no more than 6 later blocks at any step.
  const std::vector<std::size_t> ones(1600, 1);
  CHECK(planned(ones, ring(1600, 3, 611)).entries() <= 1600 * 13);

  // By rows, a lattice of side 40 fills a band of 41 each way.
  const BlockPattern pattern = lattice(40);
  const BlockLu lu = planned(ones, pattern);
  CHECK(lu.operations() < 0.5 * 1600 * 41 * 41);
  CHECK(BlockLu::plan(ones, pattern, lu.operations(), lu.entries()).has_value());
  CHECK_FALSE(BlockLu::plan(ones, pattern, lu.operations() - 1, 1e12).has_value());
  CHECK_FALSE(BlockLu::plan(ones, pattern, 1e12, lu.entries() / 2).has_value());
}
