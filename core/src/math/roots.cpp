#include "math/roots.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>

namespace penumbra {

double find_root(const std::function<double(double)>& f, double a, double b) {
  const double at_a = f(a);
  const double at_b = f(b);
  if (!(a < b) || !(at_a * at_b < 0)) return std::abs(at_a) <= std::abs(at_b) ? a : b;

  // Throwing policies would pull iostreams into the WebAssembly module.
  namespace policies = boost::math::policies;
  using Quiet = policies::policy<policies::domain_error<policies::ignore_error>,
                                 policies::evaluation_error<policies::ignore_error>>;
  const double resolution = 4e-16 * (std::abs(a) + std::abs(b));
  const auto close = [=](double low, double high) { return high - low <= resolution; };
  std::uintmax_t iterations = 100;
  const auto bracket =
      boost::math::tools::toms748_solve(f, a, b, at_a, at_b, close, iterations, Quiet());
  return (bracket.first + bracket.second) / 2;
}

}  // namespace penumbra
