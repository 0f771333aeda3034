#include "methods/creeping/convex_estimate.hpp"

#include <algorithm>

#include "fields/edge_values.hpp"
#include "geometry/outline_facts.hpp"
#include "methods/creeping/adaptive.hpp"
#include "scene/rounding.hpp"

namespace penumbra {
namespace {

using Arc = ConvexCollocation::Arc;
using WaveMember = ConvexCollocation::Member;

/// Calibrated, and no bound: least squares hides a part of the residual. A factor that is too large
/// costs unknowns, and one that is too small understates the error.
constexpr struct {
  double wall = 3;
  double soft_screen = 4;
  /// A hard screen barely feels a smooth error that runs along it, whose gain is a fifth of a rough
  /// one's.
  double hard_screen = 15;
} error_over_scaled_residual;

/// Of the members on an arc, in units of u.
Complex value_on(const ConvexWall& wall, const ConvexCollocation& system, const Span& arc,
                 const Place& place) {
  Complex sum;
  for (const WaveMember& member : system.members()) {
    if (member.wave.dormant || !member.wave.span.holds(arc)) continue;
    sum += edge_patch_value(wall.scene(), member.wave.patch, member.coefficients, place);
  }
  return sum / system.unit();
}

RelativeErrors solution_norms(const ConvexWall& wall, const ConvexCollocation& system) {
  SquaredNorms squares;
  for (const Arc& arc : system.arcs()) {
    for (const ConvexCollocation::Row& row : arc.rows) {
      squares.add(
          Trace::field, row.norm.shadow,
          row.weight * row.norm.factor * std::norm(value_on(wall, system, arc.span, row.place)));
    }
  }
  return squares.sizes(wall.scene(), Trace::field);
}

/// The norm of the wave that would run on into a dormant member: the true values do not jump.
double lost_wave(const ConvexWall& wall, const ConvexCollocation& system,
                 const WaveMember& member) {
  const std::vector<Arc>& arcs = system.arcs();
  const Span& span = member.wave.span;
  const bool forward = member.wave.patch.phase == Phase::forward;
  const auto own = std::find_if(arcs.begin(), arcs.end(), [&](const Arc& arc) {
    return arc.span.edge == span.edge &&
           (forward ? arc.span.from == span.from : arc.span.to == span.to);
  });
  const auto index = static_cast<std::size_t>(own - arcs.begin());
  const Span& before = arcs[(index + (forward ? arcs.size() - 1 : 1)) % arcs.size()].span;
  const bool fed =
      std::any_of(system.members().begin(), system.members().end(), [&](const WaveMember& other) {
        return !other.wave.dormant && other.wave.patch.phase == member.wave.patch.phase &&
               other.wave.span.holds(before);
      });
  if (!fed) return 0;
  const Place entry = place_on(span.edge, forward ? span.from : span.to);
  const Complex jump =
      value_on(wall, system, own->span, entry) -
      value_on(wall, system, before, place_on(before.edge, forward ? before.to : before.from));
  const double fock =
      std::cbrt(2 / (wall.scene().k() * square(curvature_at(wall.body().outline, entry)) + 1e-30));
  return std::abs(jump) * std::sqrt(std::min(wall.length(span), fock));
}

ConvexEstimate::OfMember describe_terms(const ConvexWall& wall, const WaveMember& member,
                                        double to_field) {
  const std::vector<Complex>& c = member.coefficients;
  const Patch& patch = member.wave.patch;
  const double length = wall.length(member.wave.span);
  ConvexEstimate::OfMember result;
  for (const Complex term : c) result.size += to_field * std::abs(term) / 2;
  if (c.size() < 3) return result;
  result.decay = decay_rate(c);
  const double last =
      std::hypot(std::abs(c.back()), std::exp(-result.decay) * std::abs(c[c.size() - 2]));
  const double weight =
      patch.trace == Trace::current ? std::min(1.0, wall.scene().k() * length) : 1;
  result.tail = to_field * last * std::sqrt(weight * length / (2 * patch.degree + 1));
  return result;
}

}  // namespace

ConvexEstimate estimate_error(const ConvexWall& wall, const ConvexCollocation& system) {
  RelativeErrors norms = solution_norms(wall, system);
  const bool has_shadow = norms.shadow > 0;
  if (!has_shadow) norms.shadow = norms.global;
  ConvexEstimate estimate;
  estimate.norm = norms.shadow;
  const double rounding = 1e-13 + phase_rounding(wall.scene());
  estimate.rounding = rounding * (1 + 0.05 * norms.global / norms.shadow * system.sensitivity());
  RelativeErrors squares{square(rounding), square(has_shadow ? estimate.rounding : rounding)};

  const double factor = wall.body().outline.closed()       ? error_over_scaled_residual.wall
                        : wall.body().wall.current_unknown ? error_over_scaled_residual.soft_screen
                                                           : error_over_scaled_residual.hard_screen;
  // An error on the lit side reaches the shadow as a residual of its own size.
  std::vector<double> of_arc;
  for (const Arc& arc : system.arcs()) {
    RelativeErrors own;
    for (const ConvexCollocation::Row& row : arc.rows) {
      const double gain = system.has_shadow() ? row.gains.grazing : row.gains.least;
      const double part = std::norm(factor * gain * row.residual);
      own.global += part / square(row.gains.least * norms.global);
      own.shadow +=
          part / square((has_shadow ? row.gains.grazing : row.gains.least) * norms.shadow);
    }
    squares = {squares.global + own.global, squares.shadow + own.shadow};
    of_arc.push_back(own.worst());
  }

  double unseen = 0;
  double quadrature = 0;
  for (const WaveMember& member : system.members()) {
    ConvexEstimate::OfMember part;
    if (member.wave.dormant) {
      part.lost = lost_wave(wall, system, member) / norms.shadow;
    } else {
      part = describe_terms(wall, member, system.term_size(member.wave));
      part.tail /= norms.shadow;
    }
    for (std::size_t i = 0; i < of_arc.size(); ++i) {
      if (member.wave.span.holds(system.arcs()[i].span)) part.residual += of_arc[i];
    }
    part.residual = std::sqrt(part.residual);
    unseen += square(part.lost * norms.shadow);
    // Terms that cancel each other keep the rounding of their phases.
    if (member.currents == Currents::any) {
      unseen += square(rounding * part.size) * wall.length(member.wave.span);
    }
    quadrature = std::max(quadrature, member.tolerance * part.size);
    estimate.members.push_back(part);
  }
  unseen += square(quadrature * system.sensitivity());
  estimate.errors = {std::sqrt(squares.global + unseen / square(norms.global)),
                     std::sqrt(squares.shadow + unseen / square(norms.shadow))};
  return estimate;
}

}  // namespace penumbra
