#include "operation.hpp"
#include "penumbra/solvers/pulse.hpp"
#include "penumbra/solvers/response.hpp"
#include "penumbra/solvers/sweep.hpp"

namespace penumbra::bindings {
namespace {

val run_respond(const val& input, const Progress& progress) {
  const Problem problem = problem_of(input);
  Response response =
      respond(problem, {read_numbers(input["anglesDeg"]), points_of(input)}, progress);
  add_fit_warnings(input["problem"], problem, response.warnings);
  return object({{"method", method_names.write(response.method)},
                 {"dofs", val(response.dofs)},
                 {"converged", val(response.converged)},
                 {"errorEstimate", write_errors(response.error_estimate)},
                 {"warnings", val::array(response.warnings)},
                 {"farField", write_far_field(response.far_field)},
                 {"nearField", complex_array(response.near_field)},
                 {"receivers", write_readings(response.readings)}});
}

val run_monostatic_sweep(const val& input, const Progress& /*progress*/) {
  const Problem problem = problem_of(input);
  monostatic_sweep(problem, read_numbers(input["incidencesDeg"]), [&](const Backscatter& result) {
    std::vector<std::string> warnings = result.warnings;
    add_fit_warnings(input["problem"], problem, warnings);
    input["emit"](object({{"index", val(static_cast<int>(result.index))},
                          {"re", val(result.far_field.real())},
                          {"im", val(result.far_field.imag())},
                          {"scatteringWidth", val(scattering_width(result.far_field))},
                          {"errorEstimate", write_errors(result.error_estimate)},
                          {"converged", val(result.converged)},
                          {"warnings", val::array(warnings)}}));
  });
  return val::undefined();
}

constexpr std::array<std::pair<const char*, double PulseBand::*>, 6> band_numbers{
    {{"k", &PulseBand::k},
     {"leastK", &PulseBand::least_k},
     {"speed", &PulseBand::speed},
     {"spread", &PulseBand::spread},
     {"begins", &PulseBand::begins},
     {"ends", &PulseBand::ends}}};

PulseOptions read_pulse_options(const val& options) {
  return {.cycles = options["cycles"].as<double>(),
          .tolerance = options["tolerance"].as<double>(),
          .max_solves = options["maxSolves"].as<int>(),
          .precision = precision_names.read(options["precision"])};
}

PulseBand read_band(const val& given) {
  PulseBand band{.options = read_pulse_options(given),
                 .delays = read_numbers(given["delays"]),
                 .solves = given["solves"].as<int>()};
  for (const auto& number : band_numbers) band.*number.second = given[number.first].as<double>();
  for (Tape row(given["pieces"]); !row.at_end();) {
    band.pieces.push_back(
        {row.number(), row.number(), row.whole(), row.list([&] { return row.pair<Complex>(); })});
  }
  return band;
}

val write_band(const PulseBand& band) {
  std::vector<double> pieces;
  for (const BandPiece& piece : band.pieces) {
    pieces.insert(pieces.end(), {piece.lower, piece.upper, static_cast<double>(piece.degree),
                                 static_cast<double>(piece.denominator.size())});
    for (const Complex term : piece.denominator)
      pieces.insert(pieces.end(), {term.real(), term.imag()});
  }
  val result = object({{"cycles", val(band.options.cycles)},
                       {"tolerance", val(band.options.tolerance)},
                       {"maxSolves", val(band.options.max_solves)},
                       {"precision", precision_names.write(band.options.precision)},
                       {"delays", float64_array(band.delays)},
                       {"pieces", float64_array(pieces)},
                       {"solves", val(band.solves)},
                       {"wavenumbers", float64_array(wavenumbers(band))}});
  for (const auto& number : band_numbers) result.set(number.first, band.*number.second);
  return result;
}

std::vector<SpectrumSample> samples_of(const val& input) {
  return read_list(input["samples"], [](const val& sample) {
    return SpectrumSample{read_complex_array(sample), sample["error"].as<double>(),
                          read_texts(sample["warnings"])};
  });
}

val run_plan_pulse(const val& input, const Progress& /*progress*/) {
  return write_band(plan_pulse(problem_of(input), points_of(input), read_pulse_options(input)));
}

val run_sample_spectrum(const val& input, const Progress& /*progress*/) {
  const Problem problem = problem_of(input);
  SpectrumSample sample =
      sample_spectrum(problem, points_of(input), read_band(input["band"]), input["k"].as<double>());
  add_fit_warnings(input["problem"], problem, sample.warnings);
  val result = complex_array(sample.field);
  result.set("error", sample.error);
  result.set("warnings", val::array(sample.warnings));
  return result;
}

val run_review_pulse(const val& input, const Progress& /*progress*/) {
  const PulseReview review = review_pulse(read_band(input["band"]), samples_of(input));
  return object({{"errorEstimate", val(review.error_estimate)},
                 {"peak", val(review.peak)},
                 {"converged", val(review.converged)},
                 {"warnings", val::array(review.warnings)},
                 {"band", write_band(review.band)},
                 {"finished", val(review.finished)}});
}

val run_pulse_values(const val& input, const Progress& /*progress*/) {
  return list(
      pulse_values(read_band(input["band"]), samples_of(input), read_numbers(input["times"])),
      float64_array);
}

val run_pulse_weights(const val& input, const Progress& /*progress*/) {
  return complex_array(pulse_weights(read_band(input["band"]), input["time"].as<double>()));
}

}  // namespace

EMSCRIPTEN_BINDINGS(sweeps) {
  expose<run_respond>("respond");
  expose<run_monostatic_sweep>("monostaticSweep");
  expose<run_plan_pulse>("planPulse");
  expose<run_sample_spectrum>("sampleSpectrum");
  expose<run_review_pulse>("reviewPulse");
  expose<run_pulse_values>("pulseValues");
  expose<run_pulse_weights>("pulseWeights");
}

}  // namespace penumbra::bindings
