#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "penumbra/bound_members.hpp"
#include "penumbra/error.hpp"
#include "penumbra/solvers/results.hpp"

/// What receivers read, at one frequency and across many.
namespace penumbra {

/// The field that there would be without the obstacles: the sources and their reflections in the
/// ground. It is 0 under the ground.
std::vector<Complex> incident_field(const Problem& problem, std::span<const Vec2> points);

/// What a microphone would read.
struct ReceiverReading {
  /// The total field u.
  Complex field{};
  /// 20 log₁₀|u|, which is −∞ where there is no field.
  double level_db = 0;
  /// The argument of u, from −180 to 180. It grows with the delay.
  double phase_deg = 0;
  /// The level without the obstacles, less the level with them. It is 0 where both are −∞.
  double insertion_loss_db = 0;
  /// Bounds the error of the level and of the loss. It is infinite where the field is smaller than
  /// its own error, and 0 inside opaque obstacles and under the ground.
  double error_db = 0;
  /// The level of the bound on the field's error. A level below it is noise.
  double floor_db = 0;
};

std::vector<ReceiverReading> receiver_readings(const Solution& solution,
                                               std::span<const Vec2> points,
                                               Precision precision = Precision::full,
                                               const Progress& progress = {});

/// Where to look.
struct Probes {
  std::vector<double> angles_deg{};
  std::vector<Vec2> points{};
  Precision precision = Precision::full;
};

/// What a solution gives at the probes, and how far to trust it.
struct Response {
  Method method = Method::panels;
  int dofs = 0;
  RelativeErrors error_estimate{};
  bool converged = true;
  std::vector<std::string> warnings{};
  std::vector<Complex> far_field{};
  std::vector<Complex> near_field{};
  std::vector<Complex> incident_field{};
  std::vector<ReceiverReading> readings{};
};

template <>
struct BoundMembers<Response> {
  static constexpr std::tuple list{&Response::method,         &Response::dofs,
                                   &Response::error_estimate, &Response::converged,
                                   &Response::warnings,       &Response::far_field,
                                   &Response::near_field,     &Response::incident_field};
};

/// Solves, and keeps only what the probes see.
Response respond(const Problem& problem, const Probes& probes, const Progress& progress = {});

/// Has a response, or else the error that refused this solve.
struct FrequencyResult {
  double k = 0;
  std::optional<Response> response{};
  std::optional<Error> error{};
};

/// Responds at each of `values`, which replace the problem's `frequency` if it has a `speed`, and
/// otherwise its k. A refused solve costs no other, but a fault of the scene itself is thrown.
/// `on_result` hears each result and its place in the list as soon as it is known.
std::vector<FrequencyResult> frequency_sweep(
    const Problem& problem, std::span<const double> values, const Probes& probes,
    const std::function<void(std::size_t index, const FrequencyResult&)>& on_result = {},
    const Progress& progress = {});

}  // namespace penumbra
