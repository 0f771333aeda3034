#include "math/fourier.hpp"

#include <algorithm>
#include <array>
#include <unsupported/Eigen/FFT>

#include "math/hankel.hpp"

namespace penumbra {
namespace {

/// Σ_n values[n]·e^{2πi·nj/N} for each j.
std::vector<Complex> synthesise(const std::vector<Complex>& values) {
  if (values.size() < 2) return values;
  Eigen::FFT<double> fft;
  fft.SetFlag(Eigen::FFT<double>::Unscaled);
  std::vector<Complex> sums(values.size());
  fft.inv(sums.data(), values.data(), static_cast<Eigen::Index>(values.size()));
  return sums;
}

/// An angle in turns, rounded once and then split so that its multiples round no further.
class Turns {
 public:
  explicit Turns(double angle)
      : value_(std::remainder(angle, two_pi) / two_pi),
        high_(std::round(value_ * 0x1p27) * 0x1p-27) {}

  double value() const { return value_; }
  Complex mode(double n) const {
    const double whole = n * high_;
    return cis(two_pi * ((whole - std::round(whole)) + n * (value_ - high_)));
  }

 private:
  double value_;
  double high_;
};

Complex direct_sum(std::span<const Complex> coefficients, int first_mode, const Turns& turns) {
  constexpr std::size_t run = 256;
  std::array<Complex, run> modes;
  for (std::size_t j = 0; j < std::min(run, coefficients.size()); ++j) {
    modes[j] = turns.mode(static_cast<double>(j));
  }
  Complex sum;
  for (std::size_t start = 0; start < coefficients.size(); start += run) {
    double re = 0;
    double im = 0;
    for (std::size_t j = 0; j < std::min(run, coefficients.size() - start); ++j) {
      const Complex& c = coefficients[start + j];
      re += c.real() * modes[j].real() - c.imag() * modes[j].imag();
      im += c.real() * modes[j].imag() + c.imag() * modes[j].real();
    }
    sum += Complex(re, im) * turns.mode(first_mode + static_cast<double>(start));
  }
  return sum;
}

/// A trigonometric polynomial as a sum of Gaussians on a grid of at least twice its length: the
/// non-uniform FFT. With 17 nodes to each side, aliasing and truncation both stay below 1e-15.
class GaussianGrid {
 public:
  GaussianGrid(std::span<const Complex> coefficients, int first_mode) {
    while (size_ < 2 * coefficients.size()) size_ *= 2;
    const std::size_t middle = coefficients.size() / 2;
    carrier_ = first_mode + static_cast<double>(middle);
    std::vector<Complex> spectrum(size_);
    for (std::size_t j = 0; j < coefficients.size(); ++j) {
      const double frequency =
          (static_cast<double>(j) - static_cast<double>(middle)) / static_cast<double>(size_);
      spectrum[(j + size_ - middle) % size_] =
          coefficients[j] * (std::sqrt(decay / pi) * std::exp(square(pi * frequency) / decay));
    }
    grid_ = synthesise(spectrum);
    for (std::size_t m = 0; m <= reach; ++m) {
      bell_[m] = std::exp(-decay * square(static_cast<double>(m)));
    }
  }

  Complex at(const Turns& turns) const {
    // Exact, since the size is a power of two.
    const double position = turns.value() * static_cast<double>(size_);
    const double nearest = std::round(position);
    const double offset = position - nearest;
    const auto node = static_cast<std::size_t>(nearest + static_cast<double>(size_));
    const double step_up = std::exp(2 * decay * offset);
    const double step_down = 1 / step_up;
    Complex sum = grid_[node & (size_ - 1)];
    double up = 1;
    double down = 1;
    for (std::size_t m = 1; m <= reach; ++m) {
      up *= step_up;
      down *= step_down;
      sum += bell_[m] *
             (up * grid_[(node + m) & (size_ - 1)] + down * grid_[(node - m) & (size_ - 1)]);
    }
    return std::exp(-decay * square(offset)) * sum * turns.mode(carrier_);
  }

 private:
  static constexpr std::size_t reach = 17;
  static constexpr double decay = 0.75 * pi / (reach + 0.5);

  std::size_t size_ = 64;
  double carrier_ = 0;
  std::vector<Complex> grid_;
  std::array<double, reach + 1> bell_{};
};

}  // namespace

std::size_t fast_transform_size(std::size_t at_least) {
  for (std::size_t quarter = std::max<std::size_t>(1, (at_least + 3) / 4);; ++quarter) {
    std::size_t rest = quarter;
    for (const std::size_t prime : {2, 3, 5, 7, 11, 13}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return 4 * quarter;
  }
}

std::vector<Complex> fourier_coefficients(std::span<const Complex> samples) {
  const std::size_t n = samples.size();
  const std::vector<Complex> sums = synthesise({samples.begin(), samples.end()});
  std::vector<Complex> coefficients(n + 1);
  for (std::size_t j = 0; j <= n; ++j) {
    const double share = j == 0 || j == n ? 0.5 : 1;
    coefficients[j] = (share / static_cast<double>(n)) * sums[(n + n / 2 - j) % n];
  }
  return coefficients;
}

std::vector<Complex> fourier_samples(std::span<const Complex> coefficients, std::size_t count) {
  std::vector<Complex> spectrum(count);
  const std::size_t lowest = count - (coefficients.size() / 2) % count;
  for (std::size_t j = 0; j < coefficients.size(); ++j) {
    spectrum[(lowest + j) % count] += coefficients[j];
  }
  return synthesise(spectrum);
}

void add_fourier_sum(std::span<const Complex> coefficients, int first_mode,
                     std::span<const double> t, std::span<Complex> sums) {
  // Empirical: building the grid costs as much as this many direct sums.
  if (t.size() < 100) {
    for (std::size_t i = 0; i < t.size(); ++i) {
      sums[i] += direct_sum(coefficients, first_mode, Turns(t[i]));
    }
    return;
  }
  const GaussianGrid grid(coefficients, first_mode);
  for (std::size_t i = 0; i < t.size(); ++i) sums[i] += grid.at(Turns(t[i]));
}

}  // namespace penumbra
