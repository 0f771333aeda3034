#include "methods/creeping/convex_system.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace penumbra {
namespace {

/// A finer quadrature costs time in every entry. A coarser one leaves errors that no residual
/// shows.
constexpr struct {
  double loosest = 1e-4;
  double loosest_dependent = 1e-9;
  double finest = 1e-15;
  /// A penalty of this share of the aim holds terms that can cancel each other to about so many
  /// times the larger wave.
  double damping = 0.01;
  int cancelling = 30;
  /// Columns are assembled again only if their tolerance is this many times too loose.
  int slack = 5;
} convex_quadrature;

/// What is tried once a pass gains too little. Each remedy makes all later passes dearer.
constexpr struct {
  int least_gain = 3;
  /// The iteration goes on to this share of the aim.
  double residual_goal = 0.01;
  /// Up to so many columns are factorised together if ill conditioned, and otherwise half as many.
  int most_factorised = 1500;
  double ill_conditioned = 3e5;
  /// The quadrature's share of the aim falls by this factor, down to the least.
  int care_step = 8;
  double least_care = 5e-4;
} convex_stall;

/// Beyond these a patch is cut. Higher degrees save unknowns, but make each integral dearer.
constexpr struct {
  int wave = 26;
  int tip = 19;
  /// The most that a woken patch starts with, and a part of one that was cut.
  int woken = 16;
  int cut = 18;
} convex_degrees;

/// Whether two patches share so much of their spans, and part so little in phase there, that a sum
/// of them with large terms can nearly vanish. The quadrature must then be right for every term.
bool are_nearly_dependent(const Scene& scene, const WavePatch& a, const WavePatch& b) {
  if (&a == &b || b.dormant || a.span.edge != b.span.edge) return false;
  const double from = std::max(a.span.from, b.span.from);
  const double to = std::min(a.span.to, b.span.to);
  if (to - from < 0.1 * std::max(a.span.to - a.span.from, b.span.to - b.span.from)) return false;
  const auto lead = [&](double s) {
    return edge_phase(scene, a.patch, s).value - edge_phase(scene, b.patch, s).value;
  };
  return scene.k() * std::abs(lead(to) - lead(from)) < 2.5 * (a.unknowns() + b.unknowns());
}

/// In the order of the wall, with the patches of each family numbered.
Expansion named_expansion(const ConvexCollocation& system) {
  std::vector<const ConvexCollocation::Member*> order;
  for (const ConvexCollocation::Member& member : system.members()) {
    if (!member.wave.dormant) order.push_back(&member);
  }
  std::sort(order.begin(), order.end(),
            [&](const auto* a, const auto* b) { return is_listed_before(a->wave, b->wave); });
  Expansion result;
  std::map<std::string, int> counts;
  for (const ConvexCollocation::Member* member : order) {
    Patch patch = member->wave.patch;
    const std::string number = std::to_string(++counts[patch.name]);
    patch.name += std::isdigit(patch.name.back()) != 0 ? " (" + number + ")" : " " + number;
    result.space.push_back(std::move(patch));
    result.coefficients.insert(result.coefficients.end(), member->coefficients.begin(),
                               member->coefficients.end());
  }
  return result;
}

}  // namespace

ConvexSystem::ConvexSystem(const ConvexWall& wall, const ConvexSpace& space, double aim)
    : wall_(wall), aim_(aim), system_(wall, space) {
  estimate_.norm = space.norm;
}

bool ConvexSystem::set_quadratures() {
  bool changed = false;
  const double allowed = care_ * aim_ * estimate_.norm / system_.sensitivity();
  for (Member& member : system_.members()) {
    if (member.wave.dormant) continue;
    double partner = 0;
    for (const Member& other : system_.members()) {
      if (are_nearly_dependent(wall_.scene(), member.wave, other.wave))
        partner = std::max({partner, other.expected, member.expected});
    }
    member.damping = partner > 0 ? convex_quadrature.damping * aim_ * estimate_.norm / partner : 0;
    const Currents currents = partner > 0 ? Currents::any : member.currents;
    const double needed =
        std::clamp(allowed / std::max(member.wave.size, convex_quadrature.cancelling * partner),
                   convex_quadrature.finest,
                   partner > 0 ? convex_quadrature.loosest_dependent : convex_quadrature.loosest);
    if (member.column && member.tolerance < convex_quadrature.slack * needed &&
        member.currents == currents)
      continue;
    member.tolerance = needed;
    member.currents = currents;
    member.column.reset();
    changed = true;
  }
  return changed;
}

Solution ConvexSystem::solve(const Progress& progress) {
  system_.place_rows();
  set_quadratures();
  Solution solution;
  solution.method = Method::creeping;
  solution.condition_number =
      system_.solve(whole_ && unknowns() < convex_stall.most_factorised,
                    (patient_ ? convex_stall.residual_goal : 1) * aim_ * estimate_.norm, progress);
  condition_ = *solution.condition_number;
  estimate_ = estimate_error(wall_, system_);
  solution.error_estimate = estimate_.errors;
  solution.dofs = unknowns();
  solution.current = named_expansion(system_);
  return solution;
}

