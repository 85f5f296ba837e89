#include "tests/ptx/decode.hpp"

#include <algorithm>
#include <cfenv>
#include <map>

namespace standin::ptx {
namespace {

void do_nothing(const Instruction& /*instruction*/, Warp& /*warp*/, Mask /*lanes*/) {}

void round_otherwise(const Instruction& instruction, Warp& warp, Mask lanes) {
  std::fesetround(instruction.mode);
  instruction.inner(instruction, warp, lanes);
  std::fesetround(FE_TONEAREST);
}

Execute decode_control(Statement& statement) {
  const std::string_view opcode = statement.opcode;
  if (opcode == "bra" || opcode == "ret" || opcode == "exit") {
    statement.take("uni");
    statement.made.flow = opcode == "bra" ? Flow::branch : Flow::exit;
    return do_nothing;
  }
  if (opcode == "trap") {
    return [](const Instruction&, Warp&, Mask) { throw Fault("a thread traps"); };
  }
  // Every write is seen at once, and each launch ends before the next starts.
  if (opcode == "membar" || opcode == "fence" || opcode == "nanosleep" ||
      opcode == "griddepcontrol") {
    statement.modifiers.clear();
    return do_nothing;
  }
  return nullptr;
}

}  // namespace

std::optional<Type> Type::named(std::string_view name) {
  if (name == "pred") return Type{'p', 1};
  if (name == "f32" || name == "f64") return Type{'f', name == "f32" ? 32 : 64};
  for (const int bits : {8, 16, 32, 64}) {
    if (name.find_first_of("bus") == 0 && name.substr(1) == std::to_string(bits)) {
      return Type{name[0], bits};
    }
  }
  return std::nullopt;
}

std::optional<Space> space_named(std::string_view name) {
  static const std::map<std::string_view, Space> spaces{{"global", Space::global},
                                                        {"shared", Space::shared},
                                                        {"local", Space::local},
                                                        {"param", Space::param},
                                                        {"const", Space::constant}};
  const auto found = spaces.find(name);
  return found == spaces.end() ? std::nullopt : std::optional(found->second);
}

Statement::Statement(std::string_view word, const Instruction& guarded)
    : opcode(word.substr(0, word.find('.'))), made(guarded) {
  for (word.remove_prefix(opcode.size()); !word.empty();) {
    modifiers.push_back(word.substr(1, word.find('.', 1) - 1));
    word.remove_prefix(modifiers.back().size() + 1);
  }
}

bool Statement::take(std::string_view modifier) { return std::erase(modifiers, modifier) > 0; }

int Statement::take_one_of(std::initializer_list<std::string_view> choices) {
  for (const std::string_view& choice : choices) {
    if (take(choice)) return static_cast<int>(&choice - choices.begin());
  }
  return none;
}

std::optional<Type> Statement::take_type() {
  for (auto modifier = modifiers.begin(); modifier != modifiers.end(); ++modifier) {
    if (const auto type = Type::named(*modifier)) {
      modifiers.erase(modifier);
      return type;
    }
  }
  return std::nullopt;
}

Execute with_rounding(Statement& statement, Execute execute, bool is_needed) {
  const int mode = statement.take_one_of({"rn", "rz", "rm", "rp"});
  if (execute == nullptr || (mode == none && is_needed)) return nullptr;
  if (mode <= 0) return execute;
  statement.made.mode = std::array{FE_TOWARDZERO, FE_DOWNWARD, FE_UPWARD}.at(mode - 1);
  statement.made.inner = execute;
  return round_otherwise;
}

bool decode(Statement& statement) {
  for (const auto decoder :
       {decode_arithmetic, decode_access, decode_control, decode_conversion, decode_collective}) {
    Statement trial = statement;
    trial.made.execute = decoder(trial);
    if (trial.made.execute != nullptr && trial.modifiers.empty() &&
        trial.operands.size() <= trial.made.operands.size()) {
      statement.made = trial.made;
      std::ranges::copy(trial.operands, statement.made.operands.begin());
      return true;
    }
  }
  return false;
}

}  // namespace standin::ptx
