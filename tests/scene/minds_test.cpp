#include <gtest/gtest.h>

#include "support.hpp"

namespace throng::scene::test {
namespace {

const std::string crowd = "[[crowd]]\ncount = 1\ngoal = 'exit'\n";
const std::string state = "[[state]]\nname = 'a'\n";
const std::string door = "[[door]]\nname = 'd'\nline = [[14, 0], [14, 4]]\n";

TEST(Minds, APersonalityStartsFromItsPreset) {
  const Spec spec =
      parse(hall + crowd + "personality = { like = 'elderly', patience = { mean = 9, sd = 2 } }");
  const Personality traits = spec.crowds.at(0).mindset.personality.value_or(Personality{});
  EXPECT_EQ(std::tuple(traits.patience.low, traits.patience.high), std::tuple(4, 14));
  EXPECT_EQ(traits.mobility.high, 0.8);
}

TEST(Minds, MistakesNameTheirLineAndTheWayOut) {
  const std::string waiting = state + "action = 'wait'\n";
  const std::string place = "[[place]]\nname = 'p'\narea = 'POLYGON ((1 1, 5 1, 5 5, 1 1))'\n";
  for (const auto& [text, line, cause] : std::initializer_list<std::array<std::string, 3>>{
           {crowd + "personality = 'hurryed'", ":11:", "hurried"},
           {crowd + "personality = 3", ":11:", "a preset"},
           {crowd + "personality.patience = [9, 2]", ":11:", "lower end first"},
           {crowd + "personality.patients = 2", ":11:", "patience"},
           {crowd + "personality.panic = 2", ":11:", "from 0 to 1"},
           {crowd + "state = 'a'", ":11:", "[[state]]"},
           {crowd + "carriers = 0.1", ":11:", "[contagion]"},
           {door + "shut = [[5, 2]]", ":11:", "later than 5 s"},
           {door + "shut = [[5], [9, 12]]", ":11:", "only the last"},
           {door + "shut = [5, 9]", ":11:", "[[10, 40], [90]]"},
           {door + door, ":12:", "is taken"},
           {"[[door]]\nname = 'd'\nline = [[1, 1], [1, 1]]", ":10:", "places that differ"},
           {"[[hazard]]\nname = 'h'\nat = [15, 5]", ":10:", "outside the walkable area"},
           {"[[alarm]]\nname = 'h'\ntime = 5\nuntil = 5", ":11:", "more than 5"},
           {place + "capacity = 0", ":11:", "from 1 to"},
           {place + "capacity = 2\nservice = 5", ":8:", "from its head to its tail"},
           {"[[measure]]\nname = 'm'", ":8:", "line = "},
           {state + "action = 'goto'", ":10:", "go_to"},
           {state + "action = 'queue'", ":8:", "place = "},
           {state + "action = 'follow'", ":8:", "whom = "},
           {state + "action = 'flee'", ":8:", "nothing to flee from"},
           {waiting + "goal = 'exit'", ":11:", "takes no goal"},
           {waiting + "next = [{ to = 'b' }]", ":11:", "\"a\""},
           {waiting + "next = [{ to = 'a', when = 'served' }]", ":11:", "it has no place"},
           {waiting + "next = [{ to = 'a', when = 'arrived' }]", ":11:", "use after"},
           {waiting + "next = [{ to = 'a', event = 'bell' }]", ":11:", "[[alarm]]"},
           {state + "action = 'leave'\n[[crowd]]\ncount = 1\nstate = 'a'", ":8:", "has no goal"}}) {
    expect_says(error_of(hall + text), "hall.toml" + line);
    expect_says(error_of(hall + text), cause);
  }
}

TEST(Minds, AStateThatNobodyComesToIsWarnedOf) {
  expect_says(parse(hall + state + "action = 'wait'\n" + crowd).warnings.at(0),
              "no crowd starts in state \"a\"");
}

}  // namespace
}  // namespace throng::scene::test