// The shares here are empirical. Refining too much costs unknowns, and too little another pass.
bool ConvexSystem::refine() {
  const int before = unknowns();
  std::vector<Member>& members = system_.members();
  const double worst = estimate_.errors.worst();
  const bool stalled = worst > std::exchange(previous_, worst) / convex_stall.least_gain;
  whole_ = whole_ || (stalled && (condition_ > convex_stall.ill_conditioned ||
                                  unknowns() < convex_stall.most_factorised / 2));
  patient_ = patient_ || stalled;
  if (stalled) care_ = std::max(care_ / convex_stall.care_step, convex_stall.least_care);
  double largest_residual = 0;
  for (const ConvexEstimate::OfMember& part : estimate_.members)
    largest_residual = std::max(largest_residual, part.residual);
  // Both the residual and the tail also show what leaks in from elsewhere. But the terms of a tip
  // can look spent while its singularity still leaves the largest residual.
  const auto blame = [&](std::size_t j) {
    const ConvexEstimate::OfMember& part = estimate_.members[j];
    const bool singular = members[j].wave.patch.power > 1 && part.residual > 0.3 * largest_residual;
    return singular && stalled ? part.residual : std::min(part.residual, 4 * part.tail);
  };
  double largest = 0;
  for (std::size_t j = 0; j < members.size(); ++j) largest = std::max(largest, blame(j));
  const double share = 0.7 * aim_ / std::sqrt(static_cast<double>(system_.arcs().size()));
  const double threshold =
      std::min(std::max(share, (worst > 300 * aim_ ? 0.02 : 0.003) * largest), 0.5 * largest);
  // A residual that no tail explains is that of a wave which the space lacks.
  const bool lacks_wave = stalled || largest < 0.1 * largest_residual;
  for (std::size_t j = members.size(); j-- > 0;) {
    const ConvexEstimate::OfMember& part = estimate_.members[j];
    if (!members[j].wave.dormant) {
      members[j].wave.size = std::max(part.size, 0.1 * members[j].wave.size);
      if (blame(j) > threshold) enrich(j, 2 * blame(j) / std::min(share, threshold), part.decay);
    } else if (part.lost > std::max(share, 0.05 * worst)) {
      wake(members[j], part.lost / share);
    } else if (lacks_wave && part.residual > std::max(share, 0.3 * largest_residual)) {
      wake(members[j], part.residual / share);
    }
  }
  // A solution of another size than was expected may call for nothing but a finer quadrature.
  return set_quadratures() || unknowns() != before;
}

void ConvexSystem::wake(Member& member, double excess) {
  member.wave.dormant = false;
  member.wave.patch.degree =
      std::min(4 + static_cast<int>(1.3 * std::log(excess)), convex_degrees.woken);
  member.expected = member.wave.size =
      excess * aim_ * estimate_.norm / std::sqrt(wall_.length(member.wave.span));
}

/// Toward a vertex, or else at the end of an arc near the middle, or in the middle of one.
double ConvexSystem::cut_for(const Member& member) const {
  const Span& span = member.wave.span;
  const double width = span.to - span.from;
  if (member.wave.patch.power > 1) {
    return exact_parameter(span.from == 0 ? width / 4 : 1 - width / 4);
  }
  const double middle = exact_parameter(span.middle());
  for (const ConvexCollocation::Arc& arc : system_.arcs()) {
    const Span& part = arc.span;
    if (!part.holds({span.edge, middle, middle})) continue;
    const double end = middle - part.from < part.to - middle ? part.from : part.to;
    if (std::abs(end - middle) < 0.3 * (part.to - part.from)) return end;
  }
  return middle;
}

// Raises a patch's degree, or cuts the patch, so that its error falls by the factor `excess`.
void ConvexSystem::enrich(std::size_t index, double excess, double decay) {
  std::vector<Member>& members = system_.members();
  members[index].column.reset();
  const WavePatch whole = members[index].wave;
  const bool tip = whole.patch.power > 1;
  const int highest = tip ? convex_degrees.tip : convex_degrees.wave;
  // The terms of a tip fall only like a power of the degree.
  const int degree =
      whole.patch.degree +
      std::clamp(static_cast<int>(std::ceil(std::log(excess) / (tip ? decay / 2 : decay))), 1,
                 4 + whole.patch.degree / 2);
  if (degree <= highest || whole.span.to - whole.span.from < 1e-12) {
    members[index].wave.patch.degree = std::min(degree, highest);
    return;
  }
  const double cut = cut_for(members[index]);
  system_.cut(whole.span.edge, cut);
  members[index].coefficients.clear();
  members.push_back(members[index]);
  members[index].wave.span.to = members.back().wave.span.from = cut;
  for (WavePatch* part : {&members[index].wave, &members.back().wave}) {
    part->patch = wall_.patch(part->span, whole.patch.phase);
    part->patch.name = whole.patch.name;
    part->patch.source = whole.patch.source;
    part->patch.degree = std::min(degree * 2 / 3 + 2, convex_degrees.cut);
  }
  // A tip's error falls only with a power of its length.
  const std::size_t inner = whole.span.from == 0 ? index : members.size() - 1;
  if (tip && excess > 8) {
    members[inner].wave.patch.degree = highest;
    enrich(inner, excess / 4, decay);
  }
}

}  // namespace penumbra
