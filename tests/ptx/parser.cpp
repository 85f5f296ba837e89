#include "tests/ptx/parser.hpp"

#include <deque>
#include <filesystem>
#include <optional>
#include <unordered_map>
#include <utility>

#include "tests/ptx/decode.hpp"

namespace standin::ptx {
namespace {

/// What a pair of braces declares.
struct Braces {
  std::unordered_map<std::string_view, int> registers;  ///< A variable's has its address.
  std::map<std::string_view, std::uint64_t> families;   ///< As `%r<7>`.
  std::unordered_map<std::string_view, int> labels;
  std::vector<std::pair<int, std::string_view>> jumps;  ///< Whose labels are still to be found.
};

constexpr std::string_view end_of_call = "the end of the call";

class Parser {
 public:
  Parser(const Module::Index& index, Lexer head, Program& program)
      : index_(index), lexer_(head), program_(program) {}

  void kernel() {
    scopes_.emplace_back();
    lexer_.take();
    lexer_.expect("(");
    for (; !lexer_.take(")"); lexer_.take(",")) {
      variable(lexer_, scopes_.back(), false);
      ++program_.parameters;
    }
    body();
    add({.flow = Flow::exit});
    if (!scopes_.back().jumps.empty()) {
      throw Fault(fmt::format("the PTX has no label {}", scopes_.back().jumps[0].second));
    }
  }

 private:
  [[nodiscard]] int here() const { return static_cast<int>(program_.code.size()); }

  void add(Instruction instruction) {
    instruction.source = source_;
    instruction.next = here() + 1;
    program_.code.push_back(instruction);
  }

  void body() {
    while (lexer_.take() != "{") continue;
    block();
  }

  void block() {
    scopes_.emplace_back();
    while (!lexer_.take("}")) statement();
    close_scope();
  }

  void close_scope() {
    const Braces scope = std::move(scopes_.back());
    scopes_.pop_back();
    for (const auto& jump : scope.jumps) {
      if (const auto label = scope.labels.find(jump.second); label != scope.labels.end()) {
        program_.code[jump.first].target = label->second;
      } else {
        scopes_.back().jumps.push_back(jump);
      }
    }
  }

  void statement() {
    const std::string_view token = lexer_.peek();
    if (token == ".local" || token == ".shared" || token == ".param") {
      variable(lexer_, scopes_.back(), token != ".shared");
      return lexer_.expect(";");
    }
    lexer_.take();
    if (token == "{") return block();
    if (token == ".reg") return registers();
    if (token == ".loc") return location();
    if (token == ".pragma") return lexer_.skip_past(';');
    if (lexer_.take(":")) {
      scopes_.back().labels[token] = here();
    } else if (token == "@") {
      const bool negated = lexer_.take("!");
      const int guard = named(lexer_.take());
      instruction(lexer_.take(), {.is_guard_negated = negated, .guard = guard});
    } else {
      instruction(token, {});
    }
  }

  void registers() {
    lexer_.take();
    do {
      const std::string_view name = lexer_.take();
      if (lexer_.take("<")) {
        scopes_.back().families[name] = lexer_.number();
        lexer_.expect(">");
      } else {
        scopes_.back().registers[name] = program_.registers++;
      }
    } while (lexer_.take(","));
    lexer_.expect(";");
  }

  void variable(Lexer& lexer, Braces& scope, bool is_per_thread) {
    Variable made{"", space_named(lexer.take().substr(1)).value(), 0, is_per_thread};
    while (lexer.peek().starts_with('.')) {
      const std::string_view word = lexer.take().substr(1);
      if (word == "align") lexer.number();
      if (const auto type = Type::named(word)) made.bytes = type->bits / 8;
    }
    const std::string_view name = lexer.take();
    const std::size_t element = made.bytes;
    made.name = name;
    if (lexer.take("[")) {
      made.bytes *= lexer.peek() == "]" ? 0 : lexer.number();
      lexer.expect("]");
    }
    if (lexer.take("=")) {
      lexer.take("{");
      do {
        const auto bytes = std::bit_cast<std::array<std::byte, 8>>(lexer.number());
        made.content.insert(made.content.end(), bytes.begin(), bytes.begin() + element);
      } while (lexer.take(","));
    }
    if (is_per_thread || made.space == Space::param) {
      std::size_t& used = is_per_thread ? program_.thread_bytes : program_.parameter_bytes;
      made.start = (used + 7) / 8 * 8;
      used = made.start + made.bytes;
    } else if (made.space != Space::shared) {
      made.content.resize(made.bytes);
    }
    scope.registers[name] = constant(Variable::address_of(program_.variables.size()));
    program_.variables.push_back(std::move(made));
  }

