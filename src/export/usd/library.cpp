#include "export/usd/library.hpp"

namespace throng::exports::usd {
namespace {

std::string name_of(Cast::Look look) {
  return fmt::format("look{}{}", look.first,
                     look.second > 0 ? fmt::format("_tint{}", look.second) : "");
}

}  // namespace

int Library::prototype_of(const Person& person) {
  const Prototype wanted{cast_.look_of(person.id), Cast::page_of(person)};
  const auto [entry, is_new] = indices_.try_emplace(wanted, static_cast<int>(prototypes_.size()));
  if (is_new) {
    prototypes_.push_back(wanted);
    looks_.insert(wanted.first);
    pages_.insert(wanted.second);
  }
  return entry->second;
}

std::string Library::look_of(std::int32_t id) {
  return "/Library/" + name_of(*looks_.insert(cast_.look_of(id)).first);
}

void Library::put_prototypes(Text& out) const {
  put_list(out << "rel prototypes = ", prototypes_, [&](const Prototype& prototype) {
    out.print("\n</Shot/Crowd/Prototypes/{}_pose{}>", name_of(prototype.first), prototype.second);
  });
  out << "\ndef Scope \"Prototypes\" {\n";
  for (const auto& [look, page] : prototypes_) {
    out.print(
        "def Mesh \"{0}_pose{1}\" (\n{2}\nprepend references = [</Library/{0}>, "
        "</Library/pose{1}>]\n) {{\n{3}}}\n",
        name_of(look), page, binds_paint, paint);
  }
  out << "}\n";
}

void Library::put(Text& out) const {
  out << "class \"Library\" {\n";
  for (const Cast::Look& look : looks_) {
    out.print("def \"{}\" {{\n", name_of(look));
    put_surface(out, cast_.mesh(look));
    out << "}\n";
  }
  for (const int page : pages_) {
    out.print("def \"pose{}\" {{\n", page);
    put_shape(out, cast_.page(page), space_);
    out << "}\n";
  }
  out << "}\n";
}

}  // namespace throng::exports::usd
