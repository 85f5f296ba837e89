#include "cache/attributes.hpp"

#include <utility>

namespace throng::cache {
namespace {

void append(Frame& to, const Frame& from, std::size_t row) {
  to.people.push_back(from.people[row]);
  for (std::size_t k = 0; k < to.attributes.size(); ++k)
    to.attributes[k].push_back(from.attributes[k][row]);
}

}  // namespace

std::optional<std::size_t> index_of(const Attribute& attribute, std::span<const Attribute> among) {
  for (std::size_t k = 0; k < among.size(); ++k) {
    if (among[k].name == attribute.name && among[k].unit == attribute.unit) return k;
  }
  return std::nullopt;
}

Frame with_attributes(Frame frame, std::span<const Attribute> own,
                      std::span<const Attribute> wanted) {
  std::vector<std::vector<float>> values = std::exchange(frame.attributes, {});
  for (const Attribute& attribute : wanted) {
    const std::optional<std::size_t> k = index_of(attribute, own);
    frame.attributes.push_back(k ? std::move(values[*k]) : std::vector<float>(frame.people.size()));
  }
  return frame;
}

Frame without_people(const Frame& frame) {
  return {frame.time,
          {},
          frame.signals_on,
          frame.doors_shut,
          std::vector<std::vector<float>>(frame.attributes.size())};
}

Frame filtered(const Frame& frame, const std::function<bool(const Person&)>& keeps) {
  Frame part = without_people(frame);
  part.people.reserve(frame.people.size());
  for (std::size_t row = 0; row < frame.people.size(); ++row) {
    if (keeps(frame.people[row])) append(part, frame, row);
  }
  return part;
}

Frame merged(Frame frame, Frame more) {
  if (frame.people.empty()) {
    frame.people = std::move(more.people);
    frame.attributes = std::move(more.attributes);
    return frame;
  }
  Frame all = without_people(frame);
  all.people.reserve(frame.people.size() + more.people.size());
  std::size_t next = 0;
  for (std::size_t row = 0; row < frame.people.size(); ++row) {
    while (next < more.people.size() && more.people[next].id < frame.people[row].id)
      append(all, more, next++);
    append(all, frame, row);
  }
  while (next < more.people.size()) append(all, more, next++);
  return all;
}

}  // namespace throng::cache
