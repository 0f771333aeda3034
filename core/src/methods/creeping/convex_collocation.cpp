#include "methods/creeping/convex_collocation.hpp"

#include <algorithm>
#include <utility>

#include "math/parallel.hpp"
#include "methods/creeping/collocation_points.hpp"

namespace penumbra {
namespace {

/// How many rows an arc gets. Each costs an integral for every patch, and too few let an error hide
/// between them.
constexpr struct {
  double fixed = 3.5;
  double per_unknown = 1.45;
  /// Waves of several phases are told apart only by chance, so all but the main one take more.
  double per_other_unknown = 1.0;
  /// An arc with this share of what it wants keeps its rows, and so its entries.
  double enough = 0.88;
} arc_rows;

/// Up to here, one factorisation of the whole is the quickest.
constexpr int most_ungrouped = 320;

/// The part of a polynomial's zeros that lie in a part of its span.
double share_of(const Span& whole, const Span& part) {
  const auto angle = [&](double s) {
    return std::acos(1 - 2 * (s - whole.from) / (whole.to - whole.from));
  };
  return (angle(part.to) - angle(part.from)) / pi;
}

}  // namespace

ConvexCollocation::ConvexCollocation(const ConvexWall& wall, const ConvexSpace& space)
    : wall_(wall),
      equation_(wall.scene(), wall.body()),
      has_shadow_(space.has_shadow),
      unit_(wall.body().wall.current_unknown ? current_scale(wall.scene()) : 1),
      row_unit_(equation_.sides[0].tests[0].flux == 0.0 ? 1 : current_scale(wall.scene())) {
  for (const ArcWaves& arc : space.arcs) arcs_.push_back({arc.span});
  for (const WavePatch& wave : space.patches) {
    members_.push_back({wave, wave.size});
    cut(wave.span.edge, wave.span.to);
  }
}

int ConvexCollocation::unknowns() const {
  int total = 0;
  for (const Member& member : members_) total += member.wave.unknowns();
  return total;
}

double ConvexCollocation::term_size(const WavePatch& wave) const {
  // A current's basis stands for η·ds/du.
  return wave.patch.trace == Trace::current ? 2 / (wall_.length(wave.span) * unit_) : 1;
}

double ConvexCollocation::sensitivity() const {
  double sum = 0;
  for (const Arc& arc : arcs_) {
    for (const Row& row : arc.rows) sum += square(row.scale * row_unit_);
  }
  return std::sqrt(sum);
}

void ConvexCollocation::cut(int edge, double s) {
  const auto arc = std::find_if(arcs_.begin(), arcs_.end(), [&](const Arc& other) {
    return other.span.edge == edge && other.span.from < s && s < other.span.to;
  });
  if (arc == arcs_.end()) return;
  const Span span = arc->span;
  *arc = Arc{Span{edge, s, span.to}};
  arcs_.insert(arc, Arc{Span{edge, span.from, s}});
}

ConvexCollocation::Row ConvexCollocation::row_at(const Patch& arc, double u, double weight) const {
  const Scene& scene = wall_.scene();
  const Outline& outline = wall_.body().outline;
  const Edge& edge = edge_of(scene, arc);
  Row row{};
  row.place = edge_place(arc, u);
  const CurvePoint point = edge.at(row.place.s);
  row.site = {{counts_back(arc) ? edge.end() : edge.start(), edge.offset(row.place.s)},
              outline.orientation() * point.normal()};
  const double local_length = 2 * point.speed() * edge_slope(arc, u);
  row.weight = weight * local_length / 2;
  row.norm = norm_weight(scene, 0, row.place, point.position, row.site.normal);
  row.gains = wall_gains(wall_, row.place, local_length);
  const double detail = std::min(local_length, outline.corner_distance(row.place));
  // Empirical: across a part thinner than its detail, the flux cannot tell the sides apart.
  const bool thin = outline.closed() && scene.k() * detail < 4 &&
                    wall_.thickness(point.position, -1 * row.site.normal) < 0.7 * detail;
  row.rate = thin ? 4 / detail : 0;
  // The gain of a hard wall grows toward a corner as fast as the norm's weight falls.
  row.scale = std::sqrt(row.weight * (arc.trace == Trace::current ? row.norm.factor : 1)) /
              (row_unit_ * (has_shadow_ ? row.gains.grazing : row.gains.least));
  row.data = row.scale *
             equation_.data(0, row.rate, scene.illumination().at(point.position), row.site.normal);
  return row;
}

void ConvexCollocation::place_rows() {
  for (Arc& arc : arcs_) {
    double total = 0;
    double most = 0;
    Phase phase = Phase::forward;
    for (const Member& member : members_) {
      if (!member.wave.span.holds(arc.span)) continue;
      const double share = member.wave.unknowns() * share_of(member.wave.span, arc.span);
      total += share;
      most = std::max(most, share);
      if (member.wave.patch.phase == Phase::none) phase = Phase::none;
    }
    const double wanted =
        arc_rows.fixed + arc_rows.per_unknown * total + arc_rows.per_other_unknown * (total - most);
    if (static_cast<double>(arc.rows.size()) >= arc_rows.enough * wanted) continue;
    const QuadratureRule rule = jittered_gauss(static_cast<int>(std::lround(wanted)));
    const Patch patch = wall_.patch(arc.span, phase);
    arc.rows.clear();
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      arc.rows.push_back(row_at(patch, rule.nodes[j], rule.weights[j]));
    }
    arc.entries = {};
  }
}

