#include <doctest/doctest.h>

#include "penumbra/penumbra.hpp"
#include "support/reference.hpp"

namespace penumbra {
namespace {

Problem glass_disc(double k, double tolerance, Method method = Method::panels) {
  return {.shape = circle(),
          .k = k,
          .method = method,
          .tolerance = tolerance,
          .material = Penetrable{2}};
}

double error_by_series(const Solution& solution) {
  return measure_error(solution, reference_for(solution, Method::series)).worst();
}

bool names_resonance(const Solution& solution) {
  return !solution.warnings.empty() &&
         solution.warnings.back().find("resonance") != std::string::npos;
}

TEST_CASE("on each peak of a disc and on its flank, the estimate holds and the solve converges") {
  const std::vector<Complex> poles = testing::disc_modes();
  REQUIRE(poles.size() == 28);
  for (const Complex pole : poles) {
    const double quality = pole.real() / (-2 * pole.imag());
    for (const double tolerance : {1e-3, 1e-6}) {
      for (const double flank : {0.0, 20.0}) {
        if (flank > 0 && quality < 1e4) continue;
        INFO("k ", pole.real(), ", Q ", quality, ", tolerance ", tolerance, ", flank ", flank);
        const Solution solution = solve(glass_disc(pole.real() + flank * pole.imag(), tolerance));
        CHECK(error_by_series(solution) <= solution.error_estimate.worst());
        CHECK((solution.converged || (quality * 1e-11 > tolerance && names_resonance(solution))));
      }
    }
  }
}

TEST_CASE("a mode that the source barely drives is in the backscatter and the condition number") {
  const Solution solution = solve(glass_disc(13.143498, 1e-3));
  CHECK(solution.converged);
  CHECK(scattering_width(far_field(solution, std::vector{180.0})[0]) ==
        doctest::Approx(7.97).epsilon(1e-3));
  CHECK(solution.condition_number > 1e5);
}

TEST_CASE("a tolerance that a resonance puts out of reach is given up early, and it is named") {
  for (const Method method : {Method::panels, Method::series}) {
    const Solution solution = solve(glass_disc(12.06357, 1e-12, method));
    CHECK(!solution.converged);
    CHECK(names_resonance(solution));
    CHECK(solution.dofs < 1000);
    CHECK(solution.error_estimate.worst() < 1e-7);
  }
}

TEST_CASE("no resonance is blamed where there is none") {
  const Solution solution = solve(glass_disc(12.3, 1e-15));
  CHECK(!solution.converged);
  CHECK(!names_resonance(solution));
}

}  // namespace
}  // namespace penumbra
