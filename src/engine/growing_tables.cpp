#include "engine/growing_tables.hpp"

#include <cstring>
#include <type_traits>
#include <utility>

#include "bake/common.hpp"
#include "engine/searchers.hpp"
#include "engine/speeds.hpp"
#include "kernels/stages/direct.hpp"

namespace throng::engine {
namespace {

using bake::at;
using kernels::Step;

template <class T>
GrowingTable table(const char* name, int Capacity::*entries, T*& (*member)(Step&)) {
  return {name, entries, sizeof(T) / sizeof(int),
          [member](Step& step, int* memory) { member(step) = reinterpret_cast<T*>(memory); }};
}

/// `first(id)` is a newcomer's entry.
template <class T, class First>
GrowingTable by_row(const char* name, T*& (*member)(Step&), First first) {
  GrowingTable made = table(name, &Capacity::rows, member);
  made.first = [first](int id, int* entry) {
    const T value = first(id);
    std::memcpy(entry, &value, sizeof value);
  };
  return made;
}

GrowingTable hashed(GrowingTable table) {
  table.is_hashed = true;
  return table;
}

#define THRONG_AT(MEMBER) (+[](Step & step) -> auto& { return step.MEMBER; })

void add_minds(const bake::Baked& scene, int threads, std::vector<GrowingTable>& tables) {
  const bake::Roster& roster = scene.people.roster;
  GrowingTable known = table("known", &Capacity::rows, THRONG_AT(minds.known));
  known.words = scene.minds.words;
  tables.insert(tables.end(),
                {by_row("personalities", THRONG_AT(minds.personalities),
                        [&](int id) { return roster.personality(id); }),
                 hashed(by_row("orders", THRONG_AT(minds.orders),
                               [&](int id) { return roster.first_order(id); })),
                 hashed(by_row("minds", THRONG_AT(minds.minds),
                               [&](int id) { return roster.first_mind(id); })),
                 hashed(known), table("thinkers", &Capacity::slots, THRONG_AT(minds.thinkers))});
  if (!scene.minds.ways.ways.empty()) {
    tables.push_back(table("planners", &Capacity::slots, THRONG_AT(minds.planners)));
    tables.push_back(table_of_searches(bake::size_of(scene.minds.ways.ways), threads));
  }
  if (!scene.minds.places.empty()) {
    tables.push_back(table("rivals", &Capacity::rows, THRONG_AT(minds.rivals)));
  }
}

void add_routes(const bake::Routes& routes, std::vector<GrowingTable>& tables) {
  if (!routes.own_spots.empty()) {
    tables.push_back(by_row("own goals", THRONG_AT(routes.own_spots),
                            [&](int id) { return at(routes.own_spots, id); }));
  }
  if (!routes.goal_rows.empty()) {
    tables.insert(tables.end(), {by_row("own hubs", THRONG_AT(routes.goal_rows),
                                        [&](int id) { return at(routes.goal_rows, id); }),
                                 table("roads", &Capacity::rows, THRONG_AT(routes.taken_roads))});
  }
}

void add_streets(const bake::Baked& scene, std::vector<GrowingTable>& tables) {
  if (scene.streets.has_walks()) {
    tables.insert(
        tables.end(),
        {by_row("groups", THRONG_AT(streets.members),
                [&](int id) { return scene.people.roster.member(id); }),
         hashed(by_row("walks", THRONG_AT(streets.walks), [](int) { return kernels::Walk{}; }))});
  }
  if (scene.streets.has_groups) {
    tables.push_back(table("traces", &Capacity::rows, THRONG_AT(streets.traces)));
  }
}

}  // namespace

std::vector<GrowingTable> growing_tables(const bake::Baked& scene, const kernels::Device& device) {
  std::vector tables{table("headways", &Capacity::rows, THRONG_AT(measures.headways))};
  if (scene.minds.period > 0) {
    add_minds(scene, device.threads_to_fill(), tables);
  }
  if (!scene.movers.movers.empty()) {
    tables.push_back(hashed(table("mover_memories", &Capacity::rows, THRONG_AT(movers.memories))));
  }
  add_routes(scene.routes, tables);
  add_streets(scene, tables);
  return tables;
}

std::vector<GrowingTable> tables_of_sources(const kernels::Float2* places, int* bidder) {
  const char* const name = "sources";
  GrowingTable queues = table(name, &Capacity::queues, THRONG_AT(sources.queues));
  queues.bind = [=, bind = std::move(queues.bind)](Step& step, int* memory) {
    bind(step, memory);
    step.sources.places = places;
    step.sources.bidder = bidder;
  };
  return {queues,
          table(name, &Capacity::queues, THRONG_AT(sources.head)),
          table(name, &Capacity::queues, THRONG_AT(sources.bid)),
          table(name, &Capacity::queues, THRONG_AT(sources.place)),
          table(name, &Capacity::queues, THRONG_AT(sources.rival)),
          table(name, &Capacity::arrivals, THRONG_AT(sources.arrivals)),
          table(name, &Capacity::arrivals, THRONG_AT(sources.rows))};
}

GrowingTable table_of_commands(const bake::Baked& scene,
                               const std::map<int, kernels::Command>& commands) {
  GrowingTable made = by_row("commands", THRONG_AT(commands), [&](int id) {
    const auto found = commands.find(id);
    return found == commands.end() ? kernels::Command{} : found->second;
  });
  made.bind = [&scene, bind = std::move(made.bind)](Step& step, int* memory) {
    bind(step, memory);
    allow_for_speed(scene, kernels::fastest_walk, step);
  };
  return made;
}

GrowingTable table_of_events(const bake::Baked& scene) {
  GrowingTable made = table("events", &Capacity::slots, THRONG_AT(measures.log.entries));
  made.spare_words = made.words * (bake::size_of(scene.switches.all) * scene.minds.period + 1);
  // A thought makes at most four. Entering, queueing twice, being admitted twice and leaving make
  // the rest.
  made.words *= scene.minds.period > 0 ? 10 : 1;
  return made;
}

#undef THRONG_AT

}  // namespace throng::engine
