#include "methods/series/series.hpp"

#include <algorithm>

#include "fields/circle_modes.hpp"
#include "fields/circle_series.hpp"
#include "methods/resonance.hpp"
#include "penumbra/error.hpp"

namespace penumbra {
namespace {

/// The rounding of the sum itself, relative to its root mean square. Empirical.
constexpr double summation = 1e-14;
/// A warning blames the shadow, or sources that cancel, only for a field below this share.
constexpr double telling = 0.03;

/// The relative error of the incident waves on the wall, which is mostly that of their phase.
double wave_rounding(const CircleScene& scene) {
  double rate = scene.k;
  double farthest = 0;
  for (const CircleScene::Wave& wave : scene.waves) {
    if (!wave.distance) continue;
    rate = std::max(rate, scene.k + 1 / (*wave.distance - 1));
    farthest = std::max(farthest, *wave.distance);
  }
  return 2e-15 +
         (farthest > 0 || scene.waves.size() > 1 ? 2 : 1) * rate * scene.position_rounding() +
         4e-16 * scene.k * farthest;
}

/// Mean squares over the wall of one boundary value.
struct MeanSquares {
  double net = 0;
  /// As if the waves did not interfere.
  double gross = 0;
  /// Of its change when k, the index and the wall's ratio are each out by a rounding error.
  double detuned = 0;
};

MeanSquares mean_squares(const CircleScene& scene, Trace trace, const Progress& progress) {
  constexpr double rounding = 4e-16;
  MeanSquares squares;
  CircleModes modes(scene, scene.orders());
  for (int n = 0; n < modes.count(); ++n) {
    if (n % 65536 == 0) report(progress, summing_series, static_cast<double>(n) / modes.count());
    const CircleMode& mode = modes.next();
    const double size = std::norm(mode.boundary_value(trace));
    squares.net += mode.mean_square() * size;
    squares.gross += mode.gross * size;

    // u ∝ 1/(g − q) and η = qu, where g and q are the ratios (∂u/∂r)/u outside and inside. For a
    // cylinder function of xr that ratio y obeys x·dy/dx = n² − x² − y². Changes here are squared.
    const auto change = [n](Complex y, Complex x) {
      return std::norm(square(n) - x * x - y * y) + 4 * std::norm(y);
    };
    const Complex g = (1 / std::norm(mode.h)) * mode.h_slope * std::conj(mode.h);
    const double outer = change(g, scene.k);
    const double inner =
        scene.inside ? change(mode.current, scene.inside->k) : 4 * std::norm(mode.current);
    const double sensitivity = trace == Trace::field
                                   ? outer * std::norm(mode.field) + inner
                                   : outer * std::norm(mode.current) + inner * std::norm(g);
    squares.detuned += mode.gross * std::norm(mode.boundary_value(Trace::field)) *
                       std::norm(mode.response * mode.h) * sensitivity * square(rounding);
  }
  return squares;
}

/// Equally spaced parameters at which the wall faces away from every source.
std::vector<double> shadow_samples(const CircleScene& scene, int count) {
  std::vector<double> shadow;
  const Vec2 axis = scene.waves[0].axis;
  for (int j = 0; j < count; ++j) {
    const double t = two_pi * (j + 0.5) / count;
    const double angle = scene.start + scene.orientation * t;
    const Vec2 normal = std::cos(angle) * axis + std::sin(angle) * Vec2{-axis.y, axis.x};
    const auto faces_away = [&](const CircleScene::Wave& wave) {
      return wave.distance ? *wave.distance * dot(wave.axis, normal) < 1
                           : dot(wave.axis, normal) > 0;
    };
    if (std::all_of(scene.waves.begin(), scene.waves.end(), faces_away)) shadow.push_back(t);
  }
  return shadow;
}

struct SeriesRounding {
  RelativeErrors errors;
  /// The sentence on its largest part.
  std::string cause;
};

std::string wave_cause(const CircleScene& scene) {
  const auto is_close = [&](const CircleScene::Wave& wave) {
    return wave.distance && 1 / (*wave.distance - 1) > scene.k;
  };
  return std::any_of(scene.waves.begin(), scene.waves.end(), is_close)
             ? "A source is very near the wall."
             : "The phase of a wave is known no better over so many wavelengths.";
}

/// The waves' error follows the solution's size. That of the sum, and of a resonant mode, is spread
/// evenly round the circle, and so weighs more in the shadow.
SeriesRounding trace_rounding(const CircleScene& scene, Trace trace, const Progress& progress) {
  const MeanSquares squares = mean_squares(scene, trace, progress);
  if (squares.gross == 0) return {};
  const double following = wave_rounding(scene) * std::sqrt(squares.gross / squares.net);
  const double spread = (summation + 2e-16 * std::sqrt(scene.orders())) * std::sqrt(squares.gross) +
                        std::sqrt(squares.detuned);

  // Enough to see the shadow's edge, where its field is greatest.
  const auto count = static_cast<int>(std::clamp(scene.orders(), 256.0, 4096.0));
  const std::vector<double> t = shadow_samples(scene, count);
  double in_shadow = t.empty() ? squares.net : 0;
  for (const Complex value : circle_boundary_values(scene, trace, t, progress)) {
    in_shadow += std::norm(value) / static_cast<double>(t.size());
  }
  std::string cause = "The sum itself rounds that much.";
  const double amplification = std::sqrt(squares.detuned / squares.gross) / (4e-16 * (1 + scene.k));
  if (in_shadow < square(telling) * squares.net) cause = "The shadow is very faint.";
  if (amplification > resonance.least_named) cause = resonance_cause(amplification);
  if (following > spread / std::sqrt(in_shadow)) cause = wave_cause(scene);
  if (squares.net < square(telling) * squares.gross) cause = "The sources nearly cancel.";
  return {{std::min(1.0, following + spread / std::sqrt(squares.net)),
           std::min(1.0, following + spread / std::sqrt(in_shadow))},
          cause};
}

SeriesRounding series_rounding(const CircleScene& scene, const Progress& progress) {
  if (!scene.wall.field_unknown && scene.waves.size() == 1 && !scene.waves[0].distance) {
    // Nothing resonates or cancels, and the shadow's current is smaller than the rest by about √k.
    const double in_shadow = summation * (1 + 2 * std::sqrt(scene.k));
    return {
        {wave_rounding(scene) + summation, wave_rounding(scene) + in_shadow},
        wave_rounding(scene) > in_shadow ? wave_cause(scene) : "The sum itself rounds that much."};
  }
  SeriesRounding worst;
  for (const Trace trace : {Trace::field, Trace::current}) {
    if (trace == Trace::field ? !scene.wall.field_unknown : !scene.wall.current_unknown) continue;
    const auto [errors, cause] = trace_rounding(scene, trace, progress);
    if (errors.worst() > worst.errors.worst()) worst.cause = cause;
    worst.errors = {std::max(worst.errors.global, errors.global),
                    std::max(worst.errors.shadow, errors.shadow)};
  }
  return worst;
}

}  // namespace

Solution solve_series(const CircleScene& scene, const SolverOptions& options,
                      const Progress& progress) {
  Solution solution;
  solution.method = Method::series;
  solution.dofs = 2 * static_cast<int>(scene.orders()) - 1;
  const SeriesRounding rounding = series_rounding(scene, progress);
  solution.error_estimate = rounding.errors;
  solution.current = CircleCurrent{};
  solution.converged = rounding.errors.worst() <= options.tolerance;
  if (!solution.converged) {
    solution.warnings.push_back("Rounding limits the series to a relative error of " +
                                to_text(rounding.errors.worst(), 2) + ". " + rounding.cause);
  }
  return solution;
}

}  // namespace penumbra
