#include "fields/field_error.hpp"
#include "penumbra/solvers/response.hpp"

namespace penumbra {
namespace {

double decibels(double modulus) { return 20 * std::log10(modulus); }

/// How far a level can be out if its field is out by `error`. It is the further downward.
double level_error(double modulus, double error) {
  if (error == 0) return 0;
  return error < modulus ? -decibels(1 - error / modulus) : INFINITY;
}

ReceiverReading reading_of(Complex total, Complex incident, const FieldError& error) {
  const double level = decibels(std::abs(total));
  const double free = decibels(std::abs(incident));
  // Waves cancel to the last bit only by symmetry, and where there is no field the loss is exact.
  const bool exact = incident == 0.0 || error.total == 0;
  return {.field = total,
          .level_db = level,
          .phase_deg = std::arg(total) * 180 / pi,
          .insertion_loss_db = free == level ? 0 : free - level,
          .error_db = level_error(std::abs(total), error.total) +
                      (exact ? 0 : level_error(std::abs(incident), error.incident)),
          .floor_db = std::isnan(error.total) ? INFINITY : decibels(error.total)};
}

}  // namespace

std::vector<ReceiverReading> receiver_readings(const Solution& solution,
                                               std::span<const Vec2> points, Precision precision,
                                               const Progress& progress) {
  const std::vector<Complex> total = near_field(solution, points, precision, progress);
  const std::vector<Complex> incident = incident_field(solution.problem, points);
  const Scene scene(solution.problem);
  std::vector<Vec2> places(points.size());
  std::vector<Complex> normalised(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    places[i] = scene.frame().normalised(points[i]);
    normalised[i] = total[i] == 0.0 ? 0 : total[i] / scene.amplitude();
  }
  const std::vector<FieldError> errors =
      field_errors(scene, solution, places, normalised, precision, progress);
  const double unit = std::abs(scene.amplitude());
  std::vector<ReceiverReading> readings(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    readings[i] =
        reading_of(total[i], incident[i], {unit * errors[i].total, unit * errors[i].incident});
  }
  return readings;
}

}  // namespace penumbra
