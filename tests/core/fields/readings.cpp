#include <doctest/doctest.h>

#include "penumbra/solvers/response.hpp"
#include "penumbra/solvers/solve.hpp"

using namespace penumbra;

namespace {

/// Rings round the unit circle, from deep inside to far away and on both sides of its wall.
std::vector<Vec2> rings() {
  std::vector<Vec2> points;
  for (const double height :
       {-0.6, -1e-3, -1e-9, 0.0, 1e-12, 3e-10, 1e-7, 1e-3, 0.1, 0.7, 4., 1e3}) {
    for (int j = 0; j < 24; ++j) points.push_back((1 + height) * unit_vector_deg(15.0 * j + 0.7));
  }
  return points;
}

/// Checks each bound against a better solution, and returns how many levels are good to 0.5 dB.
int count_sound(const Solution& solution, const Solution& better, std::span<const Vec2> points,
                Precision precision = Precision::full) {
  const std::vector<ReceiverReading> got = receiver_readings(solution, points, precision);
  const std::vector<ReceiverReading> want = receiver_readings(better, points);
  int sound = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    INFO("at ", points[i].x, ", ", points[i].y);
    CHECK(std::abs(got[i].field - want[i].field) <= std::pow(10, got[i].floor_db / 20));
    if (got[i].level_db < got[i].floor_db) CHECK(std::isinf(got[i].error_db));
    if (got[i].field == 0.0) continue;
    CHECK(std::abs(got[i].level_db - want[i].level_db) <= got[i].error_db);
    sound += got[i].error_db < 0.5 ? 1 : 0;
  }
  return sound;
}

Solution solved(Problem problem, Method method, double tolerance = 1e-6) {
  problem.method = method;
  problem.tolerance = tolerance;
  return solve(problem);
}

}  // namespace

TEST_CASE("the bound on a level holds for every method, against the circle's series") {
  const Problem problem{.shape = circle(), .k = 60, .incidence_deg = 20};
  const Solution exact = solved(problem, Method::series);
  for (const Method method : {Method::creeping, Method::panels, Method::nystrom, Method::algebraic,
                              Method::algebraic_cov, Method::trig, Method::trig_cov}) {
    for (const double tolerance : {1e-3, 1e-9}) {
      INFO("method ", static_cast<int>(method), " to ", tolerance);
      CHECK(count_sound(solved(problem, method, tolerance), exact, rings()) > 40);
    }
  }
  CHECK(count_sound(solve(problem), exact, rings(), Precision::picture) > 40);
}

TEST_CASE("the bound holds beside and inside walls of every material, down to rounding") {
  for (const Material& material : {Material{Hard{}}, Material{Impedance{{2, -1}}},
                                   Material{Penetrable{1.5, 2}}, Material{Penetrable{{0.2, 3}}}}) {
    for (const double k : {0.02, 9.0}) {
      const Problem problem{.shape = circle(),
                            .k = k,
                            .material = material,
                            .sources = {PointSource{{-1.3, 0.1}, 50}}};
      for (const double tolerance : {1e-4, 1e-11}) {
        INFO("material ", material.index(), " at k = ", k, " to ", tolerance);
        CHECK(count_sound(solved(problem, Method::panels, tolerance),
                          solved(problem, Method::series), rings()) > 150);
      }
    }
  }
}

TEST_CASE("the bound holds at corners and at a screen's ends") {
  std::vector<Vec2> points;
  for (double r = 1e-11; r < 10; r *= 7) {
    for (int j = 0; j < 8; ++j) points.push_back(r * unit_vector_deg(45.0 * j));
  }
  for (const Shape& shape : {polygon({{0, 0}, {2, 0}, {2, 0.7}}), polyline({{0, 0}, {2, 0}})}) {
    const Problem problem{.shape = shape, .k = 90, .incidence_deg = 70, .material = Hard{}};
    const Solution better = solved(problem, Method::panels, 1e-9);
    for (const Method method : {Method::creeping, Method::panels})
      CHECK(count_sound(solved(problem, method, 1e-4), better, points) > 40);
  }
}

TEST_CASE("a level 45 dB above what the tolerance allows is good to 0.5 dB") {
  const Problem round{.shape = circle(), .k = 300, .sources = {PointSource{{-1.5, 0}}}};
  const Problem grazing{.shape = polyline({{0, 0}, {0, 1}}),
                        .k = 8,
                        .material = Hard{},
                        .sources = {PointSource{{-3, 0.5}}},
                        .ground = Ground{Soft{}}};
  std::vector<Vec2> points{{60, 0.01}, {1000, 0.3}};
  for (int j = 1; j < 180; ++j) points.push_back(1.4 * unit_vector_deg(j));
  for (const Problem& problem : {round, grazing}) {
    for (const double tolerance : {1e-3, 1e-6}) {
      int judged = 0;
      for (const ReceiverReading& reading :
           receiver_readings(solved(problem, Method::automatic, tolerance), points)) {
        if (reading.insertion_loss_db > -20 * std::log10(tolerance) - 45) continue;
        CHECK(reading.error_db < 0.5);
        ++judged;
      }
      CHECK(judged > 40);
    }
  }
}

TEST_CASE("the series knows when its own shadow is rounding") {
  // From the series in high precision, the loss is 207.336 dB at k = 1000.
  Problem problem{.shape = circle(), .k = 1000, .sources = {PointSource{{-1.5, 0}}}};
  const std::vector<Vec2> behind{{1.5, 0.1}};
  const ReceiverReading reading = receiver_readings(solved(problem, Method::series), behind)[0];
  CHECK(std::abs(reading.insertion_loss_db - 207.33590384614462) <= reading.error_db);
  problem.k = 1e5;
  CHECK(std::isinf(receiver_readings(solved(problem, Method::series), behind)[0].error_db));
}

TEST_CASE("no field is an exact reading, and a response keeps its structured binding") {
  const Response response =
      respond({.shape = circle(), .k = 2, .incidence_deg = -40, .ground = Ground{Hard{}, -2}},
              {.points = {{0.2, 0}, {0, -3}, {3, 0}}});
  const auto& [method, dofs, estimate, converged, warnings, far, near, incident] = response;
  for (const int i : {0, 1}) {
    CHECK(response.readings[i].error_db == 0);
    CHECK(response.readings[i].floor_db == -HUGE_VAL);
  }
  CHECK(response.readings[0].insertion_loss_db == INFINITY);
  CHECK(response.readings[1].insertion_loss_db == 0);
  CHECK(response.readings[2].insertion_loss_db ==
        doctest::Approx(20 * std::log10(std::abs(incident[2] / near[2]))));
}
