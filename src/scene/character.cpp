#include "scene/character.hpp"

#include "base/files.hpp"
#include "figure/walk.hpp"

namespace throng::scene {

Names character_keys() { return {"file", "clip", "stride", "height"}; }

std::optional<CharacterFile> read_character(const TomlValue* top,
                                            const std::filesystem::path& folder,
                                            const std::optional<std::filesystem::path>& file,
                                            std::vector<std::string>& warnings) {
  auto table = top != nullptr ? top->find("character") : std::nullopt;
  if (!table && !file) {
    return std::nullopt;
  }
  if (table && file) {
    // The scene's own is not read this time, but no output may replace it.
    if (const auto name = table->find("file")) {
      ReadLog::note(folder / name->text());
    }
    table.reset();
  }
  std::filesystem::path path = file.value_or("");
  Location asked{path.string()};
  figure::WalkOptions options;
  std::optional<std::string> clip;
  if (table) {
    table->expect_keys(character_keys());
    const TomlValue name = table->require("file", R"(file = "walker.glb")");
    asked = name.where();
    path = find_file(name.text(), folder, asked, warnings);
    table->read("height", {0.2, 10, "m"}, options.height);
    if (const auto stride = table->find("stride")) {
      options.stride = stride->number({0.05, 20, "m"});
    }
    if (const auto wanted = table->find("clip")) {
      clip = wanted->text();
    }
  }
  const imports::PlanOptions none;
  const imports::PlanFile source{path, read_bytes(path, limits::people_bytes, asked), none,
                                 warnings};
  const imports::GltfFile gltf(source, true);
  const figure::Skin skin = figure::read_skin(gltf, source);
  return CharacterFile{path,
                       figure::bake_walk(skin, figure::Clip(gltf, clip), options, source.where())};
}

}  // namespace throng::scene
