#pragma once

#include "core/communicator.hpp"

#include <stdexcept>

namespace gusset {

/// A file could not be written. Every rank throws it together, so all can leave in good order.
class WriteError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Runs `work`, which is collective and fails on all ranks or none. Its failure is thrown as a WriteError.
inline void write_together(const std::function<void()>& work) {
    try {
        work();
    } catch (const std::runtime_error& error) {
        throw WriteError(error.what());
    }
}

/// Collective. Runs `work` on the root; if it fails, every rank throws WriteError.
inline void write_on_root(const Communicator& ranks, const std::function<void()>& work) {
    write_together([&] { ranks.on_root(work); });
}

}  // namespace gusset
