#pragma once

// The complementarity problem of Narain et al. 2009 (eqs. 14 to 18), and the velocities that its
// solution gives (eq. 10). docs/aggregate.md explains the method, and gives the reason for every
// departure from the paper.

#include "kernels/features/pressure/strips.hpp"
#include "kernels/space/mover_search.hpp"

namespace throng::kernels::pressure {

/// A face with less mass than this, at itself or at either node, is shut.
inline constexpr float least_mass = 1e-3F;
/// An excess is to be shed in `shedding_time` seconds or in a step, if that is longer, and at no
/// more than `fastest_shedding` times the cell's mass a second. Interpolation blurs the flow out of
/// a single cell, so it is asked for `overstatement` times as much.
inline constexpr float shedding_time = 0.04F, fastest_shedding = 4, overstatement = 1.5F;
/// Opposed streams cancel, so renormalising multiplies a velocity by this at most.
inline constexpr float greatest_gain = 5;
/// Each square metre a second of pressure makes this much more room in an open cell. A sealed,
/// over-full room then has a solution, and a jam of a million is half a per cent denser in its
/// middle.
inline constexpr float compressibility = 2e-4F;

/// How many times as much an excess counts as room does.
THRONG_HD float urgency_of(const Settings& settings, float dt) {
  return overstatement * settings.look_ahead / max(dt, shedding_time);
}

/// The share of the weight of the node at `point` that movers will cover after `seconds` (4.3).
template <class Real>
THRONG_HD Real covered_share(const Step& step, Vec2<Real> point, float seconds) {
  constexpr float pitch = cell_size * 2 / 3;
  Real covered = 0.0F;
  for_each_mover(
      step, point, [&](const Mover& mover, const Pose& pose, auto near) THRONG_INLINE_LAMBDA {
        const Vec2<Real> centre = point - broadcast<Real>(pose.velocity * seconds);
        for (int sample = 0; sample < 9; ++sample) {
          const int column = sample % 3 - 1;
          const int row = sample / 3 - 1;
          const float weight = to_real((column == 0 ? 5 : 2) * (row == 0 ? 5 : 2)) / 81;
          const Vec2<Real> at = centre + Vec2<Real>{to_real(column) * pitch, to_real(row) * pitch};
          const Real depth = -surface_of(step.movers.edges, mover, pose, at).distance;
          covered = select(near, covered + weight * clamp(0.5F + depth * (1 / pitch), 0.0F, 1.0F),
                           covered);
        }
      });
  return covered;
}

/// Joins the halves of the faces, and makes the matrix (eq. 17) and the room in each cell.
struct Assemble {
  static constexpr const char* name = "assemble";
  static constexpr int strips_per_task = light_task / 4;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    const Space& space = step.pressure;

    const int stride = space.stride();
    const Real zero = 0.0F;
    const auto joined = [&](const Faces& halves) THRONG_INLINE_LAMBDA {
      const Around<Real> own = load(nodes, halves);
      return Around<Real>{own.west + nodes.load(halves.east - 1),
                          own.east + nodes.load(halves.west + 1),
                          own.south + nodes.load(halves.north - stride),
                          own.north + nodes.load(halves.south + stride)};
    };
    const Around<Real> mass = joined(space.mass);
    const Around<Real> momentum = joined(space.momentum);
    const Real carried = nodes.load(space.carried);
    const Around<Real> beyond = neighbours(nodes, space.carried, stride);
    const Around<Real> open = faces_of(nodes, space.openings.east, space.openings.north, stride);
    const float scale = space.settings.look_ahead / square(cell_size);
    const auto link = [&](Real at_face, Real at_node, Real width) THRONG_INLINE_LAMBDA {
      return select(carried > least_mass && at_node > least_mass && at_face > least_mass,
                    at_face * width * scale, zero);
    };
    const Around<Real> links{
        link(mass.west, beyond.west, open.west), link(mass.east, beyond.east, open.east),
        link(mass.south, beyond.south, open.south), link(mass.north, beyond.north, open.north)};
    store(nodes, space.matrix.links, links);
    store(nodes, space.velocity,
          {select(links.east > 0.0F, momentum.east / max(mass.east, least_mass), zero),
           select(links.north > 0.0F, momentum.north / max(mass.north, least_mass), zero)});
    const Around<Real> own_mass = load(nodes, space.mass);
    const Around<Real> own_momentum = load(nodes, space.momentum);
    store(nodes, space.mean,
          {(own_momentum.west + own_momentum.east) / max(own_mass.west + own_mass.east, least_mass),
           (own_momentum.south + own_momentum.north) /
               max(own_mass.south + own_mass.north, least_mass)});

