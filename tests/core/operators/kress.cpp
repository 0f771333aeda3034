#include "operators/kress.hpp"

#include <doctest/doctest.h>

#include "geometry/star_centre.hpp"
#include "math/hankel.hpp"
#include "support/reference.hpp"
#include "support/shapes.hpp"

using namespace penumbra;
using namespace penumbra::testing;

TEST_CASE("Kress's operator has the circle's eigenvalue") {
  // For a constant density, S = (iπ/2)J₀H₀ and ½ + D = −(iπk/2)J₁H₀.
  const double k = 7;
  const KressOperator kress(SimpleScene(circle(), k, 0), Equation::cfie, 64);
  const HankelPair h = hankel(k);
  const Complex eigenvalue = pi * k / 2 * h.h0 * Complex(h.h0.real(), -h.h1.real());
  const std::vector<Complex> ones(64, 1);
  CHECK(max_difference(multiply(kress.matrix(), ones), std::vector<Complex>(64, eigenvalue)) <
        1e-13);
}

TEST_CASE("the stored, the streamed and the dense operator agree, on columns with gaps too") {
  constexpr std::size_t nodes = 598;
  for (const Equation equation : {Equation::cfie, Equation::star}) {
    const KressOperator kress(SimpleScene(kite(), 20, 30), equation, nodes);
    Matrix columns(nodes, 3);
    for (std::size_t j = 0; j < nodes; ++j) {
      columns(j, 0) = cis(square(static_cast<double>(j)));
      if (j > 300 && j < 420) columns(j, 1) = columns(j, 0);
      if (j < 20 || j > 560) columns(j, 2) = columns(j, 0);
    }
    const Matrix dense = kress.matrix();
    const Matrix streamed = kress.apply(columns);
    const StoredKressOperator stored(kress);
    for (std::size_t c = 0; c < 3; ++c) {
      const std::span<const Complex> x(&columns(0, c), nodes);
      const std::vector<Complex> expected = multiply(dense, x);
      CHECK(max_difference({streamed.data() + c * nodes, nodes}, expected) < 1e-13);
      CHECK(max_difference(stored.apply(x), expected) < 1e-13);
    }
  }
}

TEST_CASE("a star centre is found where the mean of the curve is not one") {
  // A dart: the kite with a deeper hollow.
  const Curve curve(Shape{{{0, 1, 1}, {}}, {{}, {0, 1.5}}});
  const auto clearance = [&](Vec2 centre) {
    double least = INFINITY;
    for (int j = 0; j < 5000; ++j) {
      const CurvePoint point = curve.at(two_pi * j / 5000);
      least = std::min(least, dot(point.position - centre, point.normal()));
    }
    return least;
  };
  REQUIRE(clearance({}) < 0);
  CHECK(clearance(star_centre(curve).value()) > 0);
  CHECK(length(star_centre(Curve(ellipse(2, 1))).value()) == 0);
}