void ConvexCollocation::assemble(const Member& member, const std::vector<bool>& marked) {
  if (std::find(marked.begin(), marked.end(), true) == marked.end()) return;
  const Patch& patch = member.wave.patch;
  const WallSide& side = equation_.sides[0];
  const std::size_t column = member.column.value_or(0);
  EdgeQuadrature quadrature(wall_.scene(), patch, {-side.layers[0].dipole, -side.layers[0].charge},
                            member.tolerance, member.currents);
  std::vector<Complex> values(patch.size());
  for (std::size_t a = 0; a < arcs_.size(); ++a) {
    Arc& arc = arcs_[a];
    for (std::size_t i = 0; marked[a] && i < arc.rows.size(); ++i) {
      const Row& row = arc.rows[i];
      const Test test = equation_.test(side, 0, row.rate);
      if (member.wave.span.holds(arc.span)) {
        quadrature.on(edge_variable(patch, row.place), test, equation_.jump(0, 0, row.rate),
                      values);
      } else {
        quadrature.beside(row.site, test, values);
      }
      for (std::size_t n = 0; n < values.size(); ++n)
        arc.entries.set(i, column + n, row.scale * values[n]);
    }
  }
}

std::vector<ConvexCollocation::Member*> ConvexCollocation::update_entries(
    const Progress& progress) {
  std::vector<Member*> awake;
  for (Member& member : members_) {
    if (!member.wave.dormant) awake.push_back(&member);
  }
  std::vector<std::optional<std::size_t>> before;
  std::size_t columns = 0;
  for (Member* member : awake) {
    before.push_back(std::exchange(member->column, columns));
    columns += member->wave.patch.size();
  }
  std::vector<bool> renewed;
  for (Arc& arc : arcs_) {
    const SplitRows old = std::exchange(arc.entries, SplitRows(arc.rows.size(), columns));
    renewed.push_back(old.rows() == 0);
    for (std::size_t i = 0; i < old.rows(); ++i) {
      for (std::size_t j = 0, column = 0; j < awake.size();
           column += awake[j++]->wave.patch.size()) {
        const std::optional<std::size_t> from = before[j];
        for (std::size_t n = 0; from && n < awake[j]->wave.patch.size(); ++n) {
          arc.entries.set(i, column + n, old(i, *from + n));
        }
      }
    }
  }
  const std::vector<bool> all(arcs_.size(), true);
  parallel_for(
      awake.size(), [&](std::size_t j) { assemble(*awake[j], before[j] ? renewed : all); },
      [&](std::size_t done) {
        report(progress, "assembling",
               static_cast<double>(done) / static_cast<double>(awake.size()));
      });
  return awake;
}

// Patches meet most strongly across a vertex, so each group reaches halfway along its two edges.
std::vector<ColumnGroup> ConvexCollocation::column_groups(bool whole) const {
  const int count = whole || unknowns() <= most_ungrouped
                        ? 1
                        : static_cast<int>(wall_.body().outline.edges().size());
  std::vector<ColumnGroup> groups(count);
  for (int vertex = 0; vertex < count; ++vertex) {
    const auto belongs = [&](const Span& span) {
      return count == 1 || (span.edge == vertex && span.from < 0.51) ||
             ((span.edge + 1) % count == vertex && span.to > 0.49);
    };
    std::vector<Span> spans;
    for (const Member& member : members_) {
      if (!member.column || !belongs(member.wave.span)) continue;
      for (std::size_t n = 0; n < member.wave.patch.size(); ++n)
        groups[vertex].columns.push_back(*member.column + n);
      if (member.wave.patch.degree > 0) spans.push_back(member.wave.span);
    }
    for (const Arc& arc : arcs_) {
      const auto covers = [&](const Span& span) { return span.holds(arc.span); };
      if (belongs(arc.span) || std::any_of(spans.begin(), spans.end(), covers))
        groups[vertex].blocks.push_back(&arc.entries);
    }
  }
  std::erase_if(groups, [](const ColumnGroup& group) { return group.columns.empty(); });
  return groups;
}

double ConvexCollocation::solve(bool whole, double goal, const Progress& progress) {
  const std::vector<Member*> awake = update_entries(progress);
  std::vector<const SplitRows*> blocks;
  std::vector<Complex> data;
  for (const Arc& arc : arcs_) {
    blocks.push_back(&arc.entries);
    for (const Row& row : arc.rows) data.push_back(row.data);
  }
  std::vector<double> damping;
  std::vector<Complex> guess;
  for (Member* member : awake) {
    // What such terms took up in a poorer space would stay, since it leaves no residual.
    if (member->currents == Currents::any) member->coefficients.clear();
    member->coefficients.resize(member->wave.patch.size());
    damping.insert(damping.end(), member->wave.patch.size(),
                   member->damping * term_size(member->wave));
    guess.insert(guess.end(), member->coefficients.begin(), member->coefficients.end());
  }

  report(progress, "solving", 0);
  const GroupedSolution solution =
      solve_grouped(blocks, damping, column_groups(whole), data, std::move(guess), goal);
  auto next = solution.x.begin();
  for (Member* member : awake) {
    for (Complex& coefficient : member->coefficients) coefficient = *next++;
  }
  next = solution.residual.begin();
  for (Arc& arc : arcs_) {
    for (Row& row : arc.rows) row.residual = *next++;
  }
  return solution.condition_number;
}

}  // namespace penumbra
