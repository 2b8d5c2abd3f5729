// Exits with 3 if the HDF5 that is linked does not see a file that CGNS has open: the two then use different copies.
#include <cgns_io.h>
#include <hdf5.h>
#include <stdio.h>

int main(int count, char** words) {
    int file = 0;
    if (count != 2) return 1;
    if (cgio_open_file(words[1], CGIO_MODE_WRITE, CGIO_FILE_HDF5, &file) != CGIO_ERR_NONE) return 1;
    const int seen = H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_FILE) > 0;
    if (cgio_close_file(file) != CGIO_ERR_NONE || remove(words[1]) != 0) return 1;
    return seen ? 0 : 3;
}
