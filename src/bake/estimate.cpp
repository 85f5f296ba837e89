#include "bake/estimate.hpp"

#include <algorithm>

namespace throng::bake {

double estimate_person_seconds(const People& people, const Reach& reach, double duration,
                               const Basics& basics) {
  constexpr double delay_in_crowds = 2.5;
  constexpr int stream_samples = 4096;
  double total = 0;
  const auto seconds_of = [&](const kernels::Arrival& who, Float2 place) {
    const double walk = delay_in_crowds * reach.length({who.leg, who.id}, place) / who.top_speed;
    return std::clamp(duration - who.due * basics.time_step, 0.0, walk);
  };
  const auto booked_seconds = [&](const Booking& booking) {
    return seconds_of(people.roster.arrival(booking.id),
                      people.place_at(booking.entrance, booking.id));
  };
  for (const Starter& starter : people.starters) {
    total += seconds_of(starter.who, starter.place);
  }
  for (const Booking& booking : people.bookings) {
    total += booked_seconds(booking);
  }
  for (const Stream& stream : people.streams) {
    const int every = (stream.end_id - stream.first_id) / stream_samples + 1;
    for (int id = stream.first_id; id < stream.end_id; id += every) {
      total += booked_seconds(people.booking(stream, id, basics.seed)) *
               std::min(every, stream.end_id - id);
    }
  }
  return total;
}

}  // namespace throng::bake
