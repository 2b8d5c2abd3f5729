#include "core/shared_file.hpp"

#include "core/collectives.hpp"
#include "core/error.hpp"

#include <fcntl.h>
#include <mpi.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <map>

namespace gusset {
namespace {

constexpr size_t longest_transfer = size_t{1} << 30;  // MPI counts are ints

int errno_of(int status) {
    int kind = MPI_ERR_IO;
    MPI_Error_class(status, &kind);
    return kind == MPI_ERR_NO_SPACE ? ENOSPC : kind == MPI_ERR_QUOTA ? EDQUOT : kind == MPI_ERR_ACCESS ? EACCES : EIO;
}

}  // namespace

/// The file on one rank. Each opens it for itself: the parts are contiguous, so none need wait for another.
class SharedFile::Handle {
public:
    Handle(std::string path, Mode mode, bool with_mpi) : path_(std::move(path)), writes_(mode == Mode::write) {
        // MPI-IO takes what stands before a colon for the name of a file system.
        if (with_mpi && path_.find(':') == std::string::npos) {
            check(MPI_File_open(MPI_COMM_SELF, path_.c_str(), writes_ ? MPI_MODE_WRONLY : MPI_MODE_RDONLY,
                                MPI_INFO_NULL, &file_));
        } else if ((descriptor_ = open(path_.c_str(), (writes_ ? O_WRONLY : O_RDONLY) | O_CLOEXEC)) < 0) {
            fail(errno);
        }
    }
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle() { descriptor_ < 0 ? MPI_File_close(&file_) : ::close(descriptor_); }

    std::string read(int64_t offset, int64_t length) {
        std::string bytes(length, '\0');
        transfer(offset, bytes.data(), bytes.size(), pread, MPI_File_read_at);
        return bytes;
    }
    void write(const Piece& piece) {
        transfer(piece.offset, piece.bytes.data(), piece.bytes.size(), pwrite, MPI_File_write_at);
    }
    void sync() {
        if (!writes_) return;
        if (descriptor_ < 0) return check(MPI_File_sync(file_));
        // EINVAL comes from file systems that have nothing to sync.
        if (fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
    }

private:
    [[noreturn]] void fail(int error) const {
        if (writes_) cannot_write(path_, error);
        refuse("cannot read {}: {}", path_, std::strerror(error));
    }
    void check(int status) const {
        if (status != MPI_SUCCESS) fail(errno == EFBIG ? EFBIG : errno_of(status));
    }
    template <class Byte, class Posix, class Mpi>
    void transfer(int64_t offset, Byte* bytes, size_t length, Posix posix, Mpi mpi) {
        for (size_t done = 0; done < length;) {
            int count = static_cast<int>(std::min(length - done, longest_transfer));
            const int64_t at = offset + static_cast<int64_t>(done);
            errno = 0;
            if (descriptor_ < 0) {
                MPI_Status status;
                check(mpi(file_, at, bytes + done, count, MPI_BYTE, &status));
                check(MPI_Get_count(&status, MPI_BYTE, &count));
            } else {
                count = static_cast<int>(posix(descriptor_, bytes + done, count, at));
            }
            if (count <= 0 && errno != EINTR) fail(errno ? errno : EIO);
            done += std::max(count, 0);
        }
    }

    std::string path_;
    bool writes_;
    int descriptor_ = -1;
    MPI_File file_ = MPI_FILE_NULL;
};

SharedFile::SharedFile(const Communicator& ranks, std::string path, Mode mode) : ranks_(ranks) {
    // Another disk may have a file of this name from an earlier run, but not of the same length and age.
    struct stat found {};
    const bool exists = stat(path.c_str(), &found) == 0;
    const std::array<int64_t, 2> own{exists ? found.st_size : -1, found.st_mtime};
    through_root_ = ranks.any(own != broadcast(ranks, own));
    ranks.together([&] {
        if (ranks.is_root() || !through_root_)
            handle_ = std::make_unique<Handle>(std::move(path), mode, ranks.size() > 1);
    });
}

SharedFile::~SharedFile() = default;

std::string SharedFile::read(int64_t offset, int64_t length) {
    std::string own;
    if (!through_root_) {
        ranks_.together([&] { own = handle_->read(offset, length); });
        return own;
    }
    const auto wanted = gather(ranks_, std::vector<std::array<int64_t, 2>>{{offset, length}});
    std::exception_ptr fault;
    own = deal<std::string>(ranks_, [&](int rank) {
        try {
            return handle_->read(wanted[rank][0], wanted[rank][1]);
        } catch (const std::exception&) {
            fault = std::current_exception();
            return std::string();
        }
    });
    ranks_.together([&] { fault ? std::rethrow_exception(fault) : void(); });
    return own;
}

void SharedFile::write(const std::vector<Piece>& pieces) {
    if (!through_root_) {
        return ranks_.together([&] {
            for (const Piece& piece : pieces) handle_->write(piece);
        });
    }
    std::map<int64_t, std::string> parts;
    for (const Piece& piece : pieces) parts[piece.offset] += piece.bytes;
    ranks_.collect(pack(parts), [&](int /*rank*/, const std::string& bytes) {
        for (const auto& [offset, part] : unpack<decltype(parts)>(bytes)) handle_->write({offset, part});
    });
}

void SharedFile::close() {
    ranks_.together([&] {
        if (const std::unique_ptr<Handle> handle = std::move(handle_)) handle->sync();
    });
}

}  // namespace gusset
