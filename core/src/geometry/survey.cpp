// Shamos and Hoey's sweep: a line moves across the scene and keeps the strands that it meets in
// order. Strands that touch are neighbours on it at some time, so only neighbours are compared.
#include "geometry/survey.hpp"

#include <algorithm>
#include <set>

#include "geometry/plane.hpp"
#include "geometry/stretch.hpp"

namespace penumbra {
namespace {

/// Two sweeps at right angles, so that a gap of any direction shows in one. Few drawings have sides
/// at these angles, and in both the left of the sweep's direction points away from the ground.
const std::array<Vec2, 2> sweep_directions{unit({1, 0.7390851}), unit({0.7390851, -1})};

/// A stretch that the sweep's line meets only once.
struct Strand {
  Stretch stretch;
  std::size_t outline;
  /// Its ends' distances along the outline, by chords.
  double from;
  double to;
  /// Its ends in the order in which the line meets them.
  Vec2 first;
  Vec2 last;

  bool runs_forward() const { return first == stretch.from.position; }
};

/// Where the two touch other than at the vertex at which `in` ends and `out` starts.
std::optional<Vec2> contact_beyond_vertex(const Stretch& in, const Stretch& out, double gap) {
  // Each stays in a cone about its chord.
  const double opening = std::abs(angle_between(-1 * in.chord(), out.chord()));
  const double shorter = std::min(length(in.chord()), length(out.chord()));
  const double cones = 8 * (in.slack / length(in.chord()) + out.slack / length(out.chord()));
  if (opening > std::min(pi / 2, cones + 2 * gap / shorter)) return std::nullopt;
  // Skip the tip of the wedge or cusp, as far as it is narrower than the gap.
  const bool trims_out = length(out.chord()) == shorter;
  const Stretch& trimmed = trims_out ? out : in;
  const Stretch& other = trims_out ? in : out;
  for (int halvings = 30; halvings > 0; --halvings) {
    const double step = std::ldexp(trimmed.to.s - trimmed.from.s, -halvings);
    const Stretch rest = trims_out ? out.cut(out.from.s + step)[1] : in.cut(in.to.s - step)[0];
    const Vec2 x = (trims_out ? rest.from : rest.to).position;
    if (length(other.edge->at(nearest_parameter(other, x)).position - x) > 2 * gap) {
      return find_contact(rest, other, gap);
    }
  }
  return trimmed.halves()[0].to.position;
}

class LineSweep {
 public:
  LineSweep(std::span<const Outline> outlines, const Closeness& closeness, Vec2 direction)
      : outlines_(outlines),
        closeness_(closeness),
        direction_(direction),
        totals_(outlines.size()) {}

  void add(std::size_t outline, Stretch stretch) {
    for (const double s : turning_points(stretch, direction_)) {
      // A turn this near an end goes back by no more than rounding.
      const double margin = 1e-6 * (stretch.to.s - stretch.from.s);
      if (s < stretch.from.s + margin || s > stretch.to.s - margin) continue;
      const std::array<Stretch, 2> parts = stretch.cut(s);
      add_strand(outline, parts[0]);
      stretch = parts[1];
    }
    add_strand(outline, stretch);
  }

  void skip(std::size_t outline, double distance) { totals_[outline] += distance; }

  Survey run() const {
    Survey result{contact_of_ends(), std::vector<std::optional<std::size_t>>(outlines_.size())};
    const auto below = [this](const Strand* a, const Strand* b) { return is_below(*a, *b); };
    std::multiset<const Strand*, decltype(below)> line(below);
    std::vector<decltype(line.begin())> places(strands_.size());
    std::vector<bool> met(outlines_.size());
    const auto compare_at = [&](auto upper) {
      if (result.contact || upper == line.begin() || upper == line.end()) return;
      result.contact = contact(**std::prev(upper), **upper);
    };
    for (const Event& event : events()) {
      if (result.contact) break;
      const Strand& strand = strands_[event.strand];
      if (!event.enters) {
        compare_at(line.erase(places[event.strand]));
        continue;
      }
      const auto place = places[event.strand] = line.insert(&strand);
      const auto above = std::next(place);
      compare_at(place);
      compare_at(above);
      if (!met[strand.outline] && above != line.end()) {
        const std::size_t other = (*above)->outline;
        const Outline& roof = outlines_[other];
        const bool holds = roof.closed() && (*above)->runs_forward() == (roof.orientation() < 0);
        result.parents[strand.outline] = holds ? other : result.parents[other];
      }
      met[strand.outline] = true;
    }
    return result;
  }

 private:
  struct Event {
    double at;
    bool enters;
    std::size_t strand;
  };

  double along(Vec2 x) const { return dot(direction_, x); }

  void add_strand(std::size_t outline, const Stretch& stretch) {
    Vec2 first = stretch.from.position;
    Vec2 last = stretch.to.position;
    if (first == last) return;
    if (along(last) < along(first)) std::swap(first, last);
    const double from = totals_[outline];
    totals_[outline] += length(stretch.chord());
    strands_.push_back({stretch, outline, from, totals_[outline], first, last});
  }

