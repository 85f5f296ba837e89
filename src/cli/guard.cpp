#include "cli/guard.hpp"

namespace throng::cli {
namespace {

namespace fs = std::filesystem;
using Inputs = std::vector<OutputGuard::Input>;

// Inputs are listed so that a refusal comes at once, and says which it is. The guard learns of the
// rest as they are read.

void add(Inputs& inputs, const std::optional<fs::path>& file, const std::string& what) {
  if (file) inputs.push_back({*file, "it is " + what});
}

Inputs only(const std::optional<fs::path>& file, const std::string& what) {
  Inputs inputs;
  add(inputs, file, what);
  return inputs;
}

Inputs with(Inputs inputs, const CacheOptions& options) {
  add(inputs, options.edits, "the file of edits");
  add(inputs, options.character, "the character");
  add(inputs, options.world, "the world");
  return inputs;
}

OutputGuard guard_of(const RunRequest& request) {
  Inputs inputs = only(request.scene, "the scene");
  add(inputs, request.overrides.character, "the character");
  // A run may save over the checkpoint that it goes on from.
  if (request.resume && !(request.checkpoint && is_same_file(*request.checkpoint, *request.resume)))
    add(inputs, request.resume, "the checkpoint");
  return {inputs, request.outputs()};
}

OutputGuard guard_of(const ExportRequest& request) {
  return {with(only(request.cache, "the cache"), request.reading), request.output.files};
}

OutputGuard guard_of(const RenderRequest& request) {
  return {with(only(request.subject.file, "what is to be rendered"), request.subject.cache),
          {request.output}};
}

OutputGuard guard_of(const InitRequest& request) {
  return {only(request.plan, "the plan"), {request.output()}};
}

OutputGuard guard_of(const CheckRequest& request) {
  return {only(request.scene, "the scene"), request.outputs()};
}

OutputGuard guard_of(const BenchRequest& request) {
  return {only(request.scene, "the scene"), request.outputs()};
}

/// The other commands name no output.
template <class CommandRequest>
OutputGuard guard_of(const CommandRequest& /*request*/) {
  return {Inputs{}, {}};
}

}  // namespace

OutputGuard guard_for(const Request& request) {
  return std::visit([](const auto& command) { return guard_of(command); }, request);
}

}  // namespace throng::cli
