#include "scene/input_checks.hpp"

#include "geometry/plane.hpp"
#include "penumbra/limits.hpp"
#include "penumbra/solvers/problem.hpp"

namespace penumbra {

std::string complex_text(Complex z) {
  if (z.imag() == 0) return to_text(z.real());
  return to_text(z.real()) + (z.imag() < 0 ? " − " : " + ") + to_text(std::abs(z.imag())) + "i";
}

void check_angle(const Key& key, double degrees) {
  if (std::isfinite(degrees)) return;
  key.refuse_value(degrees, "; give a finite angle in degrees.");
}

void check_finite(const Key& key, Complex value) {
  if (is_usable({value.real(), value.imag()})) return;
  key.refuse("is " + complex_text(value) + "; give a finite number below 1e100 in size.");
}

double wavelengths_round(const Frame& frame, double k, std::optional<double> speed) {
  // The slack admits a limit that is quoted to six digits.
  const double wavelengths = k * frame.scale;
  const bool too_high = wavelengths > limits::max_wavelengths * (1 + 1e-5);
  if (!too_high && wavelengths >= limits::min_wavelengths * (1 - 1e-5)) return wavelengths;
  const double limit = too_high ? limits::max_wavelengths : limits::min_wavelengths;
  const Key key{speed ? "frequency" : "k"};
  const double per_k = speed ? *speed / two_pi : 1;
  const double nearest = per_k * limit / frame.scale;
  key.refuse_value(per_k * k,
                   ", which makes k × perimeter / 2π " + to_text(wavelengths) +
                       ", past the limit of " + to_text(limit) + "; for this shape use a " +
                       key.text + " of at " + (too_high ? "most " : "least ") + to_text(nearest) +
                       ".",
                   nearest, too_high ? ErrorCode::too_large : ErrorCode::unsupported);
}

double wavenumber(const Problem& problem) {
  if (!problem.frequency) {
    if (problem.speed) {
      Key{"speed"}.refuse("is given without frequency; give either k, or frequency and speed.");
    }
    check_positive("k", problem.k, "wavenumber");
    return problem.k;
  }
  if (problem.k != 0) {
    Key{"frequency"}.refuse("and k are both given; give either k, or frequency and speed.");
  }
  check_positive("frequency", *problem.frequency, "frequency");
  if (!problem.speed) {
    Key{"speed"}.refuse(
        "is missing; with frequency, give the speed of the waves in the shape's length unit, such "
        "as 343 for sound in air in metres.");
  }
  check_positive("speed", *problem.speed, "speed");
  return two_pi * *problem.frequency / *problem.speed;
}

}  // namespace penumbra