  void location() {
    const auto position = [&] {
      return std::array{lexer_.number(), lexer_.number(), lexer_.number()};
    };
    const auto own = position();
    int inlined_at = none;
    if (lexer_.take(",")) {
      while (lexer_.take() != "inlined_at") continue;
      const auto caller = latest_sources_.find(position());
      if (caller != latest_sources_.end()) inlined_at = caller->second;
    }
    const auto file = index_.files.find(own[0]);
    const std::filesystem::path path = file == index_.files.end() ? "?" : file->second;
    latest_sources_[own] = source_ = static_cast<int>(program_.sources.size());
    program_.sources.push_back({fmt::format("{}/{}:{}", path.parent_path().filename().string(),
                                            path.filename().string(), own[1]),
                                inlined_at});
  }

  int constant(std::uint64_t value) {
    const auto [entry, is_new] = constants_.emplace(value, program_.registers);
    if (is_new) program_.constants.emplace_back(program_.registers++, value);
    return entry->second;
  }

  int named(std::string_view name) {
    const std::size_t digits = name.find_last_not_of("0123456789") + 1;
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
      if (const auto known = scope->registers.find(name); known != scope->registers.end()) {
        return known->second;
      }
      const auto family = scope->families.find(name.substr(0, digits));
      if (family != scope->families.end() && Lexer(name.substr(digits)).number() < family->second) {
        return scope->registers[name] = program_.registers++;
      }
    }
    Braces& outermost = scopes_.front();
    if (const auto* special = std::ranges::find(special_names, name);
        special != special_names.end()) {
      program_.specials.emplace_back(program_.registers, special - special_names.begin());
      return outermost.registers[name] = program_.registers++;
    }
    if (const auto found = index_.variables.find(name); found != index_.variables.end()) {
      Lexer declaration = found->second;
      variable(declaration, outermost, false);
      return outermost.registers.at(name);
    }
    if (name == "_") return program_.registers++;
    if (name == "WARP_SZ") return constant(warp_size);
    throw Fault(fmt::format("the PTX does not declare {}", name));
  }

  int value() { return lexer_.is_at_number() ? constant(lexer_.number()) : named(lexer_.take()); }

  void operand(Statement& statement) {
    std::vector<int>& operands = statement.operands;
    if (lexer_.take("[")) {
      operands.push_back(value());
      if (lexer_.take("+")) statement.made.offset = static_cast<std::int64_t>(lexer_.number());
      lexer_.expect("]");
    } else if (lexer_.take("{")) {
      statement.starts_with_vector = operands.empty();
      for (; !lexer_.take("}"); lexer_.take(",")) operands.push_back(value());
    } else {
      if (lexer_.take("!")) statement.made.is_source_negated = true;
      operands.push_back(value());
      if (lexer_.take("|")) operands.push_back(value());
    }
  }

  void instruction(std::string_view word, Instruction guarded) {
    Statement statement(word, guarded);
    if (statement.opcode == "call" && guarded.guard == none) return call();
    if (statement.opcode == "bra" || (statement.opcode == "ret" && !calls_.empty())) {
      scopes_.back().jumps.emplace_back(here(),
                                        statement.opcode == "bra" ? lexer_.take() : end_of_call);
      statement.opcode = "bra";
    }
    for (; !lexer_.take(";"); lexer_.take(",")) operand(statement);
    if (!decode(statement)) {
      guarded.source = source_;
      throw Fault(fmt::format("unknown instruction {} with {} operands\n  at {}", word,
                              statement.operands.size(), program_.place_of(guarded)));
    }
    add(statement.made);
  }

  void call() {
    std::vector<int> arguments;
    const auto list = [&] {
      if (!lexer_.take("(")) return;
      for (; !lexer_.take(")"); lexer_.take(",")) arguments.push_back(value());
    };
    list();
    lexer_.take(",");
    const std::string_view name = lexer_.take();
    lexer_.take(",");
    list();
    lexer_.expect(";");
    const auto function = index_.functions.find(name);
    if (function == index_.functions.end()) return add(runtime_call(name, arguments));
    if (std::ranges::count(calls_, name) > 0) throw Fault(fmt::format("{} is recursive", name));

    const Lexer caller = std::exchange(lexer_, function->second);
    calls_.push_back(name);
    scopes_.emplace_back();
    for (const int argument : arguments) {
      while (lexer_.take() != ".param") continue;
      while (lexer_.peek().starts_with('.') || lexer_.is_at_number()) lexer_.take();
      scopes_.back().registers[lexer_.take()] = argument;
    }
    body();
    scopes_.back().labels[end_of_call] = here();
    close_scope();
    calls_.pop_back();
    lexer_ = caller;
  }

  const Module::Index& index_;
  Lexer lexer_;
  Program& program_;
  std::deque<Braces> scopes_;
  std::vector<std::string_view> calls_;
  std::map<std::uint64_t, int> constants_;
  std::map<std::array<std::uint64_t, 3>, int> latest_sources_;  ///< By file, line and column.
  int source_ = none;
};

}  // namespace

void parse_kernel(const Module::Index& index, Lexer head, Program& program) {
  Parser(index, head, program).kernel();
}

}  // namespace standin::ptx
