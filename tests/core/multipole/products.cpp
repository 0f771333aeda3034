#include <doctest/doctest.h>

#include <algorithm>
#include <stdexcept>

#include "multipole/point_sets.hpp"

using namespace penumbra;
using namespace penumbra::testing;

namespace {

bool is_direct(const FastSum& sum, std::size_t target, std::size_t source) {
  const auto leaves = sum.direct_leaves(sum.target_leaf(target));
  return std::binary_search(leaves.begin(), leaves.end(), sum.source_leaf(source));
}

/// Which of the four parts of a product are asked for.
struct Layers {
  bool charges = true;
  bool dipoles = true;
  bool values = true;
  bool derivatives = true;
};

/// Checks a product at every `stride`th target. Only the sources in `active` have a strength.
void check_product(FastSum& sum, Complex k, Cloud sources, const Cloud& targets, double allowed,
                   Layers layers, std::span<const std::size_t> active, std::size_t stride) {
  for (auto* strengths : {&sources.charges, &sources.dipoles}) {
    std::vector<Complex> kept(strengths->size());
    for (const std::size_t j : active) kept[j] = (*strengths)[j];
    *strengths = kept;
  }
  if (!layers.charges) sources.charges.clear();
  if (!layers.dipoles) sources.dipoles.clear();
  std::vector<Complex> values(layers.values ? targets.positions.size() : 0, 7);
  std::vector<Complex> derivatives(layers.derivatives ? targets.positions.size() : 0, 7);
  sum.apply(sources.charges, sources.dipoles, values, derivatives);

  const HankelRay hankel(k);
  for (std::size_t i = 0; i < targets.positions.size(); i += stride) {
    ExactSum exact;
    for (const std::size_t j : active) {
      if (is_direct(sum, i, j)) continue;
      exact.add(hankel, targets.positions[i], targets.directions[i], sources, j);
    }
    if (layers.values) REQUIRE(std::abs(values[i] - exact.value) <= allowed * exact.value_size);
    if (layers.derivatives) {
      REQUIRE(std::abs(derivatives[i] - exact.derivative) <= allowed * exact.derivative_size);
    }
  }
}

/// All sources at a sample of targets, and then one source, whose errors cannot cancel, at all.
void check_layout(Layout layout, Complex k, double precision, std::size_t count, Layers layers,
                  std::mt19937& random) {
  CAPTURE(static_cast<int>(layout));
  CAPTURE(k);
  CAPTURE(precision);
  const double width = box_width(k, precision);
  const Cloud sources = random_cloud(layout, count, width, random);
  const Cloud targets = random_cloud(layout, count + 37, width, random);
  FastSum sum(k, layers.dipoles ? sources.points() : PointSet{sources.positions, {}},
              layers.derivatives ? targets.points() : PointSet{targets.positions, {}}, precision);
  REQUIRE(sum.leaves() > 1);
  const double allowed = allowed_error(k, 1, precision);
  std::vector<std::size_t> all(count);
  for (std::size_t j = 0; j < count; ++j) all[j] = j;
  check_product(sum, k, sources, targets, allowed, layers, all, count / 8);
  check_product(sum, k, sources, targets, allowed, layers, std::array{random() % count}, 1);
}

constexpr std::array precisions{1e-3, 1e-6, 1e-9, 1e-11, 1e-13};

}  // namespace

TEST_CASE("the fast sum agrees with direct summation from 0.001 to 10,000 wavelengths") {
  std::mt19937 random(1);
  std::size_t turn = 0;
  for (const double wavelengths : {1e-3, 0.3, 4.0, 30.0, 250.0, 1e4}) {
    for (const Layout layout : layouts) {
      check_layout(layout, two_pi * wavelengths, precisions[turn++ % precisions.size()], 900, {},
                   random);
    }
  }
}

