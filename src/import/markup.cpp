#include "import/markup.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"

namespace throng::imports {

void check_json_size(const PlanFile& file, std::string_view text) {
  int depth = 0;
  std::size_t lists = 0;
  bool is_quoted = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (is_quoted || text[k] == '"') {
      is_quoted = is_quoted != (text[k] == '"');
      k += text[k] == '\\' ? 1 : 0;
    } else if (text[k] == ']' || text[k] == '}') {
      --depth;
    } else if (text[k] == '[' || text[k] == '{') {
      if (++depth > limits::nesting) {
        file.at_byte(k).fail(fmt::format(
            "brackets are nested more than {} deep, which is the limit", limits::nesting));
      }
      file.check_vertices(++lists / 2);
    }
  }
}

pugi::xml_node parse_xml(const PlanFile& file, const std::string& root,
                         pugi::xml_document& document) {
  const pugi::xml_parse_result result = document.load_buffer(
      file.bytes.data(), file.bytes.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    file.at_byte(static_cast<std::size_t>(result.offset))
        .fail(fmt::format("this is not XML: {}", result.description()));
  }
  const pugi::xml_node top = document.document_element();
  if (name_of(top) != root) {
    where_is(file, top).fail(
        fmt::format("its root element is {}, and should be \"{}\"", quote(top.name()), root));
  }
  return top;
}

}  // namespace throng::imports
