#include "geometry/edge.hpp"

#include <utility>

#include "geometry/plane.hpp"

namespace penumbra {
namespace {

/// A step in s from the nearer end.
struct EndStep {
  bool from_end;
  double h;

  explicit EndStep(double s) : from_end(std::signbit(s)), h(s) {
    if (std::abs(s) <= 0.5) return;
    h = from_end ? s + 1 : s - 1;
    from_end = !from_end;
  }

  /// 3s² − 2s³, less its value at that end, is h²·(3·side − 2h).
  double side() const { return from_end ? -1 : 1; }
  double blend() const { return h * h * (3 * side() - 2 * h); }
};

}  // namespace

Edge::Edge(Vec2 start, Vec2 end, EdgeForm::Shared form, Vec2 map)
    : start_(start),
      end_(end),
      form_(std::move(form)),
      map_(map),
      drift_(form_ ? end - start - mapped(map, form_->chord()) : Vec2{}),
      length_(form_ ? penumbra::length(map) * form_->arc_length(1)
                    : penumbra::length(end - start)) {}

Vec2 Edge::start_tangent() const { return unit(at(0).velocity); }
Vec2 Edge::end_tangent() const { return unit(at(1).velocity); }

CurvePoint Edge::at(double s) const {
  const EndStep step(s);
  const Vec2 origin = step.from_end ? end_ : start_;
  if (!form_) return {origin + step.h * (end_ - start_), end_ - start_, {}};
  const CurvePoint point = form_->at(step.from_end, step.h);
  return {origin + (mapped(map_, point.position) + step.blend() * drift_),
          mapped(map_, point.velocity) + 6 * step.h * (step.side() - step.h) * drift_,
          mapped(map_, point.acceleration) + 6 * (step.side() - 2 * step.h) * drift_};
}

Vec2 Edge::offset(double s) const {
  if (!form_) return s * (end_ - start_);
  const EndStep step(s);
  const Vec2 near = mapped(map_, form_->offset(step.from_end, step.h)) + step.blend() * drift_;
  return step.from_end == std::signbit(s) ? near : near - step.side() * (end_ - start_);
}

double Edge::arc_length(double s) const {
  const double forward = std::signbit(s) ? 1 + s : s;
  if (forward == 0 || forward == 1 || !form_) return forward * length_;
  return penumbra::length(map_) * form_->arc_length(forward);
}

double Edge::parameter_at(double arc_length) const {
  if (arc_length <= 0) return 0;
  if (arc_length >= length_) return 1;
  if (!form_) return arc_length / length_;
  return std::min(1.0, std::abs(form_->parameter_at(arc_length / penumbra::length(map_))));
}

Edge Edge::moved(Vec2 start, Vec2 end, Vec2 map) const {
  return {start, end, form_, mapped(map, map_)};
}

Edge Edge::part(double from, double to) const {
  return {at(from).position, at(to).position, form_ ? form_->part(from, to) : nullptr, map_};
}

}  // namespace penumbra
