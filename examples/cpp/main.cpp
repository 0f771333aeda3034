#include <cstdio>
#include <penumbra/penumbra.hpp>

int main() {
  const auto solution = penumbra::solve({.shape = penumbra::kite(), .k = 1, .tolerance = 1e-10});
  const double angles_deg[] = {0};
  const auto forward = penumbra::far_field(solution, angles_deg)[0];
  std::printf("%.8f %+.8fi\n", forward.real(), forward.imag());
  return solution.converged ? 0 : 1;
}
