#include "output/files/cell_order.hpp"

#include "core/bytes.hpp"

namespace gusset {

CellOrder::CellOrder(const Communicator& ranks, const std::vector<int64_t>& global_cells, int64_t total_cells)
    : ranks_(ranks), own_cells_(global_cells.size()), total_cells_(total_cells) {
    ranks_.collect(pack(global_cells), [&](int /*rank*/, const std::string& bytes) {
        cells_of_rank_.push_back(unpack<std::vector<int64_t>>(bytes));
    });
}

std::vector<double> CellOrder::gather(const double* values) const {
    std::vector<double> whole(ranks_.is_root() ? total_cells_ : 0);
    const char* own = reinterpret_cast<const char*>(values);
    const std::string sent = ranks_.is_root() ? std::string() : std::string(own, own + own_cells_ * sizeof(double));
    ranks_.collect(sent, [&](int rank, const std::string& bytes) {
        const char* from = rank == 0 ? own : bytes.data();
        for (const int64_t cell : cells_of_rank_[rank]) {
            std::memcpy(&whole[cell], from, sizeof(double));
            from += sizeof(double);
        }
    });
    return whole;
}

void CellOrder::scatter(const std::vector<double>& whole, double* values) const {
    std::vector<double> share;
    // The root's own share comes last, so that it is the one left in `share`.
    for (int rank = static_cast<int>(cells_of_rank_.size()) - 1; rank >= 0; --rank) {
        share.clear();
        for (const int64_t cell : cells_of_rank_[rank]) share.push_back(whole[cell]);
        if (rank > 0) ranks_.send(rank, pack(share));
    }
    if (!ranks_.is_root()) share = unpack<std::vector<double>>(ranks_.receive(0));
    std::copy(share.begin(), share.end(), values);
}

}  // namespace gusset
