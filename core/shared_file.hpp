#pragma once

#include "core/communicator.hpp"

#include <cstdint>

namespace gusset {

/// A file that exists, of which each rank reads or writes its own parts, through MPI-IO. If some rank cannot see it, as
/// on a disk of the root's own, the root does that for all. Every call is collective, and throws on every rank.
class SharedFile {
public:
    enum class Mode : uint8_t { read, write };
    struct Piece {
        int64_t offset;  ///< [bytes]
        std::string_view bytes;
    };

    SharedFile(const Communicator& ranks, std::string path, Mode mode);
    ~SharedFile();

    std::string read(int64_t offset, int64_t length);
    void write(const std::vector<Piece>& pieces);
    /// Returns once what was written is on the disk.
    void close();

private:
    class Handle;

    Communicator ranks_;
    std::unique_ptr<Handle> handle_;
    bool through_root_ = false;
};

}  // namespace gusset
