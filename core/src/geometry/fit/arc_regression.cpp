#include "geometry/fit/arc_regression.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "geometry/plane.hpp"
#include "math/cholesky.hpp"
#include "math/gauss.hpp"
#include "math/memo.hpp"

namespace penumbra::fitting {
namespace {

/// The unknowns multiply T_{n+2} − T_n, which vanish at both ends.
void bubble_values(double u, std::span<double> values) {
  double low = 1;
  double high = u;
  for (double& value : values) {
    const double next = 2 * u * high - low;
    value = next - low;
    low = std::exchange(high, next);
  }
}

std::vector<double> differentiated(const std::vector<double>& terms) {
  std::vector<double> slope(terms.size() + 1);
  for (std::size_t n = terms.size() - 1; n > 0; --n) {
    slope[n - 1] = slope[n + 1] + 2 * static_cast<double>(n) * terms[n];
  }
  slope[0] /= 2;
  slope.pop_back();
  return slope;
}

/// ∫ f‴g‴ + f″g″/100 over each pair of the first `count` bubbles.
std::vector<double> roughness_matrix(int count) {
  const QuadratureRule& rule = gauss_legendre(count + 1);
  std::vector<std::vector<double>> samples(count);
  for (int n = 0; n < count; ++n) {
    std::vector<double> bubble(n + 3);
    bubble[n] = -1;
    bubble[n + 2] = 1;
    const std::vector<double> second = differentiated(differentiated(bubble));
    const std::vector<double> third = differentiated(second);
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      const double weight = std::sqrt(rule.weights[j]);
      samples[n].push_back(weight * chebyshev_value(third, rule.nodes[j]));
      samples[n].push_back(weight * chebyshev_value(second, rule.nodes[j]) / 10);
    }
  }
  std::vector<double> matrix;
  for (const auto& row : samples) {
    for (const auto& column : samples) {
      matrix.push_back(std::inner_product(row.begin(), row.end(), column.begin(), 0.0));
    }
  }
  return matrix;
}

class ArcRegression {
 public:
  ArcRegression(std::span<const Vec2> points, const Joint& from, const Joint& to, std::size_t count)
      : points_(points),
        tangents_{from.tangent, to.tangent},
        count_(count),
        roughness_(memoised<roughness_matrix>(static_cast<int>(count))) {}

  double misfit(const ArcFit& arc) const {
    double sum =
        std::inner_product(arc.distances.begin(), arc.distances.end(), arc.distances.begin(), 0.0);
    for (const int end : {0, 1}) {
      if (const auto t = tangents_[end]) sum += square(cross(*t, arc.at(2 * end - 1).velocity));
    }
    return sum;
  }

  double roughness(const ArcFit& arc) const {
    const std::vector<Vec2> bubbles = bubbles_of(arc);
    double sum = 0;
    for (std::size_t n = 0; n < count_; ++n) sum += dot(bubbles[n], roughness_slope(bubbles, n));
    return sum;
  }