    const auto place = place_of(nodes, stride);
    const Vec2<Real> point = broadcast<Real>(step.grid.shape.corner) +
                             Vec2<Real>{to_real(place.column), to_real(place.row)} * cell_size;
    const Real covered = covered_share(step, point, space.settings.look_ahead);
    const Real free_area = nodes.load(space.openings.free_area);
    const Real limit = max(free_area - covered, 0.0F);
    const auto linked = links.sum() > 0.0F;
    const Real most_excess =
        select(linked, carried * (fastest_shedding * space.settings.look_ahead), zero);
    const Real unused = limit - nodes.load(space.load);
    const float urgency = urgency_of(space.settings, step.dt);
    const Real spare = select(unused < 0.0F, unused * urgency, unused);
    const Real room = select(spare < -most_excess, -most_excess, spare);
    nodes.store(space.limit, limit);
    nodes.store(space.room, room);
    nodes.store(space.matrix.ground, select(linked, free_area * compressibility, zero));
    store_where(!linked, nodes, space.pressure[inner], zero);
    store_where(!linked, nodes, space.pressure[outer], zero);
    // The solvers count on zeros in the strips next to those that they work on.
    const Level& finest = space.level[0];
    nodes.store(finest.rhs, zero);
    nodes.store(finest.error[0], zero);
    nodes.store(finest.error[1], zero);
  }
};

/// The room that would be left with no pressure (eq. 16). Lists the strips that are jammed.
struct Forecast {
  static constexpr const char* name = "forecast";
  static constexpr int strips_per_task = light_task;
  Pass pass;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    const Space& space = step.pressure;
    const Around<Real> links = load(nodes, space.matrix.links);
    const Around<Real> velocity =
        faces_of(nodes, space.velocity.x, space.velocity.y, space.stride());
    const Real outflow = (links.east * velocity.east - links.west * velocity.west) +
                         (links.north * velocity.north - links.south * velocity.south);
    // The inner solve leaves an excess alone, or `Renormalise` would magnify its correction.
    const Real room = pass == inner ? max(nodes.load(space.room), 0.0F) : nodes.load(space.room);
    const Real slack = room + outflow * cell_size;
    nodes.store(space.slack, slack);
    if (any(slack < 0.0F || nodes.load(space.pressure[pass]) > 0.0F)) {
      enlist_jammed(step, first_lane(nodes.index()) / strip_nodes);
    }
  }
};

/// The values at two opposite faces, where one that is shut takes the other's, so that people slip
/// along walls. With both shut, both are `otherwise`.
template <class Real>
THRONG_HD void fill_shut(Real link_a, Real& a, Real link_b, Real& b, Real otherwise) {
  a = select(link_a > 0.0F, a, select(link_b > 0.0F, b, otherwise));
  b = select(link_b > 0.0F, b, a);
}

template <class Real>
THRONG_HD Around<Real> with_slip(Around<Real> faces, const Around<Real>& links,
                                 Vec2<Real> otherwise) {
  fill_shut(links.west, faces.west, links.east, faces.east, otherwise.x);
  fill_shut(links.south, faces.south, links.north, faces.north, otherwise.y);
  return faces;
}

/// The paper's psolve, once the pressure is known: the velocity less the gradient.
struct Project {
  static constexpr const char* name = "project";
  static constexpr int strips_per_task = light_task;
  Pass pass;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    const Space& space = step.pressure;
    constexpr float per_metre = 1 / cell_size;
    const Real own = nodes.load(space.pressure[pass]);
    const Around<Real> next = neighbours(nodes, space.pressure[pass], space.stride());
    const Around<Real> push{(next.west - own) * per_metre, (own - next.east) * per_metre,
                            (next.south - own) * per_metre, (own - next.north) * per_metre};
    const Around<Real> before = faces_of(nodes, space.velocity.x, space.velocity.y, space.stride());
    const Around<Real> flow{before.west + push.west, before.east + push.east,
                            before.south + push.south, before.north + push.north};
    const Around<Real> links = load(nodes, space.matrix.links);
    store(nodes, space.flow(), with_slip(flow, links, load(nodes, space.mean)));
    Around<Real> total = with_slip(push, links, Vec2<Real>{0.0F, 0.0F});
    if (pass == outer && step.anyone(Profile::flows)) {
      const Around<Real> first = load(nodes, space.push());
      total = {total.west + first.west, total.east + first.east, total.south + first.south,
               total.north + first.north};
    }
    store(nodes, space.push(), total);
  }
};

/// The paper's renorm, for the part `through` a face of a flow that also runs `along` it. `speed`
/// is what the people there prefer.
template <class Real>
THRONG_HD Real at_full_speed(Real through, Real along, Real speed) {
  const Real size = length(Vec2<Real>{through, along});
  return through * min(speed / max(size, 1e-6F), greatest_gain);
}

struct Renormalise {
  static constexpr const char* name = "renormalise";
  static constexpr int strips_per_task = light_task;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    const Space& space = step.pressure;
    const Lanes east = nodes.shifted(1);
    const Lanes north = nodes.shifted(space.stride());
    const Around<Real> flow = load(nodes, space.flow());
    const Faces& faces = space.flow();
    const Real speed = nodes.load(space.speed);
    const Real x = at_full_speed(
        flow.east,
        (flow.south + flow.north + east.load(faces.south) + east.load(faces.north)) * 0.25F,
        (speed + east.load(space.speed)) * 0.5F);
    const Real y = at_full_speed(
        flow.north,
        (flow.west + flow.east + north.load(faces.west) + north.load(faces.east)) * 0.25F,
        (speed + north.load(space.speed)) * 0.5F);
    store(nodes, space.velocity,
          {select(nodes.load(space.matrix.links.east) > 0.0F, x, Real{0.0F}),
           select(nodes.load(space.matrix.links.north) > 0.0F, y, Real{0.0F})});
  }
};

}  // namespace throng::kernels::pressure
