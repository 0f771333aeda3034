#include "spaces/convex_space.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "geometry/plane.hpp"
#include "spaces/panel_layout.hpp"
#include "spaces/wall_gains.hpp"

namespace penumbra {
namespace {

/// When one patch holds two waves. Sharing raises its degree; not sharing risks patches that are
/// nearly dependent.
constexpr struct {
  /// Two patches whose phases part by less than this would be nearly dependent. The running wave's
  /// then also holds the source's, in pieces along which they part by at most the second number.
  double distinct_radians = 110;
  double shared_radians = 18;
  /// In radians. Shorter pieces would be as nearly dependent with the wave that runs the other way.
  int shortest_piece = 30;
} sharing;

constexpr int highest_first_degree = 24;

/// A source's wave that the patch of a running wave holds.
struct HeldWave {
  int source;
  double size;
};

/// The constants are empirical. Too low a degree costs a pass of refinement, and never accuracy.
class SpaceBuilder {
 public:
  SpaceBuilder(const ConvexWall& wall, double aim) : wall_(wall), k_(wall.scene().k()) {
    space_.arcs = expected_waves(wall);
    double all = 0;
    double dark = 0;
    for (const ArcWaves& arc : space_.arcs) {
      // A running wave's size is that at the start of the arc.
      const double felt = arc.length / (1 + 3 * arc.depth * (arc.is_dark() ? 1 : 0));
      all += square(arc.size()) * felt;
      if (arc.is_dark()) dark += square(arc.size()) * felt;
      lit_.push_back(arc.lit);
    }
    space_.has_shadow = dark > 0;
    space_.norm = 0.4 * std::sqrt(dark > 0 ? std::max(dark, 1e-8 * all) : all);
    allowed_ = aim * space_.norm / std::sqrt(static_cast<double>(space_.arcs.size()));
  }

  ConvexSpace build() {
    for (const ArcWaves& arc : space_.arcs) {
      if (arc.plain) add_plain(arc);
    }
    for (const bool backward : {false, true}) add_running(backward);
    for (int source = 0; source < wall_.scene().source_count(); ++source) add_lit(source);
    return std::move(space_);
  }

 private:
  /// The logarithm of the factor by which a wave of this size must be resolved.
  double demand(double size, double length) const {
    return std::log(size * std::sqrt(length) / allowed_ + 1e-30);
  }

  static double wave_degree(double demand, double radians) {
    return Resolution(std::exp(-std::clamp(demand, 3.0, 30.0))).nodes_for(radians) - 1;
  }

  /// For a source's wave whose phase parts from the patch's by so many radians.
  static double held_degree(double demand, double reach, double radians) {
    return std::max(demand / std::acosh(std::max(reach, 1.5)) + radians / 5,
                    radians > 1e-3 ? wave_degree(demand, 1.1 * radians) : 0);
  }

  void add(const Span& span, Phase phase, const std::string& family, double degree, double size) {
    Patch patch = wall_.patch(span, phase);
    patch.name = family;
    patch.degree = static_cast<int>(std::clamp(std::ceil(degree), 2.0, 1.0 * highest_first_degree));
    space_.patches.push_back({span, std::move(patch), size});
  }

  void add_plain(const ArcWaves& arc) {
    const Panel panel(wall_.scene(), wall_.patch(arc.span, Phase::none));
    const double wanted = demand(arc.size(), arc.length);
    const double radians = k_ * (arc.length + (panel.is_tip() ? panel.max_speed() : 0));
    double degree = wave_degree(wanted, std::hypot(radians, 4 * panel.bend()));
    std::string family = "plain";
    for (const bool at_end : {false, true}) {
      const CornerGrading* corner = wall_.vertex(arc.span.edge, at_end);
      if (corner == nullptr) continue;
      const double gap =
          wall_.length({arc.span.edge, at_end ? arc.span.to : 0, at_end ? 1 : arc.span.from});
      const double singular = wanted + std::log(corner->strength + 1e-30);
      degree = std::max(degree, gap == 0 ? 2 + 0.7 * singular
                                         : (singular - 2) / std::acosh(1 + 2 * gap / arc.length));
      if (k_ * gap < 20 && gap < wall_.edge(arc.span).length() / 2) {
        family = "at " + vertex_name(wall_.body().outline, arc.span.edge, at_end);
      }
    }
    for (int source = 0; source < wall_.scene().source_count(); ++source) {
      degree = std::max(degree,
                        wanted / std::acosh(std::max(wall_.source_reach(source, arc.span), 1.2)));
    }
    add(arc.span, Phase::none, family, degree, arc.size());
  }

  /// Neighbouring arcs of one edge, from `first` up to `end`.
  struct Run {
    std::size_t first;
    std::size_t end;
  };