TEST_CASE("the fast sum agrees with direct summation in lossy media") {
  std::mt19937 random(2);
  std::size_t turn = 0;
  for (const double angle : {1e-3, 0.02, 0.2, pi / 4, pi / 2}) {
    for (const double wavelengths : {1e-3, 0.3, 8.0, 60.0, 500.0}) {
      for (const Layout layout : {Layout::clustered, layouts[turn % layouts.size()]}) {
        check_layout(layout, std::polar(two_pi * wavelengths, angle),
                     precisions[turn % precisions.size()], 800, {}, random);
      }
      turn += 1 + random() % 2;
    }
  }
}

TEST_CASE("each layer operator keeps the precision alone, down to the static limit") {
  std::mt19937 random(3);
  for (const double k : {1e-30, 1e-6, 10.0, 600.0}) {
    for (const bool dipoles : {false, true}) {
      for (const bool derivatives : {false, true}) {
        for (const Layout layout : {Layout::clustered, Layout::box_edges}) {
          check_layout(layout, k, 1e-9, 800, {!dipoles, dipoles, !derivatives, derivatives},
                       random);
        }
      }
    }
  }
}

TEST_CASE("a long curve, and bodies a million wavelengths apart, leave few pairs direct") {
  std::mt19937 random(4);
  for (const double gap : {0.0, 1e4}) {
    const double k = gap > 0 ? 600 : 3000;
    Cloud cloud = random_cloud(Layout::curve, 12000, 1, random);
    for (std::size_t j = 0; j < 6000; ++j) cloud.positions[j].x += gap;
    FastSum sum(k, cloud.points(), cloud.points(), 1e-9);
    std::size_t direct = 0;
    for (std::size_t i = 0; i < 12000; i += 600) {
      REQUIRE(is_direct(sum, i, i));
      for (std::size_t j = 0; j < 12000; ++j) direct += is_direct(sum, i, j) ? 1 : 0;
    }
    CHECK(direct / 20 < 200);
    check_product(sum, k, cloud, cloud, allowed_error(k, 1 + gap, 1e-9), {},
                  std::array<std::size_t, 2>{5, 7000}, 1);
  }
}

TEST_CASE("a precision beyond reach gives the best that there is") {
  std::mt19937 random(7);
  const Cloud cloud = random_cloud(Layout::curve, 3000, 1, random);
  FastSum sum(400, cloud.points(), cloud.points(), 0);
  check_product(sum, 400, cloud, cloud, allowed_error(400, 1, 1e-13), {},
                std::array<std::size_t, 1>{9}, 1);
}

TEST_CASE("small and empty sets are all direct, and so are points that coincide") {
  std::mt19937 random(5);
  const Cloud few = random_cloud(Layout::uniform, 50, 1, random);
  Cloud heap;
  for (int j = 0; j < 700; ++j) heap.add({0.25, -3}, random);
  for (const auto& [sources, targets] : {std::pair{few, few}, {Cloud{}, few}, {heap, heap}}) {
    FastSum sum(5, sources.points(), targets.points(), 1e-9);
    REQUIRE(sum.leaves() == 1);
    CHECK(sum.direct_leaves(0).size() == 1);
    std::vector<Complex> values(targets.positions.size(), 7);
    sum.apply(sources.charges, sources.dipoles, values, {});
    CHECK(values == std::vector<Complex>(values.size()));
  }
}

TEST_CASE("an abort leaves a plan that gives the same product, bit for bit") {
  std::mt19937 random(6);
  const Cloud cloud = random_cloud(Layout::curve, 6000, 1, random);
  const Progress abort = [](std::string_view, double) { throw std::runtime_error("aborted"); };
  CHECK_THROWS_AS(FastSum(900, cloud.points(), cloud.points(), 1e-9, abort), std::runtime_error);

  FastSum sum(900, cloud.points(), cloud.points(), 1e-9);
  std::vector<Complex> before(6000);
  std::vector<Complex> after(6000);
  double last = 0;
  sum.apply(cloud.charges, cloud.dipoles, before, {}, [&](std::string_view, double fraction) {
    REQUIRE(fraction >= last - 1e-12);
    last = fraction;
  });
  CHECK(last <= 1);
  CHECK_THROWS_AS(sum.apply(cloud.dipoles, {}, after, {}, abort), std::runtime_error);
  sum.apply(cloud.charges, cloud.dipoles, after, {});
  CHECK(before == after);
}