  /// One step of Gauss and Newton. `damping` resists the sliding of the curve along itself.
  std::optional<ArcFit> step(ArcFit arc, double penalty, double damping) const {
    const std::size_t size = 2 * count_;
    std::vector<double> matrix(row_start(size));
    std::vector<double> right(size);
    std::vector<double> values(count_);
    const auto add_row = [&](Vec2 tangent, double miss, double sliding) {
      const Vec2 normal{-tangent.y, tangent.x};
      const Vec2 x_row = normal.x * normal + sliding * tangent.x * tangent;
      const Vec2 y_row = normal.y * normal + sliding * tangent.y * tangent;
      for (std::size_t n = 0; n < count_; ++n) {
        right[2 * n] += miss * normal.x * values[n];
        right[2 * n + 1] += miss * normal.y * values[n];
        double* x = &matrix[row_start(2 * n)];
        double* y = &matrix[row_start(2 * n + 1)];
        for (std::size_t m = 0; m <= n; ++m) {
          const double product = values[n] * values[m];
          x[2 * m] += product * x_row.x;
          if (m < n) x[2 * m + 1] += product * x_row.y;
          y[2 * m] += product * y_row.x;
          y[2 * m + 1] += product * y_row.y;
        }
      }
    };
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const CurvePoint foot = arc.at(arc.parameters[i]);
      const Vec2 tangent = unit(foot.velocity);
      bubble_values(arc.parameters[i], values);
      add_row(tangent, cross(tangent, points_[i] - foot.position), damping);
    }
    for (const int end : {0, 1}) {
      const std::optional<Vec2> tangent = tangents_[end];
      if (!tangent) continue;
      for (std::size_t n = 0; n < count_; ++n) {
        values[n] = 4 * static_cast<double>(n + 1) * (end == 0 && n % 2 == 0 ? -1 : 1);
      }
      add_row(*tangent, -cross(*tangent, arc.at(2 * end - 1).velocity), 0);
    }
    // The second term keeps the system definite where there are fewer points than unknowns.
    const double stiffness = penalty + (1e-8 + damping) / roughness_.back();
    const std::vector<Vec2> bubbles = bubbles_of(arc);
    for (std::size_t n = 0; n < count_; ++n) {
      const Vec2 slope = roughness_slope(bubbles, n);
      right[2 * n] -= penalty * slope.x;
      right[2 * n + 1] -= penalty * slope.y;
      for (std::size_t m = 0; m <= n; ++m) {
        for (const std::size_t axis : {0, 1}) {
          matrix[row_start(2 * n + axis) + 2 * m + axis] += stiffness * roughness_[n * count_ + m];
        }
      }
    }
    if (!solve_positive(matrix, right)) return std::nullopt;
    for (std::size_t n = 0; n < count_; ++n) {
      const Vec2 change{right[2 * n], right[2 * n + 1]};
      arc.terms[n] = arc.terms[n] - change;
      arc.terms[n + 2] = arc.terms[n + 2] + change;
    }
    if (!keeps_moving(arc)) return std::nullopt;
    arc.project(points_);
    return arc;
  }

 private:
  std::vector<Vec2> bubbles_of(const ArcFit& arc) const {
    std::vector<Vec2> bubbles(count_ + 2);
    for (std::size_t n = count_; n-- > 0;) bubbles[n] = arc.terms[n + 2] + bubbles[n + 2];
    return bubbles;
  }

  Vec2 roughness_slope(const std::vector<Vec2>& bubbles, std::size_t n) const {
    Vec2 sum;
    for (std::size_t m = 0; m < count_; ++m) sum = sum + roughness_[n * count_ + m] * bubbles[m];
    return sum;
  }

  std::span<const Vec2> points_;
  std::array<std::optional<Vec2>, 2> tangents_;
  std::size_t count_;
  const std::vector<double>& roughness_;
};

}  // namespace

bool keeps_moving(const ArcFit& arc) {
  double slowest = INFINITY;
  double fastest = 0;
  Vec2 before = arc.at(-1).velocity;
  const int samples = 40 + 2 * static_cast<int>(arc.terms.size());
  for (int j = 0; j <= samples; ++j) {
    const Vec2 velocity = arc.at(-std::cos(pi * j / samples)).velocity;
    if (!(dot(velocity, before) > -0.8 * length(velocity) * length(before))) return false;
    before = velocity;
    slowest = std::min(slowest, length(velocity));
    fastest = std::max(fastest, length(velocity));
  }
  return slowest > 0.005 * fastest;
}

// The schedule is empirical. Stopping early costs a higher degree, or a cut.
void regress_arc(ArcFit& arc, std::span<const Vec2> points, const Joint& from, const Joint& to,
                 double noise) {
  const ArcRegression regression(points, from, to, arc.terms.size() - 2);
  const double floor = static_cast<double>(points.size()) * square(noise);
  double damping = 1e-3;
  double penalty = 0;
  for (int iteration = 0, stalls = 0; iteration < 60 && stalls < 3 && damping < 1e3; ++iteration) {
    const double misfit = regression.misfit(arc);
    const double roughness = regression.roughness(arc) + floor;
    penalty = std::max(penalty / 10, 0.03 * (misfit + floor) / roughness);
    const double before = misfit + penalty * roughness;
    std::optional<ArcFit> next = regression.step(arc, penalty, damping);
    const double after =
        next ? regression.misfit(*next) + penalty * (regression.roughness(*next) + floor) : before;
    if (!next || !(after < before)) {
      damping *= 10;
      continue;
    }
    arc = std::move(*next);
    stalls = before - after < 0.02 * (before + floor) ? stalls + 1 : 0;
    damping = std::max(damping / 8, 1e-12);
  }
}

}  // namespace penumbra::fitting
