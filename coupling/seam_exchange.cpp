#include "coupling/seam_exchange.hpp"

#include "core/bytes.hpp"

#include <unordered_map>

namespace gusset {

SeamExchange::SeamExchange(const Part& part, int seam_count, const Communicator& ranks)
    : rank_(ranks.rank()),
      dimension_(part.grid.dimension),
      seam_count_(seam_count),
      blends_(part.links.size() != seam_count),
      rotations_(part.rotations),
      local_partners_(seam_count, -1) {
    std::vector<Peer> peers(ranks.size());
    std::vector<std::vector<int64_t>> wanted(ranks.size());
    for (const SeamLink& link : part.links) {
        peers[link.rank].links.push_back(link);
        wanted[link.rank].push_back(link.key);
    }
    std::vector<std::string> requests;
    for (const std::vector<int64_t>& keys : wanted) requests.push_back(keys.empty() ? "" : pack(keys));
    requests = ranks.all_to_all(requests);

    std::unordered_map<int64_t, int> face_of_key;
    for (int face = 0; face < seam_count; ++face) face_of_key[part.skin[face].key] = face;
    for (int rank = 0; rank < ranks.size(); ++rank) {
        Peer& peer = peers[rank];
        peer.rank = rank;
        if (!requests[rank].empty()) {
            for (int64_t key : unpack<std::vector<int64_t>>(requests[rank])) peer.sent.push_back(face_of_key.at(key));
        }
        for (size_t k = 0; rank == rank_ && k < peer.links.size(); ++k) {
            if (peer.links[k].weight == 1 && peer.links[k].rotation < 0)
                local_partners_[peer.links[k].face] = peer.sent[k];
        }
        // Across an interpolated interface, a face's only donor may have several of its own.
        for (int face = 0; rank == rank_ && face < seam_count; ++face) {
            if (local_partners_[face] >= 0 && local_partners_[local_partners_[face]] != face)
                local_partners_[face] = -1;
        }
        if (!peer.sent.empty() || !peer.links.empty()) peers_.push_back(std::move(peer));
    }
}

void SeamExchange::start(ConstRows values, int rows, CellList where) {
    rows_ = rows;
    for (Peer& peer : peers_) {
        std::vector<double>& message = peer.rank == rank_ ? peer.incoming : peer.outgoing;
        message.resize(rows * peer.sent.size());
        double* out = message.data();
        for (int row = 0; row < rows; ++row) {
            const double* from = values[row];
            for (int face : peer.sent) *out++ = from[where[face]];
        }
        if (peer.rank == rank_) continue;
        peer.incoming.resize(rows * peer.links.size());
        messages_->receive(peer.rank, 0, peer.incoming);
        messages_->send(peer.rank, 0, peer.outgoing);
    }
}

void SeamExchange::finish(Rows beyond, const Turning& turning) {
    messages_->wait();
    for (int row = 0; blends_ && row < rows_; ++row) std::fill_n(beyond[row], seam_count_, 0.0);
    for (Peer& peer : peers_) {
        if (!rotations_.empty()) turn(peer, turning);
        const double* in = peer.incoming.data();
        for (int row = 0; row < rows_; ++row) {
            double* out = beyond[row];
            if (blends_) {
                for (const SeamLink& link : peer.links) out[link.face] += link.weight * *in++;
            } else {
                for (const SeamLink& link : peer.links) out[link.face] = *in++;
            }
        }
    }
}

void SeamExchange::turn(Peer& peer, const Turning& turning) const {
    const int n = dimension_;
    for (size_t k = 0; k < peer.links.size(); ++k) {
        if (peer.links[k].rotation < 0) continue;
        const Matrix3& rotation = rotations_[peer.links[k].rotation];
        const Rows values{peer.incoming.data() + k, static_cast<std::ptrdiff_t>(peer.links.size())};
        const auto turn_vector = [&](int first, int step) {
            Vec3 vector;
            for (int i = 0; i < n; ++i) vector[i] = *values[first + step * i];
            for (int i = 0; i < n; ++i) *values[first + step * i] = dot(rotation[i], vector);
        };
        for (int first : turning.vectors) turn_vector(first, 1);
        for (int first : turning.tensors) {
            for (int i = 0; i < n; ++i) turn_vector(first + n * i, 1);
            for (int j = 0; j < n; ++j) turn_vector(first + j, n);
        }
        if (turning.stress < 0) continue;
        constexpr int component[3][3] = {{0, 2, 4}, {2, 1, 5}, {4, 5, 3}};
        Matrix3 stress{};
        for (int i = 0; i < n * n; ++i) stress[i / n][i % n] = *values[turning.stress + component[i / n][i % n]];
        for (int i = 0; i < n * n; ++i) {
            *values[turning.stress + component[i / n][i % n]] = dot(rotation[i / n], stress * rotation[i % n]);
        }
    }
}

}  // namespace gusset
