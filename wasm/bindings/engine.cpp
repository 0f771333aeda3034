#include <emscripten/emscripten.h>
#include <emscripten/heap.h>
#include <malloc.h>

#include <new>

#include "operation.hpp"

namespace penumbra::bindings {
namespace {

/// Passes on a change of stage at once, and other reports at about the rate a screen shows them.
Progress throttled(const val& listener) {
  if (listener.isUndefined()) return {};
  return [listener, last_stage = std::string(), last_time = 0.0](std::string_view stage,
                                                                 double fraction) mutable {
    const double now = emscripten_get_now();
    if (stage == last_stage && now - last_time < 30) return;
    last_stage = stage;
    last_time = now;
    listener(last_stage, fraction);
  };
}

val failure(ErrorCode code, const std::string& field, const std::string& message,
            const ErrorDetails& details = {}) {
  constexpr Names<ErrorCode, 4> code_names{
      {"invalid-input", "unsupported", "too-large", "internal"}};
  val error =
      object({{"code", code_names.write(code)}, {"field", val(field)}, {"message", val(message)}});
  const auto add = [&](const char* name, std::optional<double> number) {
    if (number && std::isfinite(*number)) error.set(name, *number);
  };
  add("value", details.value);
  add("limit", details.limit);
  if (const auto at = details.place; at && std::isfinite(at->x + at->y)) {
    error.set("place", val::array(std::vector{at->x, at->y}));
  }
  if (!details.related.empty()) error.set("related", details.related);
  return object({{"error", error}});
}

val out_of_memory() {
  return failure(ErrorCode::too_large, "",
                 "The solver ran out of memory. Lower k, loosen the tolerance or ask for fewer "
                 "points at a time.");
}

val memory_use() {
  return object({{"heapBytes", val(static_cast<double>(emscripten_get_heap_size()))},
                 {"allocatedBytes", val(static_cast<double>(mallinfo().uordblks))}});
}

}  // namespace

val guarded(Operation operation, const val& input, const val& listener) {
  try {
    return object({{"value", operation(input, throttled(listener))}});
  } catch (const Error& error) {
    return failure(error.code(), error.key(), error.what(), error.details());
  } catch (const std::bad_alloc&) {
    return out_of_memory();
  } catch (const std::length_error&) {
    return out_of_memory();
  } catch (const std::exception& error) {
    return failure(ErrorCode::internal, "",
                   std::string("The solver failed (") + error.what() + "). Please report this.");
  }
}

EMSCRIPTEN_BINDINGS(engine) { emscripten::function("memoryUse", memory_use); }

}  // namespace penumbra::bindings
