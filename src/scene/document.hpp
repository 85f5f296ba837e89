#pragma once

// A TOML document as plain data, which keeps toml++ in one translation unit.

#include <cstdint>
#include <string>
#include <vector>

namespace throng::scene {

struct Value {
  enum class Kind { table, list, text, integer, real, flag, date };

  Kind kind = Kind::table;
  std::string key;  ///< Empty for the items of a list.
  int line = 0, last_line = 0;

  std::vector<Value> items;  ///< Of a table or a list, in the order of the file.
  std::string text;
  std::int64_t integer = 0;
  double real = 0;  ///< Set for integers too.
  bool flag = false;
};

/// The top table of UTF-8 text. Throws `InputError`, naming `file`.
Value parse_document(const std::string& text, const std::string& file);

}  // namespace throng::scene
