#include "operation.hpp"
#include "penumbra/solvers/describe.hpp"

namespace penumbra::bindings {
namespace {

val run_boundary_values(const val& input, const Progress& progress) {
  const auto values = trace_of(input) == Trace::field ? surface_field : surface_current;
  return complex_array(
      values(solution_of(input), parameters_of(input), progress, obstacle_of(input)));
}

val run_slow_amplitude(const val& input, const Progress& progress) {
  return complex_array(slow_amplitude(solution_of(input), parameters_of(input), progress,
                                      obstacle_of(input), trace_of(input)));
}

val run_far_field(const val& input, const Progress& progress) {
  return write_far_field(far_field(solution_of(input), read_numbers(input["anglesDeg"]), progress));
}

val run_cross_sections(const val& input, const Progress& /*progress*/) {
  const CrossSections sections = cross_sections(solution_of(input));
  const CrossSectionErrors& errors = sections.error_estimate;
  return object({{"scattering", val(sections.scattering)},
                 {"absorption", val(sections.absorption)},
                 {"extinction", val(sections.extinction)},
                 {"errorEstimate", object({{"scattering", write_bounded(errors.scattering)},
                                           {"absorption", write_bounded(errors.absorption)},
                                           {"extinction", write_bounded(errors.extinction)}})},
                 {"warnings", val::array(sections.warnings)}});
}

val run_total_cross_section(const val& input, const Progress& /*progress*/) {
  return val(total_cross_section(solution_of(input)));
}

val run_near_field(const val& input, const Progress& progress) {
  const Precision precision = precision_names.read(input["precision"]);
  return complex_array(near_field(solution_of(input), points_of(input), precision, progress));
}

val run_receiver_readings(const val& input, const Progress& progress) {
  const std::vector<ReceiverReading> readings =
      receiver_readings(solution_of(input), points_of(input), Precision::full, progress);
  std::vector<Complex> field(readings.size());
  for (std::size_t i = 0; i < field.size(); ++i) field[i] = readings[i].field;
  return object({{"nearField", complex_array(field)}, {"receivers", write_readings(readings)}});
}

val run_mean_field(const val& input, const Progress& progress) {
  const MeanField field =
      mean_field(solution_of(input), points_of(input), input["width"].as<double>(), progress);
  return object(
      {{"total", float64_array(field.total)}, {"scattered", float64_array(field.scattered)}});
}

val run_basis(const val& input, const Progress& /*progress*/) {
  const BasisSamples basis = sample_basis(solution_of(input), input["intervalIndex"].as<unsigned>(),
                                          input["samples"].as<unsigned>());
  return object({{"u", float64_array(basis.u)},
                 {"t", float64_array(basis.t)},
                 {"arcLength", float64_array(basis.arc_length)},
                 {"window", float64_array(basis.window)},
                 {"functions", list(basis.functions, complex_array)}});
}

}  // namespace

val write_readings(std::span<const ReceiverReading> readings) {
  constexpr std::array<std::pair<const char*, double ReceiverReading::*>, 5> members{
      {{"levelDb", &ReceiverReading::level_db},
       {"phaseDeg", &ReceiverReading::phase_deg},
       {"insertionLossDb", &ReceiverReading::insertion_loss_db},
       {"errorDb", &ReceiverReading::error_db},
       {"floorDb", &ReceiverReading::floor_db}}};
  val result = val::object();
  for (const auto& member : members)
    result.set(member.first, float64_array(column(readings, member.second)));
  return result;
}

EMSCRIPTEN_BINDINGS(results) {
  expose<run_boundary_values>("boundaryValues");
  expose<run_slow_amplitude>("slowAmplitude");
  expose<run_far_field>("farField");
  expose<run_cross_sections>("crossSections");
  expose<run_total_cross_section>("totalCrossSection");
  expose<run_near_field>("nearField");
  expose<run_receiver_readings>("receiverReadings");
  expose<run_mean_field>("meanField");
  expose<run_basis>("basis");
}

}  // namespace penumbra::bindings
