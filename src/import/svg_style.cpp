#include "import/svg_style.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace throng::imports::svg {
namespace {

constexpr std::array properties{"display",   "fill",          "opacity",          "stroke",
                                "transform", "transform-box", "transform-origin", "visibility"};
constexpr std::string_view spaces = " \t\n\r";

/// Takes the text up to the first of `marks` off `rest`, and the mark with it.
std::string_view take_until(std::string_view& rest, std::string_view marks) {
  const std::string_view part = rest.substr(0, rest.find_first_of(marks));
  rest.remove_prefix(std::min(part.size() + 1, rest.size()));
  return trim(part);
}

/// Takes a block off `rest`, which starts within it, and gives what is between its braces.
std::string_view take_block(std::string_view& rest) {
  std::size_t end = 0;
  for (int depth = 1; end < rest.size(); ++end) {
    depth += rest[end] == '{' ? 1 : (rest[end] == '}' ? -1 : 0);
    if (depth == 0) break;
  }
  const std::string_view block = rest.substr(0, end);
  rest.remove_prefix(std::min(end + 1, rest.size()));
  return block;
}

std::string without_comments(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t open = std::min(text.find("/*", at), text.size());
    plain += text.substr(at, open - at);
    at = std::min(text.find("*/", open + 2), text.size()) + 2;
  }
  return plain;
}

}  // namespace

Names classes_of(const pugi::xml_node& node) {
  Names classes;
  for (std::string_view rest = node.attribute("class").value(); !rest.empty();) {
    if (const std::string_view name = take_until(rest, spaces); !name.empty()) {
      classes.emplace_back(name);
    }
  }
  return classes;
}

std::vector<StyleSheet::Declaration> StyleSheet::declarations_in(std::string_view text) {
  std::vector<Declaration> all;
  while (!text.empty()) {
    std::string_view rest = take_until(text, ";");
    std::string property = fold(take_until(rest, ":"));
    if (std::ranges::count(properties, property) > 0) {
      std::string value = fold(take_until(rest, "!"));
      all.push_back({std::move(property), std::move(value), fold(rest) == "important"});
    }
  }
  return all;
}

std::optional<std::vector<StyleSheet::Compound>> StyleSheet::selector_in(std::string_view text) {
  constexpr std::size_t longest = 1000;
  if (text.empty() || text.size() > longest || text.find_first_of("[:+~|\\") != std::string::npos) {
    return std::nullopt;
  }
  std::vector<Compound> selector(1);
  while (!text.empty()) {
    Compound& last = selector.back();
    if (const std::size_t gap = std::min(text.find_first_not_of("> \t\n\r"), text.size());
        gap > 0) {
      selector.emplace_back().is_child = text.substr(0, gap).find('>') != std::string::npos;
      text.remove_prefix(gap);
      continue;
    }
    const std::string_view word = text.substr(0, text.find_first_of(".#> \t\n\r", 1));
    if (word[0] == '.' || word[0] == '#') {
      (word[0] == '.' ? last.classes : last.ids).emplace_back(word.substr(1));
    } else if (word != "*") {
      last.element = word;
    }
    text.remove_prefix(word.size());
  }
  return selector;
}

void StyleSheet::add_rule(std::vector<Compound> selector) {
  std::array<std::size_t, 4> rank{0, 0, 0, rules_.size()};
  for (const Compound& compound : selector) {
    rank[0] += compound.ids.size();
    rank[1] += compound.classes.size();
    rank[2] += compound.element.empty() ? 0 : 1;
  }
  const Compound& last = selector.back();
  const std::string key = !last.ids.empty()
                              ? '#' + last.ids[0]
                              : (last.classes.empty() ? last.element : '.' + last.classes[0]);
  rules_.emplace(key, Rule{std::move(selector), rank, blocks_.size() - 1});
  file_.check_vertices(rules_.size());
}

void StyleSheet::add(std::string_view text, std::set<std::string>& skipped) {
  const std::string plain = without_comments(text);
  for (std::string_view rest = trim(plain); !rest.empty(); rest = trim(rest)) {
    const std::size_t end = std::min(rest.find_first_of("{;"), rest.size());
    const bool has_block = rest.substr(end).starts_with('{');
    std::string_view selectors = take_until(rest, "{;");
    const std::string_view block = has_block ? take_block(rest) : "";
    if (selectors.starts_with("@import") || selectors.starts_with("@media")) {
      skipped.insert("the style rule " + quote(selectors));
    }
    if (selectors.starts_with('@') || blocks_.emplace_back(declarations_in(block)).empty()) {
      continue;
    }
    while (!selectors.empty()) {
      const std::string_view one = take_until(selectors, ",");
      if (auto selector = selector_in(one)) {
        add_rule(*std::move(selector));
      } else if (one.find(":hover") == std::string::npos) {
        skipped.insert("the style rule " + quote(one));
      }
    }
  }
}

bool StyleSheet::matches(std::span<const Compound> selector, const pugi::xml_node& node) {
  file_.check_vertices(++work_ / 20);
  const Compound& last = selector.back();
  const Names classes = last.classes.empty() ? Names{} : classes_of(node);
  if (node.type() != pugi::node_element ||
      (!last.element.empty() && last.element != name_of(node)) ||
      std::ranges::count(last.ids, node.attribute("id").value()) < std::ssize(last.ids) ||
      std::ranges::any_of(last.classes, [&](const std::string& name) {
        return std::ranges::count(classes, name) == 0;
      })) {
    return false;
  }
  for (pugi::xml_node outer = node.parent(); selector.size() > 1 && !outer.empty();
       outer = last.is_child ? pugi::xml_node{} : outer.parent()) {
    if (matches(selector.first(selector.size() - 1), outer)) return true;
  }
  return selector.size() == 1;
}

Style StyleSheet::style_of(const pugi::xml_node& node) {
  Style style;
  for (const char* property : properties) {
    if (!node.attribute(property).empty() && std::string_view(property) != "transform") {
      style[property] = fold(node.attribute(property).value());
    }
  }
  Names keys{"", std::string(name_of(node)), std::string("#") + node.attribute("id").value()};
  for (const std::string& name : classes_of(node)) {
    keys.push_back('.' + name);
  }
  std::map<std::array<std::size_t, 4>, const std::vector<Declaration>*> cascade;
  for (const std::string& key : keys) {
    for (auto [rule, end] = rules_.equal_range(key); rule != end; ++rule) {
      if (matches(rule->second.selector, node)) {
        cascade[rule->second.rank] = &blocks_[rule->second.block];
      }
    }
  }
  const std::vector<Declaration> own =
      declarations_in(without_comments(node.attribute("style").value()));
  cascade[{SIZE_MAX}] = &own;
  for (const bool is_important : {false, true}) {
    for (const auto& entry : cascade) {
      work_ += entry.second->size() / 8;
      for (const Declaration& declaration : *entry.second) {
        if (declaration.is_important == is_important)
          style[declaration.property] = declaration.value;
      }
    }
  }
  return style;
}

}  // namespace throng::imports::svg
