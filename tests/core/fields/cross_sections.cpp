#include <doctest/doctest.h>

#include "penumbra/solvers/results.hpp"
#include "penumbra/solvers/solve.hpp"

using namespace penumbra;

namespace {

CrossSections sections_by(Problem problem, Method method, double tolerance = 1e-6) {
  problem.method = method;
  problem.tolerance = tolerance;
  return cross_sections(solve(problem));
}

void check_estimates(const CrossSections& got, const CrossSections& want) {
  const auto& [scattering, absorption, extinction] = got;
  const CrossSectionErrors& errors = got.error_estimate;
  CHECK(std::abs(scattering - want.scattering) <= errors.scattering * scattering);
  CHECK(std::abs(absorption - want.absorption) <= errors.absorption * std::abs(absorption));
  CHECK(std::abs(extinction - want.extinction) <= errors.extinction * extinction);
}

/// At the default tolerance, where a silent result promises 1e-4.
void check_met(const CrossSections& got, const CrossSections& want) {
  check_estimates(got, want);
  CHECK(got.warnings.empty());
  CHECK(std::abs(got.scattering - want.scattering) <= 1e-4 * want.scattering);
  CHECK(std::abs(got.absorption - want.absorption) <= 1e-4 * want.absorption);
}

void check_circle(const Material& material, double k, Method method = Method::panels) {
  const Problem problem{.shape = circle(), .k = k, .material = material};
  check_met(sections_by(problem, method), sections_by(problem, Method::series));
}

Shape square_outline() { return polygon({{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}); }

}  // namespace

TEST_CASE("a circle's absorption keeps its digits at every strength of the loss") {
  const Problem drop{.shape = circle(), .k = 20, .material = Penetrable{{1.33, 1e-9}}};
  CHECK(std::abs(cross_sections(solve(drop)).absorption - 1.7647e-7) < 1e-11);
  for (double loss = 1e-13; loss < 1; loss *= 30) {
    for (const double k : {0.05, 12.0}) {
      INFO("loss ", loss, " at k = ", k);
      const Complex index(1.33, loss);
      check_circle(Penetrable{index}, k);
      check_circle(Penetrable{index, index * index}, k);
      check_circle(Impedance{{loss, -2}}, k);
    }
    check_circle(Impedance{{loss, -2}}, 200, Method::creeping);
  }
}

TEST_CASE("faint and tiny circles keep the digits of what they scatter") {
  for (const double k : {0.002, 0.3, 15.0}) {
    INFO("k = ", k);
    check_circle(Penetrable{1.6}, k);
    check_circle(Penetrable{1, 3}, k);
    check_circle(Penetrable{1 + 1e-6}, k);
    check_circle(Hard{}, k);
    check_circle(Hard{}, k, Method::creeping);
  }
}

TEST_CASE(
    "weak absorption by corners, coats and grounded bodies agrees with the flux of a fine solve") {
  // A screen of no account inside the medium leaves only the flux, which a fine solve resolves.
  const Obstacle speck{polyline({{0.85, 0.3}, {0.85001, 0.3}}), Hard{}};
  const Penetrable lossy{{1.5, 1e-5}};
  const std::vector<Problem> problems{
      {.obstacles = {{square_outline(), lossy}}},
      {.obstacles = {{ellipse(1.5, 1), lossy}, {circle(0.4), Soft{}}}},
      {.obstacles = {{circle(1.5), lossy}, {ellipse(0.3, 0.2), Impedance{{1e-5, -1}}}}},
      {.obstacles = {{polygon({{-1, 0}, {2, 0}, {1, 1}}), lossy}}, .ground = Ground{Soft{}}}};
  for (Problem problem : problems) {
    INFO(problem.obstacles.size(), " obstacles, ground: ", problem.ground.has_value());
    problem.k = 3;
    problem.incidence_deg = -50;
    const CrossSections got = sections_by(problem, Method::panels);
    problem.obstacles.push_back(speck);
    const CrossSections want = sections_by(problem, Method::panels, 1e-10);
    CHECK(std::abs(got.absorption / want.absorption - 1) < 1e-4);
    CHECK(got.warnings.empty());
  }
}

TEST_CASE("faint bodies that nest, or stand on a ground, scatter with the square of the contrast") {
  const auto scattering = [](double contrast) {
    const CrossSections sections = cross_sections(
        solve({.k = 2,
               .incidence_deg = -60,
               .obstacles = {{square_outline(), Penetrable{1 + contrast}, {0, 1}},
                             {circle(0.5), Penetrable{1, 1 + 3 * contrast}, {0.2, 1}}},
               .ground = Ground{Hard{}}}));
    CHECK(sections.warnings.empty());
    return sections.scattering / (contrast * contrast);
  };
  CHECK(std::abs(scattering(1e-9) / scattering(1e-6) - 1) < 1e-4);
}

TEST_CASE("a cross-section that falls short says so, and its estimate covers it") {
  // The needle's tip holds most of ∫|∇u|² ds, and the flux is a difference.
  const Problem needle{.k = 0.2,
                       .incidence_deg = -30,
                       .obstacles = {{circle(2), Penetrable{{1.4, 1e-5}}},
                                     {polygon({{-0.7, -0.14}, {0.7, 0}, {-0.7, 0.14}}), Soft{}}}};
  const CrossSections got = sections_by(needle, Method::panels);
  check_estimates(got, sections_by(needle, Method::panels, 1e-10));
  REQUIRE(!got.warnings.empty());
  CHECK(got.warnings[0].starts_with("The absorption cross-section"));

  for (const Method method : {Method::series, Method::panels}) {
    const Problem ghost{.shape = circle(), .k = 3, .material = Penetrable{1 + 1e-14}};
    CHECK(sections_by(ghost, method).warnings.size() == 2);
  }
  const Problem rough{.shape = circle(), .k = 100, .degrees = {2}};
  CHECK(sections_by(rough, Method::algebraic).warnings.at(0).ends_with("above the tolerance."));
}
