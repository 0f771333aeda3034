#include "multipole/expansion.hpp"

#include <algorithm>

#include "multipole/wave_table.hpp"

// Derivatives act on the coefficients, once for all points. With C_n = Z_n cos nθ and
// S_n = Z_n sin nθ:
//   ∂x (C, S)_n = (k/2)((C, S)_{n−1} − (C, S)_{n+1}),
//   ∂y (C, S)_n = (k/2)((−S, C)_{n−1} + (−S, C)_{n+1}),
// where at n = 0 the higher order counts twice in place of the lower.
namespace penumbra::multipole {
namespace {

using simd::ComplexPack;
using simd::Pack;
using simd::splat;
using Rows = std::span<const WaveTable::Row>;
using PointPacks = std::array<ComplexPack, WaveTable::points>;

/// sums[n] += Σ_j strengths[j]·rows[n][j].
void gather_rows(Rows rows, const PointPacks strengths, Term* sums) {
  for (const WaveTable::Row& row : rows) {
    *sums = *sums + ((row[0] * strengths[0] + row[1] * strengths[1]) +
                     (row[2] * strengths[2] + row[3] * strengths[3]));
    ++sums;
  }
}

/// Σ_n terms[n]·rows[n][j] for each j, still apart in the two lanes.
PointPacks scatter_rows(Rows rows, const Term* terms) {
  PointPacks sums{};
  for (const WaveTable::Row& row : rows) {
    const Term term = *terms++;
    for (std::size_t j = 0; j < WaveTable::points; ++j) sums[j] = sums[j] + row[j] * term;
  }
  return sums;
}

void gather(const WaveTable& table, std::span<const Complex> strengths, Term* sums) {
  if (strengths.empty()) return;
  PointPacks packs{};
  for (std::size_t j = 0; j < strengths.size(); ++j) packs[j] = splat(strengths[j]);
  gather_rows(table.real(), packs, sums);
  if (table.imaginary().empty()) return;
  for (ComplexPack& pack : packs) pack = times_i(pack);
  gather_rows(table.imaginary(), packs, sums);
}

void scatter(const WaveTable& table, std::span<const Term> terms, std::span<Complex> values) {
  if (values.empty()) return;
  const PointPacks real = scatter_rows(table.real().first(terms.size()), terms.data());
  for (std::size_t j = 0; j < values.size(); ++j) values[j] += sum(real[j]);
  if (table.imaginary().empty()) return;
  const PointPacks imaginary = scatter_rows(table.imaginary().first(terms.size()), terms.data());
  for (std::size_t j = 0; j < values.size(); ++j) values[j] += sum(times_i(imaginary[j]));
}

/// (c, s) becomes (−s, c).
Term quarter_turn(Term term) {
  return Pack{-1, 1} * Term{swap_lanes(term.re), swap_lanes(term.im)};
}

/// k/2 times what the scaling leaves on the neighbours of an order.
struct NeighbourFactors {
  NeighbourFactors(const Basis& basis, Radial radial) {
    const double ratio = radial == Radial::regular ? 1 / basis.scale : basis.scale;
    lower = splat(basis.k() * (0.5 * ratio));
    higher = splat(basis.k() * (0.5 / ratio));
  }

  ComplexPack lower;
  ComplexPack higher;
};

/// Fills the table for each few points in turn, and passes them on.
template <class Data, class Use>
void for_each_filling(WaveTable& table, Vec2 centre, const Data& data, const Use& use) {
  const auto count = static_cast<std::uint32_t>(data.positions.size());
  for (std::uint32_t first = 0; first < count; first += WaveTable::points) {
    const Data few = data.part({first, std::min<std::uint32_t>(count, first + WaveTable::points)});
    table.fill(centre, few.positions);
    use(few);
  }
}

}  // namespace

void add_to_expansion(const Basis& basis, Radial radial, Vec2 centre, const Sources& sources,
                      std::span<Term> terms) {
  const bool dipoles = !sources.x.empty();
  const std::size_t orders = terms.size() + (dipoles ? 1 : 0);
  WaveTable table(basis, radial, orders);
  std::vector<Term> moments(dipoles ? 3 * orders : orders);
  Term* const sums = moments.data();
  Term* const x = dipoles ? sums + orders : nullptr;
  Term* const y = dipoles ? x + orders : nullptr;
  for_each_filling(table, centre, sources, [&](const Sources& few) {
    gather(table, few.scalar, sums);
    gather(table, few.x, x);
    gather(table, few.y, y);
  });
  if (dipoles) {
    const NeighbourFactors factors(basis, radial);
    sums[0] = sums[0] + Pack{2, 0} * (factors.higher * (quarter_turn(y[1]) - x[1]));
    for (std::size_t n = 1; n < terms.size(); ++n) {
      sums[n] = sums[n] + factors.lower * (quarter_turn(y[n - 1]) + x[n - 1]) +
                factors.higher * (quarter_turn(y[n + 1]) - x[n + 1]);
    }
  }
  terms[0] = terms[0] + sums[0];
  for (std::size_t n = 1; n < terms.size(); ++n) terms[n] = terms[n] + splat(2) * sums[n];
}

void add_to_targets(const Basis& basis, Radial radial, Vec2 centre, std::span<const Term> terms,
                    const Targets& targets) {
  const bool gradient = !targets.x.empty();
  const std::size_t orders = terms.size() + (gradient ? 1 : 0);
  std::vector<Term> x(gradient ? orders : 0);
  std::vector<Term> y(x.size());
  if (gradient) {
    const NeighbourFactors factors(basis, radial);
    for (std::size_t n = 0; n < terms.size(); ++n) {
      const Term raised = factors.higher * (n == 0 ? Pack{2, 0} * terms[0] : terms[n]);
      x[n + 1] = Term{} - raised;
      y[n + 1] = Term{} - quarter_turn(raised);
      if (n == 0) continue;
      const Term lowered = factors.lower * terms[n];
      x[n - 1] = x[n - 1] + lowered;
      y[n - 1] = y[n - 1] - quarter_turn(lowered);
    }
  }
  WaveTable table(basis, radial, orders);
  for_each_filling(table, centre, targets, [&](const Targets& few) {
    scatter(table, terms, few.scalar);
    scatter(table, x, few.x);
    scatter(table, y, few.y);
  });
}

}  // namespace penumbra::multipole
