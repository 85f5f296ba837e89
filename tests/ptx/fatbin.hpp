#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace standin::ptx {

/// The device code that nvcc has put in an object. The toolkit has no reader for it that every
/// installation includes.
class Fatbin {
 public:
  /// `wrapper` is what the object registers at start-up.
  explicit Fatbin(const void* wrapper);

  [[nodiscard]] std::vector<int> architectures() const;
  /// That of the PTX which a driver would compile for a GPU, such as 75; 0 if there is none.
  [[nodiscard]] int architecture_for(int capability) const;
  [[nodiscard]] std::string ptx(int architecture) const;

 private:
  std::map<int, const std::byte*> entries_;
};

}  // namespace standin::ptx
