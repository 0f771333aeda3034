#include "multipole/dense_translation.hpp"

#include <algorithm>

// For a step d along the x axis, with C_j = J_j(kd) or H_j(kd), C_−j = (−1)^j C_j, ε₀ = 1 and
// ε_m = 2, order n gives order m the factor (ε_m/2)(C_{n−m} ± (−1)^m C_{n+m}): + for cosines and −
// for sines.
namespace penumbra::multipole {
namespace {

using simd::Pack;
using simd::splat;

/// The largest that each wave of the basis gets: within its radius if regular, and from
/// `distance` outward if outgoing. With `derivative`, that counts too, on the kernel's scale.
std::vector<double> wave_sizes(const Accuracy& accuracy, const Basis& basis, Radial radial,
                               std::size_t count, double distance, bool derivative) {
  const double radius = radial == Radial::regular ? basis.radius : distance;
  const std::vector<Complex> values = basis.radial_values(radial, radius, count);
  const double turning_point = radial == Radial::regular ? std::abs(basis.k()) * radius : 0;
  std::vector<double> sizes(count);
  for (std::size_t n = 0; n < count; ++n) {
    const auto order = static_cast<double>(n);
    sizes[n] = std::max(std::abs(values[n]), order < turning_point ? 1.0 : 0.0);
    if (derivative) sizes[n] *= accuracy.derivative_gain(order, radius, distance);
  }
  return sizes;
}

std::vector<double> powers_of(double x, std::size_t count) {
  std::vector<double> powers(count, 1);
  for (std::size_t n = 1; n < count; ++n)
    powers[n] = powers[n - 1] > 1e-150 ? x * powers[n - 1] : 0;
  return powers;
}

std::size_t gap(std::size_t m, std::size_t n) { return std::max(m, n) - std::min(m, n); }

/// The coefficients in a frame turned by φ, given (cos nφ, ±sin nφ) with the sign in `sense`.
Term turned(Term term, Pack angle, Pack sense) {
  return splat(angle[0]) * term +
         (sense * splat(angle[1])) * Term{swap_lanes(term.re), swap_lanes(term.im)};
}

}  // namespace

Turn multiples_of_angle(Vec2 direction, std::size_t count) {
  const Vec2 unit = (1 / length(direction)) * direction;
  Turn turn(count, Pack{1, 0});
  for (std::size_t n = 1; n < count; ++n) {
    turn[n] = unit.x * turn[n - 1] + Pack{-unit.y, unit.y} * swap_lanes(turn[n - 1]);
  }
  return turn;
}

template <class Graf>
DenseTranslation::DenseTranslation(const std::vector<double>& row_sizes,
                                   const std::vector<double>& column_sizes, double allowed_error,
                                   const Graf& graf) {
  // Empirical: the entries left out add up to this many times the largest of them.
  const double threshold = allowed_error / 64;
  for (std::size_t first = 0; first < row_sizes.size(); first += strip_rows) {
    std::array<decltype(entries_), 2> parts;
    parts.fill(decltype(entries_)(column_sizes.size()));
    Strip strip{};
    for (std::uint32_t n = 0; n < column_sizes.size(); ++n) {
      for (std::size_t m = first; m < std::min(first + strip_rows, row_sizes.size()); ++m) {
        const std::array<Complex, 2> orders = graf(m, n);
        const double difference_sign = m > n && (m - n) % 2 == 1 ? -1 : 1;
        const Pack sum_signs = m % 2 == 0 ? Pack{1, -1} : Pack{-1, 1};
        const Term entry = splat(m == 0 ? 0.5 : 1) *
                           (splat(difference_sign * orders[0]) + sum_signs * splat(orders[1]));
        for (std::size_t part = 0; part < 2; ++part) {
          const Pack value = part == 0 ? entry.re : entry.im;
          const double effect = simd::largest(simd::abs(value)) * row_sizes[m] * column_sizes[n];
          if (effect > 1e-6 * threshold) parts[part][n][m - first] = value;
          if (effect > threshold)
            strip[part] = {strip[part].end > 0 ? strip[part].begin : n, n + 1};
        }
      }
    }
    for (const std::size_t part : {1, 0}) {
      entries_.insert(entries_.end(), parts[part].begin() + strip[part].begin,
                      parts[part].begin() + strip[part].end);
      columns_ = std::max<std::size_t>(columns_, strip[part].end);
    }
    strips_.push_back(strip);
  }
  while (strips_.size() > 1 && strips_.back()[0].end + strips_.back()[1].end == 0) {
    strips_.pop_back();
  }
  entries_.shrink_to_fit();
}

DenseTranslation DenseTranslation::across(const Accuracy& accuracy, const Basis& basis,
                                          double distance) {
  const auto sizes = [&](bool derivative) {
    return wave_sizes(accuracy, basis, Radial::regular, basis.terms, distance, derivative);
  };
  const std::vector<Complex> h = basis.radial_values(Radial::outgoing, distance, 2 * basis.terms);
  const std::vector<double> scales = powers_of(square(basis.scale), basis.terms);
  return {sizes(accuracy.target_derivative), sizes(accuracy.source_derivative),
          accuracy.allowed_error(distance), [&](std::size_t m, std::size_t n) {
            return std::array<Complex, 2>{h[gap(m, n)] * scales[std::min(m, n)], h[m + n]};
          }};
}

DenseTranslation DenseTranslation::between_levels(const Accuracy& accuracy, const Basis& child,
                                                  const Basis& parent, Radial radial) {
  const bool up = radial == Radial::outgoing;
  // The nearest point that meets the parent's expansion is a box and a half from its centre.
  const double distance = 1.5 * std::sqrt(2.0) * parent.radius;
  const bool child_derivative = up ? accuracy.source_derivative : accuracy.target_derivative;
  const bool parent_derivative = up ? accuracy.target_derivative : accuracy.source_derivative;
  const std::vector<double> child_sizes =
      wave_sizes(accuracy, child, Radial::regular, child.terms, distance, child_derivative);
  std::vector<double> parent_sizes =
      wave_sizes(accuracy, parent, Radial::outgoing, parent.terms, distance, parent_derivative);
  // Order 0 decays more slowly than a dipole's field, so it matters most a wavelength away.
  if (child_derivative) parent_sizes[0] *= std::max(1.0, 1 / (std::abs(accuracy.k) * distance));
  const std::vector<Complex> j =
      parent.radial_values(Radial::regular, child.radius, child.terms + parent.terms);
  const std::vector<double> ratios = powers_of(child.scale / parent.scale, child.terms);
  const std::vector<double> scales = powers_of(square(parent.scale), child.terms);
  return {up ? parent_sizes : child_sizes, up ? child_sizes : parent_sizes,
          accuracy.allowed_error(distance), [&](std::size_t m, std::size_t n) {
            const std::size_t of_child = up ? n : m;
            const std::size_t excess = of_child - std::min(m, n);
            return std::array<Complex, 2>{j[gap(m, n)] * (ratios[of_child] * scales[excess]),
                                          j[m + n] * (ratios[of_child] * scales[of_child])};
          }};
}

void DenseTranslation::add(const Turn& turn, const Term* from, std::span<Term> to) const {
  std::array<Term, most_terms> along;
  const Pack* const angles = turn.data();
  for (std::size_t n = 0; n < columns_; ++n) along[n] = turned(from[n], angles[n], Pack{1, -1});
  const auto* entries = entries_.data();
  std::size_t m = 0;
  for (const Strip& strip : strips_) {
    std::array<Term, strip_rows> sums{};
    for (std::size_t n = strip[1].begin; n < strip[1].end; ++n, ++entries) {
      for (std::size_t i = 0; i < strip_rows; ++i) sums[i] = sums[i] + (*entries)[i] * along[n];
    }
    for (Term& sum : sums) sum = times_i(sum);
    for (std::size_t n = strip[0].begin; n < strip[0].end; ++n, ++entries) {
      for (std::size_t i = 0; i < strip_rows; ++i) sums[i] = sums[i] + (*entries)[i] * along[n];
    }
    for (std::size_t i = 0; i < strip_rows; ++i, ++m) {
      if (m < to.size()) to[m] = to[m] + turned(sums[i], angles[m], Pack{-1, 1});
    }
  }
}

}  // namespace penumbra::multipole
