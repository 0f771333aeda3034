#include "penumbra/solvers/pulse.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <random>

#include "penumbra/solvers/response.hpp"
#include "penumbra/solvers/solve.hpp"

namespace penumbra {
namespace {

const std::vector<Vec2> listener{{-3, 0}};

double pulse_signal(double time, double k, double cycles) {
  return std::cos(k * time) * std::exp(-square(k * time / (pi * cycles)));
}

/// The stages of `pulse`, with a formula in place of the solver.
Pulse pulse_of(const std::function<Complex(double)>& field, double k, std::span<const double> times,
               const PulseOptions& options) {
  for (PulseBand band = plan_pulse({circle(), k}, listener, options);;) {
    std::vector<SpectrumSample> samples;
    for (const double node : wavenumbers(band)) samples.push_back({{field(node)}});
    const PulseReview review = review_pulse(band, samples);
    band = review.band;
    if (review.finished) return {review, pulse_values(band, samples, times), band.solves};
  }
}

/// ∫ g(t − s) 2 Re(strength e^{−i·pole·s}) ds over s > 0, by Simpson's rule.
double ringing(double time, double k, double cycles, Complex pole, Complex strength) {
  const double reach = 6 * pi * cycles / k;
  const double from = std::max(time - reach, 0.0);
  constexpr int steps = 2000;
  const double step = std::max(time + reach - from, 0.0) / steps;
  double sum = 0;
  for (int j = 0; j <= steps; ++j) {
    const double s = from + j * step;
    const double weight = j == 0 || j == steps ? 1 : 2 + 2 * (j % 2);
    sum += weight * pulse_signal(time - s, k, cycles) * 2 *
           std::real(strength * std::exp(Complex(0, -s) * pole));
  }
  return sum * step / 3;
}

TEST_CASE("a pulse's estimate covers late echoes and resonances of any sharpness") {
  std::mt19937 random(7);
  const auto uniform = [&](double from, double to) {
    return from + (to - from) * static_cast<double>(random()) / 4294967296.0;
  };
  constexpr int trials = 12;
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    const double k = uniform(3, 20);
    const double cycles = std::pow(10, uniform(-0.2, 1));
    const double delay = uniform(0, 40);
    std::vector<std::pair<Complex, Complex>> modes(1 + trial % 4);
    for (auto& mode : modes) {
      mode = {k * Complex(1 + uniform(-0.6, 0.6) / cycles, -std::pow(10, uniform(-7, -1))),
              std::polar(k * std::pow(10, uniform(-5, -2)), uniform(0, two_pi))};
    }
    const auto field = [&](double at) {
      const Complex noise = std::polar(1e-8, uniform(0, two_pi));
      Complex sum = noise + std::polar(1.0, -3 * at) + std::polar(0.1, delay * at);
      for (const auto& [pole, strength] : modes) {
        sum += Complex(0, 1) * (strength / (at - pole) + std::conj(strength / (at + pole)));
      }
      return sum;
    };
    std::vector<double> times{-3, delay};
    for (int j = 0; j < 20; ++j) times.push_back(uniform(-20, 60));
    for (int j = 0; j < 20; ++j)
      times.push_back((j % 4 == 0 ? -1 : 1) * std::pow(10, uniform(1, 6)));
    const Pulse result = pulse_of(field, k, times, {.cycles = cycles});
    double peak = 0;
    double error = 0;
    for (std::size_t j = 0; j < times.size(); ++j) {
      double exact =
          pulse_signal(times[j] + 3, k, cycles) + 0.1 * pulse_signal(times[j] - delay, k, cycles);
      for (const auto& [pole, strength] : modes)
        exact += ringing(times[j], k, cycles, pole, strength);
      peak = std::max(peak, std::abs(exact));
      error = std::max(error, std::abs(result.values[0][j] - exact));
    }
    CHECK(error <= result.error_estimate * peak);
    CHECK(result.converged);
  }
}

TEST_CASE("a point source's pulse is its signal under the plane's Green function") {
  // The obstacle is so far away that its echo comes after these times.
  const Problem problem{.k = 1,
                        .method = Method::series,
                        .obstacles = {{.shape = circle(), .at = {30, 0}}},
                        .sources = {PointSource{{-1, 0}}}};
  const std::vector<double> times{-12, -1, 1, 2, 3, 5, 9, 20};
  const Pulse result = pulse(problem, listener, times, {.cycles = 1});
  CHECK(result.converged);
  double peak = 0;
  double error = 0;
  for (std::size_t j = 0; j < times.size(); ++j) {
    // ∫ g(t − r cosh θ) dθ / 2π over θ > 0, with r = 2.
    double exact = 0;
    for (int n = 0; n < 2000; ++n) {
      exact += 0.002 * pulse_signal(times[j] - 2 * std::cosh(0.002 * (n + 0.5)), 1, 1) / two_pi;
    }
    peak = std::max(peak, std::abs(exact));
    error = std::max(error, std::abs(result.values[0][j] - exact));
  }
  CHECK(error <= result.error_estimate * peak);
}

TEST_CASE("a frequency sweep keeps going past a refusal, but not past a fault of the scene") {
  Problem problem{.shape = kite(), .frequency = 1, .speed = two_pi};
  const std::vector<double> frequencies{1e9, 2};
  std::vector<std::size_t> heard;
  const auto results = frequency_sweep(problem, frequencies, {{30}, listener},
                                       [&](std::size_t j, const auto&) { heard.push_back(j); });
  CHECK(heard == std::vector<std::size_t>{0, 1});
  CHECK((results[0].error && results[0].error->code() == ErrorCode::too_large));
  const Response response = results[1].response.value_or(Response{});
  const Solution alone = solve({kite(), results[1].k});
  CHECK(response.near_field == near_field(alone, listener));
  CHECK(response.far_field == far_field(alone, std::vector{30.0}));
  CHECK(std::abs(response.incident_field.at(0) - std::polar(1.0, -6.0)) < 1e-14);

  problem.sources = {PointSource{{0, 0}}};
  CHECK_THROWS_AS(frequency_sweep(problem, std::vector{2.0}, {}), Error);
}

}  // namespace
}  // namespace penumbra
