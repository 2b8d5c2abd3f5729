#pragma once

#include <algorithm>
#include <array>
#include <initializer_list>
#include <iterator>
#include <vector>

namespace gusset {

/// A vector that allocates nothing while it holds at most `Few` items.
template <class T, int Few>
class SmallVector {
public:
    using value_type = T;

    SmallVector() = default;
    explicit SmallVector(int count) { resize(count); }
    SmallVector(std::initializer_list<T> items) : SmallVector(items.begin(), items.end()) {}
    template <std::forward_iterator Iterator>
    SmallVector(Iterator first, Iterator last) : SmallVector(static_cast<int>(std::distance(first, last))) {
        for (T* to = data(); first != last; ++first) *to++ = *first;
    }

    int size() const { return size_; }
    bool empty() const { return size_ == 0; }
    T* data() { return size_ > Few ? many_.data() : few_.data(); }
    const T* data() const { return size_ > Few ? many_.data() : few_.data(); }
    T& operator[](int at) { return data()[at]; }
    const T& operator[](int at) const { return data()[at]; }
    T* begin() { return data(); }
    T* end() { return data() + size_; }
    const T* begin() const { return data(); }
    const T* end() const { return data() + size_; }

    /// Added items have no particular value.
    void resize(int count) {
        if (count > Few || size_ > Few) move_items(count);
        size_ = count;
    }
    void push_back(T item) {
        resize(size_ + 1);
        data()[size_ - 1] = item;
    }

    bool operator==(const SmallVector& other) const { return std::equal(begin(), end(), other.begin(), other.end()); }
    auto operator<=>(const SmallVector& other) const {
        return std::lexicographical_compare_three_way(begin(), end(), other.begin(), other.end());
    }

private:
    [[gnu::noinline]] void move_items(int count) {
        if (size_ <= Few) many_.assign(few_.begin(), few_.begin() + size_);
        many_.resize(count);
        if (count > Few) return;
        std::copy(many_.begin(), many_.end(), few_.begin());
        many_.clear();
    }

    std::array<T, Few> few_{};
    int size_ = 0;
    std::vector<T> many_;
};

}  // namespace gusset