  std::vector<Event> events() const {
    std::vector<Event> list;
    for (std::size_t j = 0; j < strands_.size(); ++j) {
      const double enters = along(strands_[j].first);
      const double leaves = along(strands_[j].last);
      if (enters < leaves) list.insert(list.end(), {{enters, true, j}, {leaves, false, j}});
    }
    std::sort(list.begin(), list.end(), [](const Event& a, const Event& b) {
      return a.at != b.at ? a.at < b.at : !a.enters && b.enters;
    });
    return list;
  }

  /// Positive if x is above the strand on the line through x, and 0 if too close to tell.
  double height(const Strand& strand, Vec2 x) const {
    if (x == strand.first || x == strand.last) return 0;
    const bool forward = strand.runs_forward();
    for (Stretch part = strand.stretch;;) {
      const double size = length(part.chord());
      const double side = size > 0 ? cross(part.chord(), x - part.from.position) / size : 0;
      if (std::abs(side) > part.slack + closeness_.rounding) return forward ? side : -side;
      if (part.slack < closeness_.rounding) return 0;
      const std::array<Stretch, 2> halves = part.halves();
      part = halves[(along(x) > along(halves[0].to.position)) == forward ? 1 : 0];
    }
  }

  bool is_below(const Strand& a, const Strand& b) const {
    double rise = along(a.first) < along(b.first) ? height(a, b.first) : -height(b, a.first);
    // Strands that start together are told apart where the first of them ends.
    if (rise == 0) rise = along(a.last) > along(b.last) ? height(a, b.last) : -height(b, a.last);
    return rise > 0;
  }

  std::optional<Contact> contact(const Strand& one, const Strand& another) const {
    const Strand& a = &one < &another ? one : another;
    const Strand& b = &one < &another ? another : one;
    std::optional<Vec2> where;
    if (a.outline != b.outline) {
      where = find_contact(a.stretch, b.stretch, closeness_.touch);
    } else {
      const double between = b.from - a.to;
      const double round =
          outlines_[a.outline].closed() ? totals_[a.outline] - b.to + a.from : INFINITY;
      // Parts that are near each other along the outline may come closer, as they do in a cusp.
      const auto gap = [&](double distance) {
        return std::clamp(1e-7 * distance, closeness_.rounding, closeness_.touch);
      };
      const double shorter = std::min(a.to - a.from, b.to - b.from);
      if (between == 0) {
        where = contact_beyond_vertex(a.stretch, b.stretch, gap(shorter / 100));
      } else if (round == 0) {
        where = contact_beyond_vertex(b.stretch, a.stretch, gap(shorter / 100));
      } else if (std::min(between, round) > 4 * closeness_.rounding) {
        where = find_contact(a.stretch, b.stretch, gap(std::min(between, round)));
      }
    }
    if (!where) return std::nullopt;
    return Contact{a.outline, b.outline, *where};
  }

  /// Tips that face each other may touch though the line never meets both.
  std::optional<Contact> contact_of_ends() const {
    std::vector<std::pair<Vec2, const Strand*>> ends;
    for (const Strand& strand : strands_) {
      ends.insert(ends.end(), {{strand.first, &strand}, {strand.last, &strand}});
    }
    std::sort(ends.begin(), ends.end(),
              [&](const auto& a, const auto& b) { return along(a.first) < along(b.first); });
    for (std::size_t i = 0; i < ends.size(); ++i) {
      // The bound keeps a row of points along the line from costing its square.
      for (std::size_t j = i + 1; j < std::min(ends.size(), i + 32); ++j) {
        const Vec2 step = ends[j].first - ends[i].first;
        if (along(step) > closeness_.touch) break;
        if (length(step) > closeness_.touch || ends[i].second == ends[j].second) continue;
        if (auto found = contact(*ends[i].second, *ends[j].second)) return found;
      }
    }
    return std::nullopt;
  }

  std::span<const Outline> outlines_;
  Closeness closeness_;
  Vec2 direction_;
  std::vector<double> totals_;
  std::vector<Strand> strands_;
};

}  // namespace

Survey survey(std::span<const Outline> outlines, const Closeness& closeness,
              std::optional<double> ground) {
  std::array<LineSweep, 2> sweeps{LineSweep(outlines, closeness, sweep_directions[0]),
                                  LineSweep(outlines, closeness, sweep_directions[1])};
  for (std::size_t j = 0; j < outlines.size(); ++j) {
    for (const Edge& edge : outlines[j].edges()) {
      for (const Stretch& stretch : stretches_of(edge)) {
        for (LineSweep& sweep : sweeps) {
          lies_along(edge, ground) ? sweep.skip(j, edge.length()) : sweep.add(j, stretch);
        }
      }
    }
  }
  const Survey first = sweeps[0].run();
  return first.contact ? first : sweeps[1].run();
}

}  // namespace penumbra
