#pragma once

namespace throng::viewer::gl {

/// Whether THRONG_GL_DEBUG is set, and not to 0. Contexts must then be made as debug contexts.
bool wants_debug_output();

/// From now on, an error, undefined behaviour or a performance warning in the current context
/// prints the driver's message and aborts, inside the call that caused it.
void abort_on_debug_output();

}  // namespace throng::viewer::gl
