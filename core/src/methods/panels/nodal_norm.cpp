#include "methods/panels/nodal_norm.hpp"

#include <algorithm>

namespace penumbra {

NodalNorm::NodalNorm(const Discretisation& space, const Scene& lit) : space_(space), scene_(lit) {
  space.for_each_unknown([&](std::size_t panel, std::size_t which, std::size_t node, std::size_t) {
    const PanelRule& rule = space.rule(panel);
    const Site site = rule.site(node);
    const NormWeight weight = norm_weight(lit, rule.patch().obstacle, space.place(panel, node),
                                          site.at.position(), site.normal);
    weights_.push_back(weight.factor * rule.weight(node) *
                       square(space.value_scale(panel, which, node)));
    shadow_.push_back(weight.shadow);
  });
}

SquaredNorms NodalNorm::of(std::span<const Complex> x, std::span<const double> factors) const {
  SquaredNorms sums;
  space_.for_each_unknown([&](std::size_t panel, std::size_t which, std::size_t, std::size_t i) {
    const double factor = factors.empty() ? 1 : square(factors[panel]);
    sums.add(space_.wall(panel).unknowns[which], shadow_[i],
             factor * weights_[i] * std::norm(x[i]));
  });
  return sums;
}

double NodalNorm::least_size(const SquaredNorms& exact) const {
  double least = INFINITY;
  for (std::size_t panel = 0; panel < space_.panels(); ++panel) {
    if (panel > 0 && &space_.wall(panel) == &space_.wall(panel - 1)) continue;
    for (const Trace trace : space_.wall(panel).unknowns) {
      const RelativeErrors size = exact.sizes(scene_, trace);
      const double scale = trace == Trace::current ? current_scale(scene_) : 1;
      least = std::min(least, (size.shadow > 0 ? size.shadow : size.global) / scale);
    }
  }
  return least;
}

// Terms are taken in pairs, since symmetry can leave every other one out.
NodalNorm::Tail NodalNorm::tail(std::size_t first, std::span<const Complex> values) const {
  const std::size_t n = values.size();
  const std::vector<Complex> c = legendre_coefficients(values);
  const auto pair_below = [&](std::size_t end) {
    return std::sqrt((std::norm(c[end - 1]) + std::norm(c[end - 2])) / static_cast<double>(end)) +
           1e-300;
  };
  const std::size_t back = n >= 8 ? 4 : 2;
  const double decay = std::log(pair_below(n - back) / pair_below(n)) / static_cast<double>(back);

  const QuadratureRule& gauss = gauss_legendre(static_cast<int>(n));
  std::vector<double> legendre(n);
  double power = 0;
  for (std::size_t j = 0; j < n; ++j) {
    legendre_values(gauss.nodes[j], legendre);
    power +=
        weights_[first + j] * std::norm(c[n - 1] * legendre[n - 1] + c[n - 2] * legendre[n - 2]);
  }
  // The terms beyond are taken as a geometric series, whose ratio a few terms show only roughly.
  const double ratio = std::clamp(std::exp(-2 * decay), 0.03, 0.8);
  return {std::sqrt(power) * ratio / std::sqrt(1 - square(ratio)), decay};
}

std::vector<NodalNorm::Tail> NodalNorm::tails(std::span<const Complex> x) const {
  const SquaredNorms exact = of(x);
  const double least = least_size(exact);
  std::vector<Tail> worst(space_.panels());
  for (std::size_t panel = 0; panel < space_.panels(); ++panel) {
    const std::size_t n = space_.rule(panel).size();
    std::size_t first = space_.first_unknown(panel);
    for (const Trace trace : space_.wall(panel).unknowns) {
      // A corner radiates its error, into the shadow too.
      const bool felt_in_shadow =
          space_.rule(panel).panel().is_tip() || shadow_[first] || shadow_[first + n - 1];
      const RelativeErrors size = exact.sizes(scene_, trace);
      Tail own = tail(first, x.subspan(first, n));
      if (first > space_.first_unknown(panel)) {
        // Between a penetrable wall's two sides, T cancels only to the rounding of u over the
        // panel's size.
        double noise = 0;
        for (std::size_t i = first; i < first + n; ++i)
          noise += weights_[i] * std::norm(1e-13 * x[i - n]);
        own.error = std::max(0.0, own.error - std::sqrt(noise));
      }
      // An error in an opaque wall's field shows in the current of a penetrable one nearby, which
      // far below a wavelength is much the smaller.
      const bool disturbs = trace == Trace::field && scene_.media().size() > 1 &&
                            space_.wall(panel).sides.size() == 1;
      own.error /= disturbs ? least : felt_in_shadow && size.shadow > 0 ? size.shadow : size.global;
      if (!(own.error < worst[panel].error)) worst[panel] = own;
      first += n;
    }
  }
  return worst;
}

}  // namespace penumbra
