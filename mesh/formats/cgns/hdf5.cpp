#include "mesh/formats/cgns/hdf5.hpp"

#include "core/error.hpp"

#include <hdf5.h>

#include <cerrno>
#include <cstring>

namespace gusset {
namespace {

/// The dataset that holds a node's data, by the standard's mapping to HDF5.
std::string dataset_of(const std::string& array) {
    return array + "/ data";
}

/// Any HDF5 object, which may have failed to open.
class Handle {
public:
    explicit Handle(hid_t id) : id_(id) {}
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle() { close(); }

    hid_t operator*() const { return id_; }
    bool close() { return id_ >= 0 && H5Idec_ref(std::exchange(id_, -1)) >= 0; }

private:
    hid_t id_;
};

/// The library prints no trace of a failure from here on.
hid_t open_file(const std::string& path, unsigned mode) {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    // A file that CGNS has open can be opened again only in the same way, which depends on how CGNS was built.
    for (const H5F_close_degree_t degree : {H5F_CLOSE_DEFAULT, H5F_CLOSE_STRONG}) {
        const Handle access(H5Pcreate(H5P_FILE_ACCESS));
        if (H5Pset_fclose_degree(*access, degree) < 0) break;
        if (const hid_t file = H5Fopen(path.c_str(), mode, *access); file >= 0) return file;
    }
    return -1;
}

/// HADDR_UNDEF on any failure.
haddr_t place_array(hid_t file, const std::string& name) {
    Handle old(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
    if (const haddr_t offset = H5Dget_offset(*old); offset != HADDR_UNDEF) return offset;
    // CGNS leaves an array without room until it is written, or keeps a small one in its header.
    const Handle type(H5Dget_type(*old)), space(H5Dget_space(*old)), layout(H5Pcreate(H5P_DATASET_CREATE));
    if (!old.close() || H5Ldelete(file, name.c_str(), H5P_DEFAULT) < 0 ||
        H5Pset_alloc_time(*layout, H5D_ALLOC_TIME_EARLY) < 0 || H5Pset_fill_time(*layout, H5D_FILL_TIME_NEVER) < 0)
        return HADDR_UNDEF;
    return H5Dget_offset(*Handle(H5Dcreate2(file, name.c_str(), *type, *space, H5P_DEFAULT, *layout, H5P_DEFAULT)));
}

}  // namespace

bool is_compressed(const std::string& path, const std::string& array) {
    // Each of these fails on an ADF file or on a link, which are taken as plain.
    const Handle file(open_file(path, H5F_ACC_RDONLY));
    const Handle dataset(H5Dopen2(*file, dataset_of(array).c_str(), H5P_DEFAULT));
    return H5Pget_nfilters(*Handle(H5Dget_create_plist(*dataset))) > 0;
}

std::vector<int64_t> place_arrays(const std::string& path, const std::vector<std::string>& arrays) {
    errno = 0;
    Handle file(open_file(path, H5F_ACC_RDWR));
    std::vector<int64_t> offsets;
    bool placed = *file >= 0;
    for (size_t k = 0; k < arrays.size() && placed; ++k) {
        const haddr_t offset = place_array(*file, dataset_of(arrays[k]));
        placed = offset != HADDR_UNDEF;
        offsets.push_back(static_cast<int64_t>(offset));
    }
    if (!placed || !file.close()) {
        refuse("{}: cannot write this file: {}. Check the folder, its permissions and the free space.", path,
               errno ? std::strerror(errno) : "HDF5 found no room for its arrays");
    }
    H5garbage_collect();  // It would keep a file's buffers for the next. If this fails, it still does.
    return offsets;
}

}  // namespace gusset
