#pragma once

// What the rest of the product knows of a steering model. See models/list.hpp.

#include <cstring>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/state/columns.hpp"

namespace throng::kernels {

/// A key of the model's table in a `[[crowd]]`.
struct ModelKey {
  enum class Kind { flag, number, whole, choice };

  const char* name = "";
  Kind kind = Kind::flag;
  double low = 0, high = 0;
  const char* unit = "";
  std::vector<std::string> choices = {};
};

/// The values that a scene gives those keys. A flag is 0 or 1, and a choice its index.
using ModelValues = std::map<std::string, double, std::less<>>;

/// A kind of person, for whom a model is to fill in a profile.
struct ProfileRequest {
  const ModelValues& values;
  double radius;
  std::optional<double> personal_space;
  bool pushes, panics, marches;

  [[nodiscard]] double number(std::string_view key, double usual) const {
    const auto found = values.find(key);
    return found == values.end() ? usual : found->second;
  }
  /// Leaves `setting` as it is if the scene does not give the key.
  template <class T>
  void read(std::string_view key, T& setting) const {
    setting = static_cast<T>(number(key, setting));
  }
  /// Those who push keep none.
  [[nodiscard]] float space(double usual) const {
    return pushes ? 0 : static_cast<float>(personal_space.value_or(usual));
  }
};

struct ModelInfo {
  const char* name = "";
  const char* table = name;  ///< That holds its keys in a `[[crowd]]`. Two models may share one.
  std::vector<ModelKey> keys = {};
  std::vector<ColumnInfo> columns = {};  ///< See `Agents::own`. All are real.
  /// Sets `personal_space`, `abilities` and the model's own settings.
  void (*fill)(const ProfileRequest& request, Profile& profile) = nullptr;

  bool feels_pressure = false;  ///< Unless a crowd says otherwise.
  bool uses_scratch = true;     ///< Without it, a CPU needs a quarter less memory.
  bool needs_joints = false, needs_markers = false, needs_tiles = false;
  /// Seconds in which its routes are to heed a jam, on a graph that is small enough.
  double reroute_round = 0.04;
};

/// In the order of the list.
std::span<const ModelInfo> all_models();

/// `key` is that of one of them.
const ModelInfo& model_with(int key);
inline const ModelInfo& model_named(const std::string& name) {
  return model_with(model_key(name.c_str()));
}

template <class Settings>
void set_settings(Profile& profile, const Settings& settings) {
  static_assert(sizeof settings <= sizeof profile.settings);
  profile.settings_key = Settings::key;
  std::memcpy(profile.settings, &settings, sizeof settings);
}

/// The settings of a model, or its usual ones for a profile of a model with other settings.
template <class Settings>
Settings settings_of(const Profile& profile) {
  Settings settings;
  if (profile.settings_key == Settings::key) {
    std::memcpy(static_cast<void*>(&settings), profile.settings, sizeof settings);
  }
  return settings;
}

}  // namespace throng::kernels
