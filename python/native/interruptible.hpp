#pragma once

#include <cachenet/document.hpp>
#include <cachenet/progress.hpp>

#include "python/native/values.hpp"

namespace cachenet::python {

/// Runs `work` without the GIL. Meanwhile the calling thread handles signals and calls `progress`, which may
/// be None. If either raises, the work is cancelled, and the exception goes on once it has stopped.
Document run_interruptibly(const std::function<Document(const ProgressCallback&)>& work,
                           const py::object& progress);

}  // namespace cachenet::python
