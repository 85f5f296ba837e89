#include "cache/channels.hpp"

#include <fmt/core.h>

#include <set>

#include "base/text.hpp"
#include "cache/built_in_channels.hpp"
#include "cache/malformed.hpp"

namespace throng::cache {
namespace {

constexpr std::size_t longest_text = 64;
/// Any count of such steps is a normal float.
constexpr double finest = 1e-9, coarsest = 1e9;

/// Such a name needs no quoting as a column or as a primvar.
bool is_name(std::string_view text) {
  const auto is_small_letter = [](char c) { return c >= 'a' && c <= 'z'; };
  return !text.empty() && text.size() <= longest_text && is_small_letter(text.front()) &&
         std::ranges::all_of(text,
                             [&](char c) { return is_small_letter(c) || is_digit(c) || c == '_'; });
}

bool is_unit(std::string_view text) {
  if (text.size() > longest_text) return false;
  while (!text.empty()) {
    const std::size_t bytes = first_character(text).bytes;
    if (bytes == 0 || is_control(text.front())) return false;
    text.remove_prefix(bytes);
  }
  return true;
}

const BuiltInChannel* built_in_for(const Channel& channel) {
  const std::size_t row = built_in_row(channel.name);
  return !channel.is_attribute && row < built_in_channels.size() ? &built_in_channels[row]
                                                                 : nullptr;
}

/// `number` counts from 1 among those of its kind.
void check_channel(const Channel& channel, std::size_t number) {
  const char* const noun = channel.is_attribute ? "attribute" : "channel";
  if (!is_name(channel.name)) {
    throw Malformed(fmt::format(
        "the name of {} {} must be a lower-case letter, and up to {} more of those, digits or "
        "underscores",
        noun, number, longest_text - 1));
  }
  const auto require = [&](bool holds, const std::string& cause) {
    if (!holds) throw Malformed(fmt::format("the {} \"{}\" {}", noun, channel.name, cause));
  };
  require(is_unit(channel.unit),
          fmt::format("needs a unit that is one line of UTF-8, of at most {} bytes", longest_text));
  require(channel.resolution >= finest && channel.resolution <= coarsest,
          fmt::format("needs a resolution from {:g} to {:g}, not {}", finest, coarsest,
                      channel.resolution));
  if (const BuiltInChannel* const own = built_in_for(channel)) {
    require(
        channel.unit == own->unit && channel.resolution == 1.0 / own->steps,
        fmt::format("needs the unit \"{}\" and the resolution {}", own->unit, 1.0 / own->steps));
  }
}

}  // namespace

std::vector<Channel> channels_of(const SceneInfo& scene) {
  std::vector<Channel> channels;
  for (const BuiltInChannel& own : built_in_channels)
    channels.push_back({{std::string(own.name), std::string(own.unit), 1.0 / own.steps}});
  for (const Attribute& attribute : scene.attributes) channels.push_back({attribute, true});
  return channels;
}

std::vector<Channel> channels_of_format_1() {
  std::vector<Channel> channels = channels_of({});
  channels.resize(built_in_row("traits") + 1);
  return channels;
}

void check_channels(std::span<const Channel> channels) {
  const auto attributes = std::ranges::count(channels, true, &Channel::is_attribute);
  if (static_cast<std::size_t>(attributes) > most_attributes) {
    throw Malformed(
        fmt::format("it has {} attributes, and the limit is {}", attributes, most_attributes));
  }
  if (channels.size() > most_channels) {
    throw Malformed(
        fmt::format("it has {} channels, and the limit is {}", channels.size(), most_channels));
  }
  std::set<std::string_view> attribute_names;
  std::set<std::string_view> other_names;
  for (const Channel& channel : channels) {
    auto& names = channel.is_attribute ? attribute_names : other_names;
    check_channel(channel, names.size() + 1);
    if (!names.insert(channel.name).second)
      throw Malformed(fmt::format("it names \"{}\" twice", channel.name));
  }
  for (const BuiltInChannel& own : built_in_channels) {
    if (own.kind == BuiltInChannel::Kind::required && !other_names.contains(own.name))
      throw Malformed(fmt::format("it lacks the channel \"{}\"", own.name));
  }
}

std::vector<Attribute> attributes_among(std::span<const Channel> channels) {
  std::vector<Attribute> attributes;
  for (const Channel& channel : channels) {
    if (channel.is_attribute) attributes.push_back(channel);
  }
  return attributes;
}

std::vector<std::string> unknown_among(std::span<const Channel> channels) {
  std::vector<std::string> names;
  for (const Channel& channel : channels) {
    if (!channel.is_attribute && built_in_for(channel) == nullptr) names.push_back(channel.name);
  }
  return names;
}

}  // namespace throng::cache