  Span span_of(const Run& run) const {
    const Span& first = space_.arcs[run.first].span;
    return {first.edge, first.from, space_.arcs[run.end - 1].span.to};
  }

  double lit_size(int source, const Run& run) const {
    double size = 0;
    for (std::size_t i = run.first; i < run.end; ++i) size = std::max(size, lit_[i][source]);
    return size;
  }

  /// Calls visit(run) for the longest runs of arcs that `fits` accepts, taken in the given
  /// direction.
  template <class Belongs, class Fits, class Visit>
  void for_each_run(bool backward, Belongs belongs, Fits fits, Visit visit) const {
    const std::size_t count = space_.arcs.size();
    const auto at = [&](std::size_t step) { return backward ? count - 1 - step : step; };
    const auto run_of = [&](std::size_t a, std::size_t b) {
      return Run{std::min(at(a), at(b)), std::max(at(a), at(b)) + 1};
    };
    const auto usable = [&](std::size_t step) {
      return !space_.arcs[at(step)].plain && belongs(at(step));
    };
    for (std::size_t first = 0, last = 0; first < count; first = ++last) {
      if (!usable(first)) continue;
      while (last + 1 < count && usable(last + 1) &&
             space_.arcs[at(last + 1)].span.edge == space_.arcs[at(first)].span.edge &&
             fits(run_of(first, last + 1)) &&
             wall_.geometric_reach(span_of(run_of(first, last + 1))) > 0) {
        ++last;
      }
      visit(run_of(first, last));
    }
  }

  void add_running(bool backward) {
    const auto entry = [&](const Run& run) { return backward ? run.end - 1 : run.first; };
    const auto wave = [&](std::size_t i) -> const RunningWave& {
      return space_.arcs[i].running[backward ? 1 : 0];
    };
    const auto reach = [&](const Run& run) {
      return 1 + 2 * wave(entry(run)).clearance / wall_.length(span_of(run));
    };
    const auto fits = [&](const Run& run) {
      // No other wave may be launched on the way.
      for (std::size_t i = run.first; i < run.end; ++i) {
        if (i != entry(run) && wave(i).clearance <= wave(backward ? i + 1 : i - 1).clearance &&
            std::isfinite(wave(i).clearance))
          return false;
      }
      return reach(run) >= least_reach;
    };
    for_each_run(
        backward, [](std::size_t) { return true; }, fits,
        [&](const Run& run) {
          const std::size_t count = space_.arcs.size();
          const bool leaves_plain =
              space_.arcs[(entry(run) + (backward ? 1 : count - 1)) % count].plain;
          add_running_patch(run, backward, wave(entry(run)), reach(run), leaves_plain);
        });
  }

  void add_running_patch(const Run& run, bool backward, const RunningWave& wave, double reach,
                         bool leaves_plain) {
    const Span span = span_of(run);
    const double length = wall_.length(span);
    double fall = 0;
    for (std::size_t i = run.first; i < run.end; ++i) {
      fall += creeping_decay(wall_, space_.arcs[i]) * space_.arcs[i].depth;
    }
    const double wanted = demand(wave.size, length / (1 + fall));
    reach = std::clamp(std::min(reach, wall_.geometric_reach(span)), 1.5, 1e6);
    // The terms of e^{−x} on [0, L] fall like e^{−n²/L}.
    double degree =
        std::max((wanted + (wall_.body().wall.current_unknown ? 1.3 : -1)) / std::acosh(reach) - 1,
                 1.25 * std::sqrt(fall * std::max(wanted, 0.0)) + (fall > 0 ? 1 : 0));
    if (fall > 1 && wanted > 8) degree += 2;
    const bool dormant = wanted < -1.5 && !leaves_plain;
    const Phase phase = backward ? Phase::backward : Phase::forward;
    std::vector<HeldWave> held;
    double pieces = 1;
    for (int source = 0; source < wall_.scene().source_count(); ++source) {
      const HeldWave lit{source, lit_size(source, run)};
      if (lit.size == 0) continue;
      // A lit patch would be at least this many times as long, and tell the phases apart that much
      // better.
      const double smoothness =
          std::min(wall_.source_reach(source, span), wall_.geometric_reach(span));
      const double longer =
          std::max(1.0, std::min((smoothness - 1) / 6, wall_.edge(span).length() / length));
      if (longer * parting(source, span, backward) >
          (dormant ? sharing.shared_radians : sharing.distinct_radians))
        continue;
      const double wanted_pieces =
          std::ceil(parting(source, span, backward) / sharing.shared_radians);
      if (wanted_pieces > 1 && k_ * length < sharing.shortest_piece * wanted_pieces) continue;
      // A curved edge's lit patch would hold what little there is of the running wave.
      if (dormant && !wall_.edge(span).is_straight()) return;
      for (std::size_t i = run.first; i < run.end; ++i) lit_[i][source] = 0;
      held.push_back(lit);
      pieces = std::max(
          {pieces, wanted_pieces, (least_reach - 1) / (wall_.source_reach(source, span) - 0.9)});
    }
    if (held.empty()) {
      add(span, phase, wave.family, degree, wave.size);
      space_.patches.back().dormant = dormant;
      return;
    }
    const int count = static_cast<int>(std::ceil(pieces));
    const auto cut = [&](int j) {
      return j == count ? span.to : exact_parameter(span.from + (span.to - span.from) * j / count);
    };
    for (int j = 0; j < count; ++j) {
      add_shared({span.edge, cut(j), cut(j + 1)}, phase, wave, degree / std::sqrt(std::sqrt(count)),
                 held);
    }
  }

