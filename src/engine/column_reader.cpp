#include "engine/column_reader.hpp"

#include "bake/common.hpp"

namespace throng::engine {

ColumnReader::ColumnReader(DeviceEngine& engine) : engine_(engine) {
  const ColumnCopies legs = engine.copies({engine.agents().leg});
  const auto leg = legs[engine.agents().leg];
  for (std::size_t k = 0; k < legs.rows(); ++k) {
    is_present_.push_back(leg(k) != kernels::gone);
    count_ += is_present_.back() ? 1 : 0;
  }
}

std::vector<int> ColumnReader::read(const int* column) {
  std::vector<int> words = engine_.copies({column}).take_words();
  std::size_t kept = 0;
  for (std::size_t k = 0; k < words.size(); ++k) {
    words[kept] = words[k];
    kept += is_present_[k] ? 1 : 0;
  }
  words.resize(kept);
  return words;
}

std::vector<int> ColumnReader::words(const bake::Column& column) {
  std::vector<int> words;
  overlay(column, words);
  return words;
}

void ColumnReader::overlay(const bake::Column& column, std::vector<int>& words) {
  const int* const memory = engine_.buffer().ints(column.word);
  if (!column.model || engine_.step().has_one_model()) {
    std::vector<int>().swap(words);
    words = read(memory);
    return;
  }
  const std::vector<int> own = read(memory);
  const std::vector<int> profiles = read(engine_.agents().profile);
  words.resize(count_);
  for (std::size_t k = 0; k < count_; ++k) {
    if (bake::at(engine_.scene().people.profiles, profiles[k]).model == column.model) {
      words[k] = own[k];
    }
  }
}

}  // namespace throng::engine
