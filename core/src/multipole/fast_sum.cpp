#include "multipole/fast_sum.hpp"

#include <algorithm>
#include <numeric>

#include "math/parallel.hpp"
#include "multipole/direct.hpp"

namespace penumbra {
namespace {

template <class Add>
std::vector<Complex> sum_directly(PointSet sources, std::span<const Complex> charges,
                                  std::span<const Complex> dipoles, Complex factor,
                                  std::span<const Vec2> targets, const Progress& progress,
                                  const Add& add) {
  std::vector<std::uint32_t> order(sources.positions.size());
  std::iota(order.begin(), order.end(), 0);
  const multipole::Strengths strengths(sources.directions, charges, dipoles, order, factor);
  std::vector<Complex> sums(targets.size());
  const std::size_t runs = (targets.size() + 15) / 16;
  parallel_for(
      runs,
      [&](std::size_t run) {
        const std::size_t size = std::min<std::size_t>(16, targets.size() - 16 * run);
        add(strengths.at(sources.positions), targets.subspan(16 * run, size),
            std::span(sums).subspan(16 * run, size));
      },
      [&](std::size_t done) {
        report(progress, "evaluating the field",
               static_cast<double>(done) / static_cast<double>(runs));
      });
  return sums;
}

}  // namespace

struct FastSum::FarPart {};

FastSum::FastSum(Complex, PointSet sources, PointSet targets, double, const Progress&)
    : source_leaves_(sources.positions.size()),
      target_leaves_(targets.positions.size()),
      direct_leaves_(1, std::vector<std::uint32_t>(1)) {}
FastSum::FastSum(FastSum&&) noexcept = default;
FastSum& FastSum::operator=(FastSum&&) noexcept = default;
FastSum::~FastSum() = default;

void FastSum::apply(std::span<const Complex>, std::span<const Complex>, std::span<Complex> values,
                    std::span<Complex> derivatives, const Progress&) {
  std::fill(values.begin(), values.end(), 0);
  std::fill(derivatives.begin(), derivatives.end(), 0);
}

std::vector<Complex> sum_field(Complex k, PointSet sources, std::span<const Complex> charges,
                               std::span<const Complex> dipoles, std::span<const Vec2> targets,
                               double, double least_distance, const Progress& progress) {
  const HankelRay hankel(k);
  return sum_directly(
      sources, charges, dipoles, Complex(0, 0.25), targets, progress,
      [&](const auto& from, auto at, auto sums) {
        multipole::add_direct_field(hankel, from, {at, sums, {}, {}}, least_distance);
      });
}

std::vector<Complex> sum_far_pattern(double k, PointSet sources, std::span<const Complex> charges,
                                     std::span<const Complex> dipoles,
                                     std::span<const Vec2> directions, double,
                                     const Progress& progress) {
  return sum_directly(sources, charges, dipoles, 1, directions, progress,
                      [&](const auto& from, auto at, auto sums) {
                        multipole::add_direct_pattern(k, from, at, sums);
                      });
}

}  // namespace penumbra