  /// The radians by which a source's phase would part from another, at its fastest rate. That has
  /// the gradient `heading(point)`.
  template <class Heading>
  double parting_from(int source, const Span& span, Heading heading) const {
    double rate = 0;
    for (const double s : {span.from, span.middle(), span.to}) {
      const CurvePoint point = wall_.edge(span).at(s);
      const Vec2 own = wall_.scene().sources()[source].ray(point.position).direction;
      rate = std::max(rate, std::abs(dot(own - heading(point), point.velocity)));
    }
    return k_ * rate * (span.to - span.from);
  }

  double parting(int source, const Span& span, bool backward) const {
    return parting_from(source, span, [&](const CurvePoint& point) {
      return (backward ? -1 : 1) * unit(point.velocity);
    });
  }

  double parting(int source, int other, const Span& span) const {
    return parting_from(source, span, [&](const CurvePoint& point) {
      return wall_.scene().sources()[other].ray(point.position).direction;
    });
  }

  void add_shared(const Span& span, Phase phase, const RunningWave& wave, double degree,
                  const std::vector<HeldWave>& held) {
    double size = wave.size;
    for (const HeldWave& lit : held) {
      const double wanted = demand(lit.size, wall_.length(span));
      const double reach =
          std::min(wall_.source_reach(lit.source, span), wall_.geometric_reach(span));
      degree = std::max(
          degree, held_degree(wanted, reach, parting(lit.source, span, phase == Phase::backward)));
      size += lit.size;
    }
    add(span, phase, wave.family, degree, size);
  }

  void add_lit(int source) {
    const auto fits = [&](const Run& run) {
      return wall_.source_reach(source, span_of(run)) >= least_reach;
    };
    for_each_run(
        false, [&](std::size_t i) { return lit_[i][source] > 0; }, fits,
        [&](const Run& run) {
          const Span span = span_of(run);
          const double length = wall_.length(span);
          double size = lit_size(source, run);
          double reach = std::min(wall_.source_reach(source, span), wall_.geometric_reach(span));
          double radians = 0;
          // The patch also holds the waves of later sources whose phases hardly part from its own.
          for (int other = source + 1; other < wall_.scene().source_count() && std::isfinite(reach);
               ++other) {
            if (lit_size(other, run) == 0 ||
                parting(source, other, span) > sharing.shared_radians ||
                wall_.source_reach(other, span) < least_reach)
              continue;
            size += lit_size(other, run);
            reach = std::min(reach, wall_.source_reach(other, span));
            radians = std::max(radians, parting(source, other, span));
            for (std::size_t i = run.first; i < run.end; ++i) lit_[i][other] = 0;
          }
          const Gains gains = wall_gains(wall_, place_on(span.edge, span.middle()), length);
          const double wanted = demand(
              size * gains.facing / (space_.has_shadow ? gains.grazing : gains.least), length);
          const std::string family = wall_.scene().source_count() == 1
                                         ? "lit"
                                         : "lit by source " + std::to_string(source + 1);
          add(span, Phase::incident, family, held_degree(wanted, reach, radians), size);
          WavePatch& added = space_.patches.back();
          added.patch.source = source;
          // On a straight edge in a plane wave, physical optics is one constant.
          if (std::isinf(reach)) added.patch.degree = 0;
        });
  }

  const ConvexWall& wall_;
  double k_;
  ConvexSpace space_;
  /// The error that one patch may have.
  double allowed_ = 0;
  /// For each arc, the sizes of the sources' waves that no running wave holds.
  std::vector<std::vector<double>> lit_;
};

}  // namespace

bool is_listed_before(const WavePatch& a, const WavePatch& b) {
  return std::tie(a.patch.phase, a.patch.source, a.span.edge, a.span.from) <
         std::tie(b.patch.phase, b.patch.source, b.span.edge, b.span.from);
}

int ConvexSpace::unknowns() const {
  int total = 0;
  for (const WavePatch& wave : patches) total += wave.unknowns();
  return total;
}

ConvexSpace convex_space(const ConvexWall& wall, double aim) {
  return SpaceBuilder(wall, aim).build();
}

}  // namespace penumbra
