#include "fields/fringe_filter.hpp"

#include <algorithm>

namespace penumbra {
namespace {

/// Empirical. The mean is for looking at, so these give up digits to save samples.
constexpr struct {
  /// Fringes of more radians than this to a width are damped below 1e-3.
  double damped = 3.8;
  /// With fewer radians than this to a width, nothing is averaged.
  double resolved = 0.02;
  /// In widths.
  double edge_reach = 4.5;
  double lattice_spacing = 0.7;
  /// Beyond this sharpness a shadow's edge is a step.
  int sharp_edge = 3;
  /// A second difference of this share of the intensity shows that waves cross.
  double crossing_in_light = 0.02;
  double crossing_in_shadow = 0.2;
} fringes;

double gaussian(double x) { return std::exp(-x * x / 2); }
double gaussian_below(double x) { return std::erfc(-x / std::sqrt(2.0)) / 2; }

/// Of the waves other than the incident one: u^s in the light, and all of u in the shadow.
double intensity(Complex v, bool dark) { return std::norm(dark ? 1.0 + v : v); }

MeanModuli moduli(Complex v) { return {std::abs(1.0 + v), std::abs(v)}; }

/// Root mean squares.
class Average {
 public:
  void add(double weight, const MeanModuli& value) {
    squares_.total += weight * square(value.total);
    squares_.scattered += weight * square(value.scattered);
    weight_ += weight;
  }
  MeanModuli value() const {
    return {std::sqrt(squares_.total / weight_), std::sqrt(squares_.scattered / weight_)};
  }

