#include "import/map/json.hpp"

#include "import/markup.hpp"

namespace throng::imports {

using nlohmann::json;

json parse_json(const PlanFile& file) {
  check_json_size(file, file.bytes);
  try {
    return json::parse(file.bytes);
  } catch (const json::parse_error& error) {
    file.at_byte(error.byte - 1)
        .fail(error.byte > file.bytes.size()
                  ? "the JSON is cut short"
                  : "this is not JSON: check its brackets, commas and quotes");
  } catch (const json::out_of_range&) {
    file.where().fail("it holds a number that is too large");
  }
}

Tags tags_of(const json& properties) {
  Tags tags;
  for (const auto& [key, value] : properties.items()) {
    if (value.is_object() && key == "tags") {
      tags.merge(tags_of(value));
    } else if (!value.is_null() && value != "") {
      tags[key] = value.is_string() ? value.get<std::string>() : value.dump();
    }
  }
  return tags;
}

}  // namespace throng::imports
