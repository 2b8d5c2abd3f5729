#pragma once

#include "core/collectives.hpp"

namespace gusset {

/// Shares the numbers from 0 to `total` among the ranks, in even runs that follow each other.
struct Slabs {
    int64_t total = 0;
    int ranks = 1;

    int64_t first(int rank) const { return total * rank / ranks; }
    int owner(int64_t number) const { return static_cast<int>(((number + 1) * ranks - 1) / total); }
};

/// A table with an entry for each number, which no rank holds whole: each has the vector of its own slab. A route leads
/// from any list of numbers to their entries. All that takes or gives values is collective.
class Route {
public:
    Route(const Communicator& ranks, const std::vector<int64_t>& numbers, int64_t total);

    const Communicator& ranks() const { return ranks_; }
    int64_t total() const { return slabs_.total; }
    /// This rank's slab.
    int64_t first() const { return slabs_.first(ranks_.rank()); }
    int64_t size() const { return slabs_.first(ranks_.rank() + 1) - first(); }

    /// Calls `take(entry, value)` where the entry of each number is, with the value that `values` has for that number.
    template <class Entry, class T, class Take>
    void update(std::vector<Entry>& slab, const T* values, Take&& take) const {
        std::vector<std::vector<T>> outgoing(ranks_.size());
        for (int to = 0; to < ranks_.size(); ++to) {
            outgoing[to].reserve(sent_[to].size());
            for (const int place : sent_[to]) outgoing[to].push_back(values[place]);
        }
        std::vector<std::vector<T>> incoming = exchange(ranks_, std::move(outgoing));
        for (int from = 0; from < ranks_.size(); ++from) {
            for (size_t k = 0; k < asked_[from].size(); ++k) take(slab[asked_[from][k]], std::move(incoming[from][k]));
        }
    }

    /// The slab of a table of these values. Entries that no rank has a number for are `T{}`.
    template <class T>
    std::vector<T> store(const T* values) const {
        std::vector<T> slab(size());
        update(slab, values, [](T& entry, T value) { entry = std::move(value); });
        return slab;
    }

    /// The entry of each number.
    template <class T>
    std::vector<T> fetch(const std::vector<T>& slab) const {
        std::vector<std::vector<T>> outgoing(ranks_.size());
        for (int to = 0; to < ranks_.size(); ++to) {
            outgoing[to].reserve(asked_[to].size());
            for (const int entry : asked_[to]) outgoing[to].push_back(slab[entry]);
        }
        std::vector<std::vector<T>> incoming = exchange(ranks_, std::move(outgoing));
        std::vector<T> values(count_);
        for (int from = 0; from < ranks_.size(); ++from) {
            for (size_t k = 0; k < sent_[from].size(); ++k) values[sent_[from][k]] = std::move(incoming[from][k]);
        }
        return values;
    }

private:
    Communicator ranks_;
    Slabs slabs_;
    size_t count_;
    std::vector<std::vector<int>> sent_;   ///< By rank: the places in the list of the numbers that are in its slab.
    std::vector<std::vector<int>> asked_;  ///< By rank: the entries of this slab that its numbers have.
};

}  // namespace gusset
