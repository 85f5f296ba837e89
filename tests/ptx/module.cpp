#include "tests/ptx/module.hpp"

#include <cxxabi.h>

#include <cstdlib>
#include <memory>

#include "tests/ptx/layout.hpp"
#include "tests/ptx/parser.hpp"

namespace standin::ptx {
namespace {

std::string demangled(const std::string& name) {
  const std::unique_ptr<char, void (*)(void*)> text(
      abi::__cxa_demangle(name.c_str(), nullptr, nullptr, nullptr), std::free);
  return text && name.starts_with("_Z") ? text.get() : name;
}

/// Returns whether there was a body.
bool skip_function(Lexer& lexer) {
  while (!lexer.take(";")) {
    if (lexer.take() == "{") {
      lexer.skip_block();
      return true;
    }
  }
  return false;
}

}  // namespace

Module::Module(std::string text) : text_(std::move(text)) {
  for (Lexer lexer(text_); !lexer.peek().empty();) {
    const Lexer start = lexer;
    const std::string_view token = lexer.take();
    if (token == ".entry" || token == ".func") {
      const Lexer head = lexer;
      if (lexer.take("(")) lexer.skip_past(')');
      const std::string_view name = lexer.take();
      auto& bodies = token == ".entry" ? index_.kernels : index_.functions;
      if (skip_function(lexer)) bodies.emplace(name, head);
    } else if (token == ".global" || token == ".const" || token == ".shared") {
      while (lexer.peek().starts_with('.') || lexer.is_at_number()) lexer.take();
      index_.variables.emplace(lexer.take(), start);
      lexer.skip_past(';');
    } else if (token == ".file") {
      const std::uint64_t number = lexer.number();
      const std::string_view quoted = lexer.take();
      index_.files[number] = quoted.substr(1, quoted.size() - 2);
    } else if (token == "{") {
      lexer.skip_block();
    }
  }
}

const Program& Module::kernel(const std::string& name) {
  if (const auto known = programs_.find(name); known != programs_.end()) return known->second;
  const auto head = index_.kernels.find(name);
  if (head == index_.kernels.end()) throw Fault("the PTX has no kernel " + name);
  Program program;
  program.name = demangled(name);
  try {
    parse_kernel(index_, head->second, program);
  } catch (const Fault& fault) {
    throw Fault(fmt::format("{}\n  in the kernel {}", fault.what(), program.name));
  }
  program.code = laid_out(program.code);
  return programs_.emplace(name, std::move(program)).first->second;
}

}  // namespace standin::ptx
