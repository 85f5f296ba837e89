#pragma once

// Bodies that only keep to their lines wedge in doors and lock in counterflow. So people keep some
// room between them in hand, and pass it on to whoever needs it. None of this is in the paper.

#include "kernels/models/biocrowds/bodies.hpp"
#include "kernels/space/mover_search.hpp"
#include "kernels/stages/separate.hpp"

namespace throng::kernels::biocrowds {

/// People heed each other up to this gap. Metres.
inline constexpr float heeded_gap = 0.7F;

/// Two whose ways have a cosine below this are opposed. Of two others, the one ahead leads.
inline constexpr float opposed_cosine = -0.3F;
/// People dodge the oncoming at up to this share of their speed: to the right, unless the other is
/// further to the right than this sine.
inline constexpr float dodging_share = 1.5F, right_hand_sine = 0.3F;

/// The margin that a body keeps in hand is this, and its personal space towards all but followers.
/// It follows a leader from `following_margin` further off, so a queue is free of pushes. Metres.
inline constexpr float least_margin = 0.06F, following_margin = 0.02F;
/// Whoever dodges a mover leads every walker who does not, and is given this much more room.
/// Metres.
inline constexpr float room_for_dodging = 0.4F;
/// People take this long to close up to a leader who stands, and to press up to anyone else.
inline constexpr float following_time = 0.25F, pressing_time = 0.1F;
/// The share of its lost margin that a body regains in a second: from a leader, from others, and
/// from the one with the higher id in a standoff, who yields as to a leader.
inline constexpr float yielding = 8, insisting = 5, prevailing = 3;
/// After this long without progress, people press past those who stand, and a meeting with someone
/// opposed is a standoff. Seconds.
inline constexpr float asking_time = 1.5F;

/// Someone queues while a leader is within this of the distance at which they follow, and the
/// oncoming weigh less than `oncoming_in_a_queue`. After `queueing_time` of that, and
/// `waiting_time` without progress, they wait: they take everyone for a leader, and press nobody.
inline constexpr float queueing_gap = 0.15F, oncoming_in_a_queue = 0.1F;
inline constexpr float queueing_time = 1, waiting_time = 3;
/// After this long without progress anyone waits, so a meeting that has no way out comes to rest.
inline constexpr float giving_up_time = 60;

/// Someone at rest sets off only if they can make `setting_off` along their way, or the share
/// `setting_off_share` of their own speed, and if that is the same share of the move. They stand
/// firm against a push of `standing_firm`, and against one that would leave less than
/// `slowest_move`. Metres a second.
inline constexpr float setting_off = 0.15F, setting_off_share = 0.3F;
inline constexpr float standing_firm = 0.1F, slowest_move = 0.03F;
/// Those three are multiplied by a firmness, which is 1 at rest, none from `under_way` metres a
/// second up, and `waiting_firmness` for those who wait.
inline constexpr float under_way = 0.2F, waiting_firmness = 1.5F;

/// What the company asks of a person.
template <class Lanes>
struct Courtesy {
  using Real = typename Lanes::Real;