 private:
  MeanModuli squares_;
  double weight_ = 1e-300;
};

/// A repeatable number in [−½, ½] that looks random.
double jitter(double i, double j) {
  return std::remainder(1e4 * std::sin(0.7548776662 * i + 0.5698402910 * j), 1.0);
}

}  // namespace

FringeFilter::Sample FringeFilter::operator()(Vec2 x) {
  const double k = view_.k;
  if (k * width_ < fringes.resolved) {
    const Complex v = ratio(x);
    return {moduli(v), 2 * std::abs(v), 2 * k};
  }
  if (const std::optional<Shadow::Edge> edge = shadow_.edge_near(x, fringes.edge_reach * width_)) {
    if (edge->inner) return {lattice_mean(x, ratio(x), std::nullopt)};
    // The square of the width over that of the Fresnel zone.
    const double sharpness = k * square(width_) / edge->distance;
    return {sharpness > fringes.sharp_edge ? across_sharp_edge(x, *edge)
                                           : across_soft_edge(x, *edge, sharpness)};
  }
  return shadow_.contains(x) ? Sample{in_shadow(x)} : in_light(x);
}

FringeFilter::Sample FringeFilter::in_light(Vec2 x) {
  const Complex v = ratio(x);
  const double rate = fringe_rate(x, v);
  const double g = gaussian(rate * width_);
  if (!shadow_.is_convex() && waves_interfere(x, v, false)) {
    const MeanModuli mean = lattice_mean(x, v, false);
    // The intensities add unless some wave runs with the incident one, and that sum is less noisy.
    return {g > 0.02 ? mean : MeanModuli{std::hypot(1.0, mean.scattered), mean.scattered}};
  }
  const double total = g * std::norm(1.0 + v) + (1 - g) * (1 + std::norm(v));
  return {{std::sqrt(total), std::abs(v)}, 2 * g * std::abs(v), g > 0 ? rate : 0};
}

MeanModuli FringeFilter::in_shadow(Vec2 x) {
  // |v|² = 1 + |u|² − 2 Re(1 + v), and the last term holds the fringes.
  const Complex v = ratio(x);
  const double total =
      waves_interfere(x, v, true) ? square(lattice_mean(x, v, true).total) : std::norm(1.0 + v);
  const double g = total > 1e-6 ? gaussian(fringe_rate(x, 1.0 + v, 1) * width_) : 0;
  return {std::sqrt(total), std::sqrt(std::max(0.0, 1 + total - 2 * g * (1 + v.real())))};
}

/// The trapezoidal rule across the edge, with nodes that resolve Fresnel's fringes.
MeanModuli FringeFilter::across_soft_edge(Vec2 x, const Shadow::Edge& edge, double sharpness) {
  const double highest_rate = sharpness * (std::abs(edge.offset) / width_ + 2);
  const double spacing = two_pi / (highest_rate + 5);
  const int last = static_cast<int>(fringes.edge_reach / spacing);
  Average average;
  for (int j = -last; j <= last; ++j) {
    const Vec2 node = x + j * spacing * width_ * edge.outward;
    if (j != 0 && view_.inside(node)) continue;
    average.add(gaussian(j * spacing), moduli(ratio(node)));
  }
  return average.value();
}

/// The edge is a step, so each side counts by its share of the Gaussian, less the obstacle's.
MeanModuli FringeFilter::across_sharp_edge(Vec2 x, const Shadow::Edge& edge) {
  const Vec2 foot = x - edge.offset * edge.outward;
  const double gap = std::max(0.0, view_.distance(foot));
  const double depth = std::min(gap, shadow_.width());
  const Vec2 light = foot + std::max(edge.offset, 2 * width_) * edge.outward;
  const Vec2 dark = foot + std::min(edge.offset, -std::min(2 * width_, depth / 2)) * edge.outward;
  const double beyond = gaussian_below(-(edge.offset + depth) / width_);
  Average average;
  average.add(gaussian_below(-edge.offset / width_) - beyond, in_shadow(dark));
  // A shadow that has left the obstacle behind has light on its other side too.
  const double lit = gaussian_below(edge.offset / width_) + (gap > depth ? beyond : 0);
  average.add(lit, in_light(view_.inside(light) ? x : light).mean);
  return average.value();
}

/// |∇ arg(v + shift)|, which is k|d − α| for a wave in the direction d, or infinity where its
/// fringes are damped out anyway.
double FringeFilter::fringe_rate(Vec2 x, Complex wave, double shift) {
  const double k = view_.k;
  if (k * shadow_.least_deflection(x) * width_ > fringes.damped) return INFINITY;
  const auto phase_change = [&](Vec2 step) {
    const Vec2 to = view_.inside(x + step) ? x - step : x + step;
    return std::abs(std::arg((ratio(to) + shift) * std::conj(wave)));
  };
  const Vec2 along = view_.direction(x);
  const Vec2 across{-along.y, along.x};
  // A small change may be the sampler's own error, and says nothing about longer steps.
  constexpr double significant = 0.25;
  double step = std::min(width_, 1 / k);
  const double change_along = phase_change(step * along);
  if (change_along > significant && change_along / step * width_ > fringes.damped) return INFINITY;
  double change = std::hypot(change_along, phase_change(step * across));
  // From here d is close to α, so the phase changes across the wave. No step adds more than π.
  while (change <= significant && step < width_) {
    step = std::min(width_, 12 * step);
    change = phase_change(step * across);
  }
  return change / step;
}

/// Whether second differences show fringes that the incident wave has no part in.
bool FringeFilter::waves_interfere(Vec2 x, Complex v, bool dark) {
  const double own = intensity(v, dark);
  const double allowed =
      dark ? fringes.crossing_in_shadow * own + 1e-8 : fringes.crossing_in_light * own + 1e-3;
  for (const Vec2 direction : {Vec2{0.41, 0.17}, Vec2{-0.13, 0.31}}) {
    const Vec2 step = width_ * direction;
    if (view_.inside(x + step) || view_.inside(x - step)) return true;
    const double sum = intensity(ratio(x + step), dark) + intensity(ratio(x - step), dark);
    if (std::abs(sum - 2 * own) > allowed) return true;
  }
  return false;
}

/// A Gaussian mean over a jittered lattice, which neighbouring points share. The jitter leaves
/// faint noise where a regular lattice would leave a pattern.
MeanModuli FringeFilter::lattice_mean(Vec2 x, Complex v, std::optional<bool> dark) {
  constexpr int reach = 3;
  const double i = std::round(x.x / (fringes.lattice_spacing * width_));
  const double j = std::round(x.y / (fringes.lattice_spacing * width_));
  Average average;
  // The point itself counts only where no probe does.
  average.add(1e-6, moduli(v));
  for (int di = -reach; di <= reach; ++di) {
    for (int dj = -reach; dj <= reach; ++dj) {
      const Probe& probe = lattice_probe(i + di, j + dj);
      if (!probe.moduli || (dark && probe.dark != *dark)) continue;
      average.add(gaussian(length(probe.x - x) / width_), *probe.moduli);
    }
  }
  return average.value();
}

const FringeFilter::Probe& FringeFilter::lattice_probe(double i, double j) {
  const auto [entry, added] = lattice_.try_emplace({i, j});
  Probe& probe = entry->second;
  if (added) {
    probe.x = fringes.lattice_spacing * width_ * Vec2{i + jitter(i, j), j + jitter(j + 0.5, -i)};
    probe.dark = shadow_.contains(probe.x);
    if (!view_.inside(probe.x)) {
      const Complex v = ratio(probe.x);
      probe.moduli = probe.dark ? moduli(v) : without_fast_beats(probe.x, v);
    }
  }
  return probe;
}

/// Beats between rays that the Gaussian would damp have no mean, and are all of the lattice's
/// noise. They are taken out wherever the rays account for the field.
MeanModuli FringeFilter::without_fast_beats(Vec2 x, Complex v) const {
  const std::vector<LocalWave> waves = view_.reflections(x);
  const auto beat = [&](const LocalWave& a, const LocalWave& b) {
    const double rate = view_.k * length(a.direction - b.direction) * width_;
    return 2 * (a.ratio * std::conj(b.ratio)).real() *
           (1 - gaussian(square(rate / fringes.damped) * 2));
  };
  Complex sum;
  double power = 0;
  double among = 0;
  double with_incident = 0;
  for (std::size_t i = 0; i < waves.size(); ++i) {
    sum += waves[i].ratio;
    power += std::norm(waves[i].ratio);
    with_incident += beat(waves[i], {1, view_.direction(x)});
    for (std::size_t j = 0; j < i; ++j) among += beat(waves[i], waves[j]);
  }
  if (!(std::norm(v - sum) < 0.25 * std::min(power, 4.0))) return moduli(v);
  return {std::sqrt(std::max(0.0, std::norm(1.0 + v) - among - with_incident)),
          std::sqrt(std::max(0.0, std::norm(v) - among))};
}

}  // namespace penumbra
