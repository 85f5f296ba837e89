#pragma once

// The part of CSS that drawing programs write: rules that select by element, class and id.

#include <map>
#include <set>
#include <span>

#include "import/markup.hpp"

namespace throng::imports::svg {

/// Values by property, in lower case. Only those that show, hide or move a shape are kept.
using Style = std::map<std::string, std::string, std::less<>>;

class StyleSheet {
 public:
  explicit StyleSheet(const PlanFile& file) : file_(file) {}

  /// Adds the rules of a `style` element. What it cannot follow goes into `skipped`.
  void add(std::string_view text, std::set<std::string>& skipped);

  /// From the element's attributes, the rules and its `style`, by the cascade. Nothing is
  /// inherited, and the attribute `transform`, whose syntax differs, is left out.
  [[nodiscard]] Style style_of(const pugi::xml_node& node);

 private:
  /// Such as `rect.wall#north`.
  struct Compound {
    std::string element;
    Names classes, ids;
    bool is_child = false;  ///< Of the compound before it, and not just any descendant.
  };
  struct Declaration {
    std::string property, value;
    bool is_important = false;
  };
  struct Rule {
    std::vector<Compound> selector;
    std::array<std::size_t, 4> rank;  ///< The specificity, and then the place in the sheet.
    std::size_t block;                ///< In `blocks_`.
  };

  static std::vector<Declaration> declarations_in(std::string_view text);
  static std::optional<std::vector<Compound>> selector_in(std::string_view text);
  void add_rule(std::vector<Compound> selector);
  bool matches(std::span<const Compound> selector, const pugi::xml_node& node);

  const PlanFile& file_;
  std::vector<std::vector<Declaration>> blocks_;
  /// By "#id", ".class", "element" or "", whichever their last compound has first.
  std::multimap<std::string, Rule> rules_;
  std::size_t work_ = 0;
};

Names classes_of(const pugi::xml_node& node);

}  // namespace throng::imports::svg
