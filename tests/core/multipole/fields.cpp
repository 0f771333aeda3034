#include <doctest/doctest.h>

#include <stdexcept>

#include "multipole/point_sets.hpp"

using namespace penumbra;
using namespace penumbra::testing;

namespace {

constexpr double least_distance = 1e-9;

std::vector<Vec2> pixels(Vec2 centre, double side, int count) {
  std::vector<Vec2> points;
  for (int row = 0; row < count; ++row) {
    for (int column = 0; column < count; ++column) {
      points.push_back(centre + (side / count) * Vec2{column - count / 2.0, row - count / 2.0});
    }
  }
  return points;
}

void check_field(Complex k, const Cloud& sources, const std::vector<Vec2>& targets,
                 double precision, std::mt19937& random) {
  const std::vector<Complex> values = sum_field(
      k, sources.points(), sources.charges, sources.dipoles, targets, precision, least_distance);
  const HankelRay hankel(k);
  for (int sample = 0; sample < 24; ++sample) {
    const std::size_t i = random() % targets.size();
    ExactSum exact;
    for (std::size_t j = 0; j < sources.positions.size(); ++j) {
      if (length(targets[i] - sources.positions[j]) < least_distance) continue;
      exact.add(hankel, targets[i], {1, 0}, sources, j);
    }
    // The errors of many random terms partly cancel, so that a tenth of their bound holds.
    const double allowed = allowed_error(k, 1 + length(targets[i]), precision / 10);
    REQUIRE(std::abs(values[i] - exact.value) <= allowed * exact.value_size);
  }
}

}  // namespace

TEST_CASE("fields agree with direct summation on dense, sparse and distant pixels") {
  std::mt19937 random(1);
  const Cloud sources = random_cloud(Layout::curve, 2000, 1, random);
  for (const Complex k :
       {Complex(0.01), Complex(40), Complex(1500), Complex(300, 3), Complex(50, 50)}) {
    for (const double side : {1e-4, 0.05, 2.0, 30.0, 1e6}) {
      for (const double precision : {1e-4, 1e-10}) {
        CAPTURE(k);
        CAPTURE(side);
        CAPTURE(precision);
        const Vec2 centre = precision < 1e-6 ? sources.positions[1] : Vec2{1.1, 0.4};
        check_field(k, sources, pixels(centre, side, side < 1 ? 72 : 40), precision, random);
      }
    }
  }
  check_field(200, sources, pixels({3e6, -2e6}, 0.5, 50), 1e-6, random);
  check_field(200, sources, pixels({2, 2}, 1, 2), 1e-13, random);
}

TEST_CASE("fields at the sources themselves leave out coincident pairs") {
  std::mt19937 random(2);
  for (const Layout layout : layouts) {
    CAPTURE(static_cast<int>(layout));
    Cloud sources = random_cloud(layout, 1000, box_width(90, 1e-8), random);
    (random() % 2 == 0 ? sources.charges : sources.dipoles).clear();
    check_field(90, sources, sources.positions, 1e-8, random);
  }
}

TEST_CASE("the term of a source is exact at pixels far closer to it than the other sources") {
  std::mt19937 random(3);
  Cloud sources;
  for (int j = 0; j < 400; ++j) sources.add(unit_vector_deg(0.9 * j), random);
  std::vector<Complex> dipoles(400);
  dipoles[50] = sources.dipoles[50];
  sources.charges.clear();
  const std::vector<Vec2> targets = pixels(sources.positions[50] + Vec2{1e-7, 0}, 1e-4, 64);
  const auto values = sum_field(20, sources.points(), {}, dipoles, targets, 1e-3, least_distance);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    ExactSum exact;
    exact.add(HankelRay(20), targets[i], {1, 0}, sources, 50);
    REQUIRE(std::abs(values[i] - exact.value) < 1e-14 * exact.value_size);
  }
}

TEST_CASE("far patterns agree with direct summation") {
  std::mt19937 random(4);
  for (const double k : {1e-6, 3.0, 700.0, 6e4}) {
    for (const Layout layout : {Layout::curve, Layout::box_edges, Layout::far_bodies}) {
      for (const std::size_t count : {3, 400, 17000}) {
        CAPTURE(k);
        CAPTURE(count);
        const double precision = count == 400 ? 1e-12 : 1e-7;
        Cloud sources = random_cloud(layout, 600, 1.0 / 8, random);
        if (random() % 2 == 0) sources.charges.assign(600, 0);
        const auto directions = random_cloud(Layout::uniform, count, 1, random).directions;
        const std::vector<Complex> pattern = sum_far_pattern(
            k, sources.points(), sources.charges, sources.dipoles, directions, precision);
        for (std::size_t i = count - 1; i < count; i -= 1 + count / 12) {
          Complex exact;
          double size = 0;
          for (std::size_t j = 0; j < 600; ++j) {
            const Complex gain(0, -k * dot(directions[i], sources.directions[j]));
            exact += (sources.charges[j] + gain * sources.dipoles[j]) *
                     std::polar(1.0, -k * dot(directions[i], sources.positions[j]));
            size += std::abs(sources.charges[j]) + k;
          }
          REQUIRE(std::abs(pattern[i] - exact) < allowed_error(k, 1, precision) / 10 * size);
        }
      }
    }
  }
}

TEST_CASE("sums of nothing are 0, and long sums can be aborted") {
  std::mt19937 random(5);
  const Cloud cloud = random_cloud(Layout::curve, 2000, 1, random);
  const std::vector<Complex> zeros(2000);
  CHECK(sum_field(5, {}, {}, {}, cloud.positions, 1e-6, 0) == zeros);
  CHECK(sum_far_pattern(5, {}, {}, {}, cloud.directions, 1e-6) == zeros);
  CHECK(sum_field(5, cloud.points(), cloud.charges, {}, {}, 1e-6, 0).empty());

  const Progress abort = [](std::string_view, double) { throw std::runtime_error("aborted"); };
  CHECK_THROWS_AS(sum_field(5, cloud.points(), cloud.charges, {}, cloud.positions, 1e-6, 0, abort),
                  std::runtime_error);
  CHECK_THROWS_AS(
      sum_far_pattern(5, cloud.points(), cloud.charges, {}, cloud.directions, 1e-6, abort),
      std::runtime_error);
}
