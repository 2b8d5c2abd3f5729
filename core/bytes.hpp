#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace gusset {

// Packs values for a message between ranks. A value is trivially copyable, a string, vector or map of values, or
// a struct that lists its members in `template <class Archive> void members(Archive& archive) { archive(a, b); }`.

class Packer {
public:
    std::string bytes;

    template <class... T>
    void operator()(const T&... values) {
        (put(values), ...);
    }

private:
    template <class T>
    void put(const T& value) {
        if constexpr (std::is_trivially_copyable_v<T>) {
            bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
        } else if constexpr (requires { value.data(); }) {
            put(static_cast<uint64_t>(value.size()));
            if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
                bytes.append(reinterpret_cast<const char*>(value.data()), value.size() * sizeof(*value.data()));
            } else {
                for (const auto& item : value) put(item);
            }
        } else if constexpr (requires { typename T::mapped_type; }) {
            put(static_cast<uint64_t>(value.size()));
            for (const auto& [key, item] : value) (*this)(key, item);
        } else {
            const_cast<T&>(value).members(*this);
        }
    }
};

class Unpacker {
public:
    explicit Unpacker(std::string_view bytes) : rest_(bytes) {}

    template <class... T>
    void operator()(T&... values) {
        (get(values), ...);
    }

private:
    void require(uint64_t size) const {
        if (size > rest_.size()) throw std::runtime_error("packed data end early");
    }
    void copy(void* to, size_t size) {
        require(size);
        if (size) std::memcpy(to, rest_.data(), size);
        rest_.remove_prefix(size);
    }
    template <class T>
    void get(T& value) {
        if constexpr (std::is_trivially_copyable_v<T>) {
            copy(&value, sizeof value);
        } else if constexpr (requires { value.data(); }) {
            uint64_t count = 0;
            get(count);
            require(count);
            value.resize(count);
            if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
                copy(value.data(), count * sizeof(*value.data()));
            } else {
                for (auto& item : value) get(item);
            }
        } else if constexpr (requires { typename T::mapped_type; }) {
            uint64_t count = 0;
            typename T::key_type key{};
            for (get(count); count > 0; --count) {
                get(key);
                get(value[key]);
            }
        } else {
            value.members(*this);
        }
    }

    std::string_view rest_;
};

template <class... T>
std::string pack(const T&... values) {
    Packer packer;
    packer(values...);
    return std::move(packer.bytes);
}

template <class T>
T unpack(std::string_view bytes) {
    T value{};
    Unpacker{bytes}(value);
    return value;
}

}  // namespace gusset
