#pragma once

#include <map>
#include <string>

#include "tests/ptx/lexer.hpp"
#include "tests/ptx/program.hpp"

namespace standin::ptx {

/// The PTX of one source file. A kernel is decoded when it is first asked for.
class Module {
 public:
  explicit Module(std::string text);
  Module(const Module&) = delete;
  Module& operator=(const Module&) = delete;

  /// `name` is the linker's. Throws `Fault` if it has an instruction that is not known.
  const Program& kernel(const std::string& name);

  /// Where each thing at the top level is declared.
  struct Index {
    std::map<std::string_view, Lexer> kernels, functions, variables;
    std::map<std::uint64_t, std::string_view> files;
  };

 private:
  std::string text_;
  Index index_;
  std::map<std::string, Program> programs_;
};

}  // namespace standin::ptx