  Real* approaches;  ///< The fastest at which their own walk may near each of the company.
  Vec2<Real> push{0.0F, 0.0F};  ///< Metres a second.
  Real dodge = 0.0F;            ///< Positive to the right.
  Real oncoming = 0.0F;         ///< The weight of the one who is most in the way, from 0 to 1.
  typename Lanes::Mask behind_a_leader = false;
};

template <class Lanes>
THRONG_HD void heed(const Step& step, const Lanes& lanes, const Company<Lanes>& company,
                    typename Lanes::Mask waits, Courtesy<Lanes>& asked) {
  using Real = typename Lanes::Real;
  using Mask = typename Lanes::Mask;
  const Agents& agents = step.agents;
  const Vec2<Real> desired = load(lanes, step.work.desired);
  const Mask walks = dot(desired, desired) > 0.0F;
  const Real clearance = lanes.load(step.work.clearance);
  const Real space = trait(step, lanes, &Profile::personal_space);
  const Real margin = space + least_margin;
  const Mask dodges = are_dodging<Lanes>(step, lanes.index());
  const Mask asks = walks && lanes.load(agents.stalled) > asking_time;
  for (int k = 0; k < company.count(); ++k) {
    const auto other = company.row(k);
    const Real gap = company.gap(k);
    const Vec2<Real> way = company.way(k);
    const Mask seen = in_sight(step, lanes.index(), clearance, other, company.distance(k),
                               company.has(k) && gap < heeded_gap);
    const Vec2<Real> theirs = gather(step.work.desired, other);
    const Mask they_walk = dot(theirs, theirs) > 0.0F;
    const Real cosine = dot(desired, theirs);
    const Mask opposed = cosine < opposed_cosine;
    const Real ahead = dot(way, desired + theirs);
    const Mask leader = !opposed && ahead > 0.0F && (they_walk || !asks);

    const Mask makes_room = walks && !dodges && are_dodging<Lanes>(step, other);
    const Mask leads = makes_room || (!dodges && (leader || waits || (they_walk && !walks)));

    const Real spare = gap - (margin + following_margin);
    const Real receding = max(dot(way, gather(agents.velocity, other)), 0.0F);
    const Real approach = select(leads, max(spare, 0.0F) * (1 / following_time) + receding,
                                 max(gap, 0.0F) * (1 / pressing_time));
    asked.approaches[k] = select(seen, approach, Real{any_approach});
    asked.behind_a_leader = asked.behind_a_leader || (seen && leader && spare < queueing_gap);

    // Personal space fades out towards followers: a step in it would make those abreast shake.
    const Real behind = select(walks && !opposed, clamp(-ahead, 0.0F, 1.0F), Real{0.0F});
    const Real kept = select(makes_room, margin + room_for_dodging, margin - space * behind);
    const Real lost = max(kept - gap, 0.0F);
    Real stiffness = select(leads, Real{yielding}, Real{insisting});
    if (const Mask standoff = asks && opposed && lost > 0.0F; any(standoff)) {
      const Mask prevails = lanes.load(agents.id) < gather(agents.id, other);
      stiffness = select(standoff, select(prevails, Real{prevailing}, Real{yielding}), stiffness);
    }
    asked.push = select(seen, asked.push - way * (lost * stiffness), asked.push);

    const Real weight = max(-cosine, 0.0F) * max(dot(way, desired), 0.0F) *
                        (1.0F - max(gap, 0.0F) * (1 / heeded_gap));
    const Real signed_weight = select(cross(desired, way) > -right_hand_sine, weight, -weight);
    asked.dodge = select(seen, asked.dodge + signed_weight, asked.dodge);
    asked.oncoming = select(seen && weight > asked.oncoming, weight, asked.oncoming);
  }
}

template <class Lanes, class Real>
THRONG_HD Real firmness_of(const Step& step, const Lanes& lanes, Real oncoming,
                           typename Lanes::Mask waits) {
  const Real at_rest = 1.0F - length(load(lanes, step.agents.velocity)) * (1 / under_way);
  const Real unopposed = 1.0F - oncoming * (1 / oncoming_in_a_queue);
  const Real firmness =
      select(waits, Real{waiting_firmness}, max(at_rest, 0.0F) * max(unopposed, 0.0F));
  // The restless never stand.
  return select(setting(step, lanes, &Settings::random) > 0.0F, Real{0.0F}, firmness);
}

/// The move of a rigid body that wants to `walk`: as far as that is courteous and worth while, with
/// the pushes added, and as far as the result is safe.
template <class Lanes, class Real, class Mask>
THRONG_HD Vec2<Real> move_of_body(const Step& step, const Lanes& lanes,
                                  const Company<Lanes>& company, const Courtesy<Lanes>& asked,
                                  Vec2<Real> walk, Real fastest, Mask waits) {
  const Vec2<Real> none{0.0F, 0.0F};
  const Mask courteous = setting(step, lanes, &Settings::gives_way) == 1;
  const Real firmness =
      select(courteous, firmness_of(step, lanes, asked.oncoming, waits), Real{0.0F});
  const Real worth_while =
      firmness * min(lanes.load(step.agents.top_speed) * setting_off_share, setting_off);
  const auto is_idle = [&](Vec2<Real> velocity) THRONG_INLINE_LAMBDA {
    return firmness > 0.0F && dot(velocity, load(lanes, step.work.desired)) <
                                  max(worth_while, length(velocity) * firmness * setting_off_share);
  };
  const auto approach = [&](int k) THRONG_INLINE_LAMBDA { return asked.approaches[k]; };
  walk = select(courteous,
                nearest_allowed(step, lanes, company, approach, fastest, walk, courteous), walk);

  const Real strength = max(length(asked.push), 1e-6F);
  const Real felt = strength - firmness * standing_firm;
  const Mask pushed = courteous && felt > firmness * slowest_move;
  const Real share =
      select(pushed, felt / strength * min(longest_push / step.dt, 1.0F), Real{0.0F});
  const Vec2<Real> move = safe_move(
      step, lanes, company, select(is_idle(walk), none, walk) + asked.push * share, fastest);
  // The second wall of a corner may have left nothing of it but a shuffle.
  const Vec2<Real> made = move * (1 / step.dt);
  const Mask gives = pushed && dot(made, asked.push) >= firmness * slowest_move * strength;
  return select(is_idle(made) && !gives, none, move);
}

/// Adapts the move to the people nearby. That of a rigid body is final, unless a mover shoves it.
struct MakeWay {
  static constexpr const char* name = "make_way";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Mask = typename Lanes::Mask;
    const Agents& agents = step.agents;
    const Mask rigid = having(step, lanes, Profile::rigid);
    const Mask courteous = setting(step, lanes, &Settings::gives_way) == 1;
    if (!any(rigid || courteous)) {
      return;
    }
    const Real top_speed = lanes.load(agents.top_speed);
    const Vec2<Real> walk = load(lanes, step.work.move) * (1 / step.dt);
    const Real fastest = max(length(walk), top_speed);
    const Company<Lanes> company(step, lanes, rigid || courteous, fastest, heeded_gap);

    const Real waited = lanes.load(agents.waited);
    const Real stalled = lanes.load(agents.stalled);
    const Vec2<Real> desired = load(lanes, step.work.desired);
    const Mask waits = (waited > queueing_time && stalled > waiting_time) ||
                       (stalled > giving_up_time && dot(desired, desired) > 0.0F);
    Real approaches[nearest_count];
    Courtesy<Lanes> asked{approaches};
    heed(step, lanes, company, waits, asked);
    const Mask queues = asked.behind_a_leader && asked.oncoming < oncoming_in_a_queue;
    store_where(rigid && courteous, lanes, agents.waited,
                select(queues, waited + step.dt, Real{0.0F}));

    const Real dodge = clamp(asked.dodge, -1.0F, 1.0F) * top_speed * dodging_share;
    const Vec2<Real> dodging = select(courteous, walk - left_of(desired) * dodge, walk);
    Vec2<Real> move = at_most(dodging, fastest) * step.dt;
    if (any(rigid)) {
      move =
          select(rigid, move_of_body(step, lanes, company, asked, dodging, fastest, waits), move);
    }
    store_where(rigid || courteous, lanes, step.work.move, move);
  }
};

}  // namespace throng::kernels::biocrowds
