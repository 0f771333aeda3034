#include <algorithm>
#include <string>

#include "geometry/key.hpp"
#include "penumbra/limits.hpp"
#include "spaces/paper_space.hpp"

namespace penumbra {
namespace {

/// Shorter intervals lose their points to rounding. Stated for k = 1, as the parameters are.
constexpr double min_length = 1e-6;

/// These messages leave out the key's index.
[[noreturn]] void refuse(const std::string& key, const std::string& problem,
                         const ErrorDetails& details = {},
                         ErrorCode code = ErrorCode::invalid_input) {
  throw Error(code, key, key.substr(0, key.find('[')) + " " + problem, details);
}

/// The key of a value in a list, for which a single value may stand.
template <class Value>
std::string key_of(const std::string& field, const std::vector<Value>& list, const Value& value) {
  return list.size() > 1 ? Key::element(field, &value - list.data()).text : field;
}

std::string is(double value) { return "is " + to_text(value); }

std::string is(const Sides& sides) {
  return "is [" + to_text(sides[0]) + ", " + to_text(sides[1]) + "]";
}

void check_counts(const SpaceDesign& design) {
  // Every interval takes its own outer points whatever its degree, so the work grows like m².
  constexpr int max_levels = 64;
  if (design.change_of_variables) {
    if (design.intervals >= 6 && design.intervals <= 8) return;
    Key{"intervals"}.refuse_value(design.intervals, ", but J must be 6, 7 or 8.",
                                  std::clamp(design.intervals, 6, 8));
  }
  if (design.levels < 1)
    Key{"levels"}.refuse_value(design.levels, ", but m must be at least 1.", 1);
  if (design.levels > max_levels) {
    Key{"levels"}.refuse_value(
        design.levels,
        ", above the limit of " + to_text(max_levels) + ". About ln(k)/2 levels suffice.",
        max_levels, ErrorCode::too_large);
  }
}

void check_list_length(const std::string& field, std::size_t size, const SpaceDesign& design) {
  if (size <= 1 || size == design.summands()) return;
  const std::string count = std::to_string(design.summands());
  refuse(field,
         "lists " + std::to_string(size) + " values, but the space has " + count +
             " intervals. Give one value, or " + count + ".",
         {size, design.summands()});
}

void check_degrees(const SpaceDesign& design) {
  check_list_length("degree", design.degrees.size(), design);
  std::size_t unknowns = 0;
  for (const int& degree : design.degrees) {
    const std::string key = key_of("degree", design.degrees, degree);
    if (degree < 0) refuse(key, is(degree) + ", but it cannot be negative.", {degree, 0});
    if (degree > limits::max_degree) {
      refuse(key,
             is(degree) + ", above the limit of " + to_text(limits::max_degree) +
                 ". For more accuracy use the method \"auto\" with a tolerance.",
             {degree, limits::max_degree}, ErrorCode::too_large);
    }
    if (design.basis == Basis::trigonometric && degree % 2 != 0) {
      refuse(key,
             is(degree) + ", which is odd, but a trigonometric degree must be even. Use " +
                 to_text(degree - 1) + " or " + to_text(degree + 1) + ".",
             {degree});
    }
    unknowns += static_cast<std::size_t>(degree) + 1;
  }
  if (design.degrees.size() == 1) unknowns *= design.summands();
  if (unknowns > limits::max_galerkin_unknowns) {
    Key{"levels"}.refuse_value(design.levels,
                               ", which at this degree gives " + std::to_string(unknowns) +
                                   " unknowns, above the limit of " +
                                   to_text(limits::max_galerkin_unknowns) +
                                   ". Lower the levels or the degree.",
                               std::floor(1.0 * design.levels * limits::max_galerkin_unknowns /
                                          static_cast<double>(unknowns)),
                               ErrorCode::too_large);
  }
}

void check_membership(const SpaceDesign& design) {
  const SpaceParameters& p = design.parameters;
  if (design.change_of_variables) {
    if (p.epsilon.empty()) return;
    refuse("parameters.epsilon", "belongs to \"algebraic\" and \"trig\" only. Leave it out.");
  }
  if (p.xi_prime || p.zeta_prime) {
    refuse(p.xi_prime ? "parameters.xiPrime" : "parameters.zetaPrime",
           "belongs to \"algebraic-cov\" and \"trig-cov\" only. Leave it out.");
  }
  if (!p.epsilon.empty() && p.epsilon.size() != static_cast<std::size_t>(design.levels)) {
    refuse("parameters.epsilon",
           "lists " + std::to_string(p.epsilon.size()) +
               " values, but it needs one for each of the " + to_text(design.levels) + " levels.",
           {p.epsilon.size(), design.levels});
  }
}

void check_positive(const std::string& field, const std::optional<Sides>& sides) {
  if (!sides) return;
  for (const double value : *sides) {
    if (std::isfinite(value) && value >= min_length) continue;
    refuse(field,
           is(*sides) + ", but each value must be finite and positive (at least " +
               to_text(min_length) + ").",
           {value, min_length});
  }
}

void check_epsilon(const std::vector<double>& epsilon) {
  double above = 1.0 / 3;
  for (std::size_t j = 0; j < epsilon.size(); ++j) {
    if (!(epsilon[j] >= 0 && epsilon[j] < above - min_length)) {
      refuse(Key::element("parameters.epsilon", j).text,
             "has " + to_text(epsilon[j]) + " in place " + std::to_string(j + 1) +
                 ", which breaks the ordering 1/3 > ε₁ > … > ε_m ≥ 0.",
             {epsilon[j]});
    }
    above = epsilon[j];
  }
}

void check_hats(const SpaceDesign& design) {
  const SpaceParameters& p = design.parameters;
  check_list_length("parameters.overlap", p.overlap.size(), design);
  check_list_length("parameters.hatShape", p.hat_shape.size(), design);
  const bool periodic = design.basis == Basis::trigonometric;
  for (const double& overlap : p.overlap) {
    if ((overlap >= min_length && overlap < 1) || (overlap == 0 && !periodic)) continue;
    refuse(key_of("parameters.overlap", p.overlap, overlap),
           "has " + to_text(overlap) + ", but each value must be at least " + to_text(min_length) +
               " and below 1" +
               (periodic ? ": trigonometric intervals always overlap." : ", or 0 for no overlap."),
           {overlap});
  }
  for (const double& shape : p.hat_shape) {
    if (shape >= min_hat_shape && shape <= max_hat_shape) continue;
    refuse(key_of("parameters.hatShape", p.hat_shape, shape),
           "has " + to_text(shape) + ", but each value must lie from " + to_text(min_hat_shape) +
               " to " + to_text(max_hat_shape) + ".",
           {shape, std::clamp(shape, min_hat_shape, max_hat_shape)});
  }
}

/// The lit or the shadow region, as messages name it.
struct Region {
  std::string field;
  std::string symbol;
  std::string condition;
  std::string length_name;
  double length = 0;

