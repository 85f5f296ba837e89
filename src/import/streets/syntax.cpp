#include "import/streets/syntax.hpp"

#include <algorithm>
#include <map>

#include "base/workers.hpp"
#include "world/sets.hpp"

namespace throng::imports {
namespace {

using Lists = std::vector<std::vector<std::size_t>>;

Lists links_by_goal(const Streets& streets) {
  Lists lists(streets.goals.size());
  for (std::size_t k = 0; k < streets.links.size(); ++k) {
    lists[static_cast<std::size_t>(streets.links[k].from)].push_back(k);
    lists[static_cast<std::size_t>(streets.links[k].to)].push_back(k);
  }
  return lists;
}

/// At each goal, the straightest pairs of links run on into each other, if they bend by under 25
/// degrees.
void find_lines(const Lists& at_goal, Streets& streets) {
  constexpr double straight = -0.906;
  world::Sets lines(streets.links.size());
  for (std::size_t goal = 0; goal < at_goal.size(); ++goal) {
    const auto way = [&](std::size_t k) {
      const Streets::Link& link = streets.links[k];
      const world::Point offset =
          streets.goals[static_cast<std::size_t>(link.from + link.to) - goal].place -
          streets.goals[goal].place;
      return offset * (1 / distance(offset, {}));
    };
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    for (const std::size_t a : at_goal[goal]) {
      for (const std::size_t b : at_goal[goal]) {
        if (a < b && dot(way(a), way(b)) < straight) {
          pairs.emplace_back(dot(way(a), way(b)), a, b);
        }
      }
    }
    std::ranges::sort(pairs);
    std::vector<std::size_t> taken;
    for (const auto& [cosine, a, b] : pairs) {
      if (std::ranges::count(taken, a) + std::ranges::count(taken, b) == 0) {
        taken.insert(taken.end(), {a, b});
        lines.join(a, b);
      }
    }
  }
  std::map<std::size_t, int> numbers;
  for (std::size_t k = 0; k < streets.links.size(); ++k) {
    streets.links[k].line =
        numbers.try_emplace(lines.root(k), static_cast<int>(numbers.size())).first->second;
  }
  streets.lines.resize(numbers.size());
}

std::vector<int> depths_from(std::size_t start, const Lists& meets) {
  std::vector<int> depths(meets.size(), -1);
  std::vector<std::size_t> open{start};
  depths[start] = 0;
  for (std::size_t next = 0; next < open.size(); ++next) {
    for (const std::size_t other : meets[open[next]]) {
      if (depths[other] < 0) {
        depths[other] = depths[open[next]] + 1;
        open.push_back(other);
      }
    }
  }
  return depths;
}

}  // namespace

void measure_syntax(Streets& streets) {
  const Lists at_goal = links_by_goal(streets);
  find_lines(at_goal, streets);
  const std::size_t count = streets.lines.size();
  Lists meets(count);
  for (const std::vector<std::size_t>& links : at_goal) {
    for (const std::size_t a : links) {
      for (const std::size_t b : links) {
        std::vector<std::size_t>& others = meets[static_cast<std::size_t>(streets.links[a].line)];
        if (const auto other = static_cast<std::size_t>(streets.links[b].line);
            streets.links[a].line != streets.links[b].line &&
            std::ranges::count(others, other) == 0) {
          others.push_back(other);
        }
      }
    }
  }
  // In a large town, depths are those from an even sample of the lines.
  constexpr std::size_t most_sources = 1000, batches = 8;
  const std::size_t stride = (count - 1) / most_sources + 1;
  std::vector<std::vector<std::int64_t>> sums(batches, std::vector<std::int64_t>(count));
  in_parallel(batches, [&](std::size_t batch) {
    for (std::size_t source = batch * stride; source < count; source += batches * stride) {
      std::ranges::transform(sums[batch], depths_from(source, meets), sums[batch].begin(),
                             std::plus{});
    }
  });
  for (std::size_t k = 0; k < count; ++k) {
    Streets::Line& line = streets.lines[k];
    line.connectivity = static_cast<double>(meets[k].size());
    for (const std::size_t other : meets[k]) {
      line.control += 1 / static_cast<double>(meets[other].size());
    }
    const std::size_t others = (count - 1) / stride + (k % stride == 0 ? 0 : 1);
    for (const std::vector<std::int64_t>& sum : sums) {
      line.depth += static_cast<double>(sum[k]);
    }
    line.depth /= static_cast<double>(std::max<std::size_t>(others, 1));
    // The inverse of eq. 2.4. A line that meets every other would have no end of it.
    line.integration = std::max(static_cast<double>(count) - 2, 1.0) /
                       (2 * std::max(line.depth - 1, 1 / static_cast<double>(count)));
  }
}

void weigh_links(double Streets::Line::*measure, bool prefers_less, Streets& streets) {
  const auto [least, most] = std::ranges::minmax(streets.lines, {}, measure);
  for (Streets::Link& link : streets.links) {
    const double share =
        (streets.lines[static_cast<std::size_t>(link.line)].*measure - least.*measure) /
        std::max(most.*measure - least.*measure, 1e-9);
    link.weight = 1 + static_cast<int>(std::lround(9 * (prefers_less ? 1 - share : share)));
  }
}

}  // namespace throng::imports
