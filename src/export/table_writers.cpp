#include "export/table_writers.hpp"

#include <fmt/core.h>

#include <array>
#include <iterator>

#include "export/text.hpp"

namespace throng::exports {
namespace {

const std::vector<std::string>* subjects_of(const SceneInfo& scene, Event::Kind kind) {
  using enum Event::Kind;
  if (kind == began || kind == ended) return &scene.signals;
  if (kind == door_shut || kind == door_opened) return &scene.doors;
  if (kind == queued || kind == admitted) return &scene.places;
  return kind == state ? &scene.states : nullptr;
}

}  // namespace

std::string cell(std::string_view text) {
  std::string quoted = text.find_first_of("=+-@") == 0 ? "\"'" : "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

std::string counts_header(const SceneInfo& scene) {
  std::string text = "time,present,exited,panicked,fallen,caught";
  const auto add = [&](const std::vector<std::string>& names,
                       std::initializer_list<const char*> kinds) {
    for (const std::string& name : names) {
      for (const char* kind : kinds)
        text.append(",").append(cell(fmt::format("{}:{}", kind, name)));
    }
  };
  add(scene.states, {"state"});
  add(scene.places, {"queued", "inside"});
  add(scene.lines, {"leftward", "rightward", "flow"});
  add(scene.areas, {"area"});
  return text + "\n";
}

std::string counts_row(double time, const Counts& counts, const Tally& tally, const Tally* earlier,
                       double seconds) {
  std::string text = fmt::format("{:.10g},{},{},{},{},{}", time, counts.present, counts.exited,
                                 tally.panicked, tally.fallen, tally.caught);
  const auto out = std::back_inserter(text);
  for (const std::int64_t count : tally.states) fmt::format_to(out, ",{}", count);
  for (const Tally::Place& place : tally.places)
    fmt::format_to(out, ",{},{}", place.queued, place.inside);
  for (std::size_t k = 0; k < tally.lines.size(); ++k) {
    const Tally::Line& now = tally.lines[k];
    const Tally::Line& then = earlier != nullptr ? earlier->lines[k] : now;
    const auto net =
        static_cast<double>(now.rightward - then.rightward - (now.leftward - then.leftward));
    fmt::format_to(out, ",{},{},{:.4g}", now.leftward, now.rightward,
                   earlier != nullptr ? net / seconds : 0);
  }
  for (const std::int64_t count : tally.areas) fmt::format_to(out, ",{}", count);
  return text + "\n";
}

std::string events_rows(const SceneInfo& scene, const std::vector<Event>& events) {
  constexpr std::array names{"began",  "ended",    "door_shut", "door_opened", "panicked",
                             "calmed", "fell",     "got_up",    "caught",      "state",
                             "queued", "admitted", "exited"};
  std::string text;
  for (const Event& event : events) {
    const std::vector<std::string>* const subjects = subjects_of(scene, event.kind);
    fmt::format_to(
        std::back_inserter(text), "{:.10g},{},{},{}\n", event.time,
        names.at(static_cast<std::size_t>(event.kind)),
        event.id < 0 ? "" : std::to_string(event.id),
        subjects != nullptr ? cell(subjects->at(static_cast<std::size_t>(event.subject))) : "");
  }
  return text;
}

void write_exposures(OutputFile& file, const SceneInfo& scene,
                     const std::vector<Exposure>& exposures) {
  Text out([&](std::string_view text) { file.write(text); });
  out << "id,crowd,exposure,caught\n";
  for (const CrowdInfo& crowd : scene.crowds) {
    for (std::int64_t id = crowd.first_id; id < crowd.first_id + crowd.people; ++id) {
      const Exposure& one = exposures.at(static_cast<std::size_t>(id));
      out.print("{},{},{:.6g},{}\n", id, cell(crowd.name), one.seconds,
                one.caught ? fmt::format("{:.10g}", *one.caught) : "");
    }
  }
  out.flush();
}

std::string streets_table(const Survey& survey) {
  std::string text = "from_x,from_y,to_x,to_y,crossing,connectivity,control,depth,integration\n";
  for (const Survey::Street& street : survey.streets) {
    fmt::format_to(std::back_inserter(text),
                   "{:.2f},{:.2f},{:.2f},{:.2f},{:d},{},{:.5g},{:.5g},{:.5g}\n", street.from.x,
                   street.from.y, street.to.x, street.to.y, street.is_crossing, street.connectivity,
                   street.control, street.depth, street.integration);
  }
  return text;
}

std::string districts_table(const Survey& survey) {
  std::string text = "x,y,share\n";
  for (const Survey::District& district : survey.districts)
    fmt::format_to(std::back_inserter(text), "{},{},{:.5g}\n", district.middle.x, district.middle.y,
                   district.share);
  return text;
}

}  // namespace throng::exports