  std::string sum(const std::string& prime) const {
    return symbol + "₁" + prime + " + " + symbol + "₂" + prime;
  }
  std::string bound() const { return length_name + " = " + to_text(length); }
};

/// The paper's (A) and (B). Equality is taken to 1%, so that rounded values pass.
void check_primes(const Region& region, const Sides& primes, bool parted, int intervals) {
  const double excess = (primes[0] + primes[1]) / region.length - 1;
  if (parted ? excess < -min_length : std::abs(excess) <= 0.01) return;
  refuse(region.field + "Prime", is(primes) + ", which breaks the ordering " + region.condition +
                                     " for J = " + to_text(intervals) + ": " + region.sum("′") +
                                     (parted ? " < " : " = ") + region.bound() + ".");
}

/// φ′ > 0 on a transition from c·k^(−1/3) to c′ exactly when c < c′(1 + ln(k)/3). That is all we
/// ask in the shadow, where the paper's ζ ≤ ζ′ would cost accuracy.
void check_transitions(const Regions& regions, const SpaceParameters& p, std::size_t side) {
  const std::string j = side == 0 ? "₁" : "₂";
  const double xi_prime = (*p.xi_prime)[side];
  if ((*p.xi)[side] > xi_prime) {
    refuse("parameters.xi",
           is(*p.xi) + ", which breaks the ordering ξ" + j + " ≤ ξ" + j +
               "′ = " + to_text(xi_prime) + ".",
           {(*p.xi)[side], xi_prime});
  }
  // The margin keeps φ′ away from 0, and covers the 1% by which ζ′ may be stretched.
  const double zeta_limit = 0.98 * (1 + regions.growth()) * (*p.zeta_prime)[side];
  if ((*p.zeta)[side] > zeta_limit) {
    refuse("parameters.zeta",
           is(*p.zeta) + ", which breaks the ordering ζ" + j + " ≤ 0.98 ζ" + j +
               "′(1 + ln(k)/3) = " + to_text(zeta_limit) + " that keeps the map φ increasing.",
           {(*p.zeta)[side], zeta_limit});
  }
}

/// The outermost transitions of the 4m space must leave room for IL or DS.
void check_room(const Region& region, const Sides& sides, double factor,
                const std::string& factor_name) {
  if ((sides[0] + sides[1]) * factor < region.length * (1 - min_length)) return;
  std::string sum = region.sum("");
  if (!factor_name.empty()) sum = std::string("(").append(sum).append(")").append(factor_name);
  refuse(region.field, is(sides) + ", which breaks the ordering " + sum + " < " + region.bound() +
                           ". Keep the sum below " + to_text(region.length / factor) + ".");
}

}  // namespace

void check_structure(const SpaceDesign& design) {
  const SpaceParameters& p = design.parameters;
  check_counts(design);
  check_degrees(design);
  check_membership(design);
  check_positive("parameters.xi", p.xi);
  check_positive("parameters.xiPrime", p.xi_prime);
  check_positive("parameters.zeta", p.zeta);
  check_positive("parameters.zetaPrime", p.zeta_prime);
  check_epsilon(p.epsilon);
  check_hats(design);
}

void check_parameters(const Regions& regions, const SpaceDesign& design) {
  const SpaceParameters& p = design.parameters;
  const Region lit{"parameters.xi", "ξ", "(A)", "t₂ − t₁", regions.lit_length()};
  const Region shadow{"parameters.zeta", "ζ", "(B)", "L + t₁ − t₂", regions.shadow_length()};
  if (design.change_of_variables) {
    check_primes(lit, *p.xi_prime, design.has_illuminated(), design.intervals);
    check_primes(shadow, *p.zeta_prime, design.has_deep_shadow(), design.intervals);
    for (const std::size_t side : {0, 1}) check_transitions(regions, p, side);
  } else {
    check_room(lit, *p.xi, 1, "");
    check_room(shadow, *p.zeta, std::pow(regions.k, p.epsilon.front() - 1.0 / 3), "k^(ε₁−1/3)");
  }
}

}  // namespace penumbra
