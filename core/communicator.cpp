#include "core/communicator.hpp"

#include "core/error.hpp"
#include "core/root_time.hpp"

#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <numeric>
#include <optional>

namespace gusset {
namespace {

constexpr int bytes_tag = 1000;
constexpr size_t longest_message = size_t{1} << 30;  // MPI counts are ints

double seconds_as_root = 0;
std::optional<MPI_Comm> group;

MPI_Comm current() {
    return group.value_or(MPI_COMM_WORLD);
}

void check(int status) {
    if (status == MPI_SUCCESS) return;
    char text[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    MPI_Error_string(status, text, &length);
    throw std::runtime_error(fmt::format("MPI failed: {}", text));
}

/// MPICH spins while it waits. Yielding costs nothing on a free core, and lets ranks that share one make progress.
void complete(std::span<MPI_Request> requests) {
    for (MPI_Request& request : requests) {
        int done = 0;
        for (check(MPI_Test(&request, &done, MPI_STATUS_IGNORE)); !done; sched_yield()) {
            check(MPI_Test(&request, &done, MPI_STATUS_IGNORE));
        }
    }
}

/// Starts an operation with `start(request)` and waits for it.
template <class Start>
void run(Start&& start) {
    MPI_Request request = MPI_REQUEST_NULL;
    check(start(&request));
    complete({&request, 1});
}

/// Calls `part(offset, length)` for pieces that MPI can count.
template <class Part>
void in_pieces(size_t size, Part&& part) {
    for (size_t at = 0; at < size; at += longest_message)
        part(at, static_cast<int>(std::min(longest_message, size - at)));
}

void reduce(std::span<double> values, MPI_Op operation) {
    run([&](MPI_Request* request) {
        return MPI_Iallreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, operation,
                              current(), request);
    });
}

}  // namespace

Communicator::Communicator() {
    int started = 0;
    check(MPI_Initialized(&started));
    if (!started) return;
    check(MPI_Comm_rank(current(), &rank_));
    check(MPI_Comm_size(current(), &size_));
}

int Communicator::handle() {
    return MPI_Comm_c2f(current());
}

RankGroup::RankGroup(int number) {
    if (Communicator().size() == 1) return;
    MPI_Comm own = MPI_COMM_NULL;
    check(MPI_Comm_split(MPI_COMM_WORLD, number, 0, &own));
    group = own;
}

RankGroup::~RankGroup() {
    if (group) MPI_Comm_free(&*group);
    group.reset();
}

void Communicator::sum(std::span<double> values) const {
    if (size_ > 1) reduce(values, MPI_SUM);
}

void Communicator::max(std::span<double> values) const {
    if (size_ > 1) reduce(values, MPI_MAX);
}

double Communicator::sum(double value) const {
    sum({&value, 1});
    return value;
}

double Communicator::max(double value) const {
    max({&value, 1});
    return value;
}

void Communicator::send(int to, const std::string& bytes) const {
    const uint64_t size = bytes.size();
    run([&](MPI_Request* request) { return MPI_Isend(&size, 1, MPI_UINT64_T, to, bytes_tag, current(), request); });
    in_pieces(size, [&](size_t at, int length) {
        run([&](MPI_Request* request) {
            return MPI_Isend(bytes.data() + at, length, MPI_BYTE, to, bytes_tag, current(), request);
        });
    });
}

std::string Communicator::receive(int from) const {
    uint64_t size = 0;
    run([&](MPI_Request* request) { return MPI_Irecv(&size, 1, MPI_UINT64_T, from, bytes_tag, current(), request); });
    std::string bytes(size, '\0');
    in_pieces(size, [&](size_t at, int length) {
        run([&](MPI_Request* request) {
            return MPI_Irecv(bytes.data() + at, length, MPI_BYTE, from, bytes_tag, current(), request);
        });
    });
    return bytes;
}

std::string Communicator::broadcast(std::string bytes, int from) const {
    if (size_ == 1) return bytes;
    uint64_t size = bytes.size();
    run([&](MPI_Request* request) { return MPI_Ibcast(&size, 1, MPI_UINT64_T, from, current(), request); });
    bytes.resize(size);
    in_pieces(size, [&](size_t at, int length) {
        run([&](MPI_Request* request) {
            return MPI_Ibcast(bytes.data() + at, length, MPI_BYTE, from, current(), request);
        });
    });
    return bytes;
}

void Communicator::collect(const std::string& bytes, const std::function<void(int, const std::string&)>& take) const {
    std::exception_ptr fault;
    if (!is_root()) send(0, bytes);
    for (int from = 0; is_root() && from < size_; ++from) {
        // Every message is received even after a failure, or its sender would wait for ever.
        const std::string received = from ? receive(from) : std::string();
        try {
            if (!fault) take(from, from ? received : bytes);
        } catch (const std::exception&) {
            fault = std::current_exception();
        }
    }
    together([&] {
        if (fault) std::rethrow_exception(fault);
    });
}

std::vector<std::string> Communicator::all_gather(const std::string& bytes) const {
    if (size_ == 1) return {bytes};
    const uint64_t own = bytes.size();
    std::vector<uint64_t> sizes(size_);
    run([&](MPI_Request* request) {
        return MPI_Iallgather(&own, 1, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T, current(), request);
    });
    if (std::accumulate(sizes.begin(), sizes.end(), uint64_t{0}) > longest_message)
        return all_to_all(std::vector(size_, bytes));
    const std::vector<int> counts(sizes.begin(), sizes.end());
    std::vector<int> starts(size_);
    std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
    std::string joined(starts.back() + counts.back(), '\0');
    run([&](MPI_Request* request) {
        return MPI_Iallgatherv(bytes.data(), counts[rank_], MPI_BYTE, joined.data(), counts.data(), starts.data(),
                               MPI_BYTE, current(), request);
    });
    std::vector<std::string> all;
    for (int from = 0; from < size_; ++from) all.push_back(joined.substr(starts[from], counts[from]));
    return all;
}

std::vector<std::string> Communicator::all_to_all(std::vector<std::string> outgoing) const {
    if (size_ == 1) return outgoing;
    std::vector<uint64_t> sent(size_), expected(size_);
    for (int to = 0; to < size_; ++to) sent[to] = outgoing[to].size();
    run([&](MPI_Request* request) {
        return MPI_Ialltoall(sent.data(), 1, MPI_UINT64_T, expected.data(), 1, MPI_UINT64_T, current(), request);
    });
    std::vector<std::string> incoming(size_);
    std::vector<MPI_Request> requests;
    incoming[rank_] = std::move(outgoing[rank_]);
    for (int other = 0; other < size_; ++other) {
        if (other == rank_) continue;
        incoming[other].resize(expected[other]);
        in_pieces(expected[other], [&](size_t at, int length) {
            check(MPI_Irecv(incoming[other].data() + at, length, MPI_BYTE, other, bytes_tag, current(),
                            &requests.emplace_back()));
        });
        in_pieces(sent[other], [&](size_t at, int length) {
            check(MPI_Isend(outgoing[other].data() + at, length, MPI_BYTE, other, bytes_tag, current(),
                            &requests.emplace_back()));
        });
    }
    complete(requests);
    return incoming;
}

void Communicator::together(const std::function<void()>& work) const {
    if (size_ == 1) return work();
    std::string fault;  // the first character says whether it is bad input
    try {
        work();
    } catch (const InputError& error) {
        fault = std::string("i") + error.what();
    } catch (const std::exception& error) {
        fault = std::string("f") + error.what();
    }
    const int first = static_cast<int>(min(fault.empty() ? size_ : rank_));
    if (first == size_) return;
    fault = broadcast(fault, first);
    if (fault[0] == 'i') throw InputError(fault.substr(1));
    throw std::runtime_error(fault.substr(1));
}

void Communicator::on_root(const std::function<void()>& work) const {
    together([&] {
        if (!is_root()) return;
        const double before = seconds_as_root;  // `work` may come here too
        const auto start = std::chrono::steady_clock::now();
        work();
        seconds_as_root = before + std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    });
}

double root_seconds() {
    return seconds_as_root;
}

struct Messages::Requests {
    std::vector<MPI_Request> pending;
};

Messages::Messages() : requests_(std::make_unique<Requests>()) {}
Messages::~Messages() = default;

void Messages::send(int to, int tag, std::span<const double> values) {
    check(MPI_Isend(values.data(), static_cast<int>(values.size()), MPI_DOUBLE, to, tag, current(),
                    &requests_->pending.emplace_back()));
}

void Messages::receive(int from, int tag, std::span<double> values) {
    check(MPI_Irecv(values.data(), static_cast<int>(values.size()), MPI_DOUBLE, from, tag, current(),
                    &requests_->pending.emplace_back()));
}

void Messages::wait() {
    complete(requests_->pending);
    requests_->pending.clear();
}

}  // namespace gusset
