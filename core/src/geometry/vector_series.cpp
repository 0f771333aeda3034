#include "geometry/vector_series.hpp"

#include <utility>

namespace penumbra {

CurvePoint chebyshev_point(std::span<const Vec2> terms, double u) {
  // Clenshaw's recurrence and its derivatives. The last step has u in place of 2u.
  CurvePoint next;
  CurvePoint after;
  for (std::size_t n = terms.size(); n-- > 0;) {
    const double factor = n > 0 ? 2 : 1;
    const CurvePoint here{
        terms[n] + factor * u * next.position - after.position,
        factor * (next.position + u * next.velocity) - after.velocity,
        factor * (2 * next.velocity + u * next.acceleration) - after.acceleration};
    after = std::exchange(next, here);
  }
  return next;
}

std::vector<Vec2> chebyshev_series(std::span<const Vec2> values) {
  std::vector<double> x;
  std::vector<double> y;
  for (const Vec2 value : values) {
    x.push_back(value.x);
    y.push_back(value.y);
  }
  x = chebyshev_coefficients(x);
  y = chebyshev_coefficients(y);
  std::vector<Vec2> terms(values.size());
  for (std::size_t n = 0; n < terms.size(); ++n) terms[n] = {x[n], y[n]};
  return terms;
}

std::vector<Vec2> chebyshev_quotient(std::span<const Vec2> terms, double root) {
  // The partial sums of Clenshaw's recurrence at the root.
  std::vector<Vec2> quotient(terms.empty() ? 0 : terms.size() - 1);
  Vec2 next;
  Vec2 after;
  for (std::size_t n = quotient.size(); n > 0; --n) {
    const Vec2 here = terms[n] + 2 * root * next - after;
    after = std::exchange(next, here);
    quotient[n - 1] = (n > 1 ? 2 : 1) * here;
  }
  return quotient;
}

}  // namespace penumbra
