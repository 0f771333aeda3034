#include "fields/circle_modes.hpp"

#include <algorithm>

namespace penumbra {
namespace {

HankelPair next_order(const HankelPair& h, int n, double x) {
  return {h.h1, (2.0 * (n + 1) / x) * h.h1 - h.h0};
}

/// A function that has fallen so far behind H_n(k) never matters again.
HankelPair scaled_down(const HankelPair& h) {
  const double factor = std::abs(h.h1) > 1e-60 ? CircleModes::rescaling : 0;
  return {factor * h.h0, factor * h.h1};
}

}  // namespace

CircleModes::CircleModes(const CircleScene& scene, double count)
    : k_(scene.k),
      count_(static_cast<int>(count)),
      turning_(static_cast<int>(scene.k)),
      h_(hankel(scene.k)),
      outer_(scene.k, turning_, count_) {
  if (scene.inside) {
    inner_.emplace(scene.inside->k, 0, count_);
    inner_k_squared_ = scene.inside->k * scene.inside->k;
    mode_.field = scene.inside->density;
  } else if (!scene.wall.field_unknown) {
    mode_.current = 1;
  } else if (std::abs(scene.wall.admittance) > 1) {
    mode_.field = 1.0 / scene.wall.admittance;
    mode_.current = 1;
  } else {
    mode_.field = 1;
    mode_.current = scene.wall.admittance;
  }
  for (const CircleScene::Wave& wave : scene.waves) {
    const double argument = k_ * wave.distance.value_or(0);
    waves_.push_back({wave.distance ? Complex(0, 0.25) * wave.amplitude : wave.amplitude,
                      std::polar(1.0, scene.angle_of(wave.axis)), 1, argument,
                      wave.distance ? hankel(argument) : HankelPair{}, wave.monopole, wave.dipole});
  }
}

void CircleModes::rescale() {
  mode_.scale = mode_.scale > 1e-100 ? mode_.scale * rescaling : 0;
  h_ = scaled_down(h_);
  for (IncidentWave& wave : waves_) wave.h = scaled_down(wave.h);
}

inline void CircleModes::step_bessel(int n) {
  double j = h_.h0.real();
  double j_next = h_.h1.real();
  double weight = 1;
  if (n >= turning_) {
    const double ratio = k_ * outer_.at(n).real();
    j = 2 / (pi * k_ * (ratio * h_.h0.imag() - h_.h1.imag()));
    j_next = ratio * j;
    weight = square(mode_.scale);
  }
  mode_.j = j;
  mode_.j_slope = n * j - k_ * j_next;
  mode_.h = {weight * j, h_.h0.imag()};
  mode_.h_slope = {weight * mode_.j_slope, n * h_.h0.imag() - k_ * h_.h1.imag()};
  h_ = next_order(h_, n, k_);
}

inline void CircleModes::step_waves(int n) {
  // e^{ikr cos θ} = Σ iⁿ J_n(kr) e^{inθ}, and by Graf's theorem a point source has H_n(kR) for iⁿ.
  const double share = n == 0 ? 0.5 : 1;
  Complex plus;
  Complex minus;
  double gross = 0;
  for (IncidentWave& wave : waves_) {
    Complex even = mode_.scale * i_power(n);
    Complex odd;
    if (wave.argument != 0) {
      // A dipole takes the derivatives of H_n(kR)e^{∓inφ} by kR and by φ.
      const Complex across = n / wave.argument * wave.h.h0;
      even = wave.monopole * wave.h.h0 + wave.dipole.x * (across - wave.h.h1);
      odd = times(wave.amplitude, wave.dipole.y * Complex(across.imag(), -across.real()));
      wave.h = next_order(wave.h, n, wave.argument);
    }
    even = times(wave.amplitude, share * even);
    gross += std::norm(even) + std::norm(odd);
    plus += times(even + odd, std::conj(wave.turn));
    minus += times(even - odd, wave.turn);
    wave.turn = times(wave.turn, wave.step);
  }
  mode_.plus = plus;
  mode_.minus = minus;
  mode_.gross = (n == 0 ? 4 : 2) * gross;
}

const CircleMode& CircleModes::next() {
  const int n = mode_.n = n_++;
  rescaled_ = std::abs(h_.h0.imag()) > 1 / rescaling;
  if (rescaled_) rescale();
  step_bessel(n);
  step_waves(n);
  if (inner_) {
    // κJ_n′(κ)/J_n(κ), beside the density.
    mode_.inner_ratio = inner_->at(n);
    mode_.current = static_cast<double>(n) - inner_k_squared_ * mode_.inner_ratio;
  }
  const Complex determinant = times(mode_.field, mode_.h_slope) - times(mode_.current, mode_.h);
  mode_.response = (1 / std::max(std::norm(determinant), 1e-300)) * std::conj(determinant);
  return mode_;
}

}  // namespace penumbra
