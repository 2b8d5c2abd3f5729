#pragma once

#include "core/bytes.hpp"
#include "core/communicator.hpp"
#include "core/vec3.hpp"

#include <array>
#include <iterator>
#include <utility>

// The Communicator's operations, for any values that core/bytes.hpp packs. All are collective.

namespace gusset {

/// The root's value.
template <class T>
T broadcast(const Communicator& ranks, const T& value) {
    return unpack<T>(ranks.broadcast(ranks.is_root() ? pack(value) : ""));
}

/// Every rank's value.
template <class T>
std::vector<T> all_gather(const Communicator& ranks, const T& value) {
    std::vector<T> values;
    for (const std::string& bytes : ranks.all_gather(pack(value))) values.push_back(unpack<T>(bytes));
    return values;
}

/// Sends outgoing[r] to rank r, and returns what each rank sent here.
template <class T>
std::vector<T> exchange(const Communicator& ranks, std::vector<T> outgoing) {
    std::vector<std::string> messages(ranks.size());
    const std::string nothing = pack(T{});
    for (int to = 0; to < ranks.size(); ++to) {
        if (to == ranks.rank()) continue;
        messages[to] = pack(std::exchange(outgoing[to], {}));
        if (messages[to] == nothing) messages[to].clear();
    }
    messages = ranks.all_to_all(std::move(messages));
    for (int from = 0; from < ranks.size(); ++from) {
        if (!messages[from].empty()) outgoing[from] = unpack<T>(std::exchange(messages[from], {}));
    }
    return outgoing;
}

/// Gives each rank what `make(rank)` returns on the root, which holds one at a time. `make` must not throw.
template <class T>
T deal(const Communicator& ranks, const std::function<T(int)>& make) {
    if (!ranks.is_root()) return unpack<T>(ranks.receive(0));
    for (int rank = 1; rank < ranks.size(); ++rank) ranks.send(rank, pack(make(rank)));
    return make(0);
}

/// On the root, every rank's items, rank by rank.
template <class T>
std::vector<T> gather(const Communicator& ranks, std::vector<T> items) {
    std::vector<std::vector<T>> outgoing(ranks.size());
    outgoing[0] = std::move(items);
    std::vector<std::vector<T>> incoming = exchange(ranks, std::move(outgoing));
    for (int from = 1; from < ranks.size(); ++from)
        std::ranges::move(std::exchange(incoming[from], {}), std::back_inserter(incoming[0]));
    return std::move(incoming[0]);
}

/// The least box round every rank's.
inline Box joined(const Communicator& ranks, const Box& own) {
    std::array ends = {-own.low.x, -own.low.y, -own.low.z, own.high.x, own.high.y, own.high.z};
    ranks.max(ends);
    return {{-ends[0], -ends[1], -ends[2]}, {ends[3], ends[4], ends[5]}};
}

}  // namespace gusset
