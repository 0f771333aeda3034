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
  return object({{"scattering", val(sections.scattering)},
                 {"absorption", val(sections.absorption)},
                 {"extinction", val(sections.extinction)}});
}

val run_total_cross_section(const val& input, const Progress& /*progress*/) {
  return val(total_cross_section(solution_of(input)));
}

val run_near_field(const val& input, const Progress& progress) {
  const Precision precision = precision_names.read(input["precision"]);
  return complex_array(near_field(solution_of(input), points_of(input), precision, progress));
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

EMSCRIPTEN_BINDINGS(results) {
  expose<run_boundary_values>("boundaryValues");
  expose<run_slow_amplitude>("slowAmplitude");
  expose<run_far_field>("farField");
  expose<run_cross_sections>("crossSections");
  expose<run_total_cross_section>("totalCrossSection");
  expose<run_near_field>("nearField");
  expose<run_mean_field>("meanField");
  expose<run_basis>("basis");
}

}  // namespace penumbra::bindings
