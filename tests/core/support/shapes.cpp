#include "support/shapes.hpp"

#include "math/fourier.hpp"

namespace penumbra::testing {

Shape horseshoe(double half_angle) {
  constexpr std::size_t harmonics = 16;
  constexpr std::size_t samples = 64;
  std::vector<Complex> z;
  for (std::size_t j = 0; j < samples; ++j) {
    const double t = two_pi * static_cast<double>(j) / samples;
    z.push_back(std::exp(Complex(0.2 * std::cos(t), half_angle * std::sin(t))));
  }
  const std::vector<Complex> c = fourier_coefficients(z);
  Shape shape{{{c[samples / 2].real()}, {}}, {{}, {0}}};
  for (std::size_t n = 1; n <= harmonics; ++n) {
    shape.x.cos.push_back((c[samples / 2 + n] + c[samples / 2 - n]).real());
    shape.y.sin.push_back((c[samples / 2 + n] - c[samples / 2 - n]).real());
  }
  return shape;
}

}  // namespace penumbra::testing
