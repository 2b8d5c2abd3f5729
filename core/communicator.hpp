#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace gusset {

/// All the ranks of the run. Where MPI has not been started it is one rank, so that tests and tools need no mpirun.
/// Every operation but send and receive is collective.
class Communicator {
public:
    Communicator();
    /// This rank by itself.
    static Communicator alone() { return {0, 1}; }

    /// For a library that communicates by itself: what MPI_Comm_f2c takes.
    static int handle();

    int rank() const { return rank_; }
    int size() const { return size_; }
    bool is_root() const { return rank_ == 0; }

    /// In place, entry by entry, with the result on every rank.
    void sum(std::span<double> values) const;
    void max(std::span<double> values) const;
    double sum(double value) const;
    double max(double value) const;
    double min(double value) const { return -max(-value); }
    bool any(bool value) const { return max(value ? 1.0 : 0.0) > 0; }

    /// Bytes of any length; core/bytes.hpp packs and unpacks them.
    void send(int to, const std::string& bytes) const;
    std::string receive(int from) const;
    std::string broadcast(std::string bytes, int from = 0) const;
    /// Hands each rank's bytes in turn to `take(rank, bytes)` on the root, which holds one rank's at a time.
    void collect(const std::string& bytes, const std::function<void(int, const std::string&)>& take) const;
    /// Every rank's bytes, on every rank.
    std::vector<std::string> all_gather(const std::string& bytes) const;
    /// Sends outgoing[r] to rank r and returns what each rank sent here.
    std::vector<std::string> all_to_all(std::vector<std::string> outgoing) const;

    /// Runs `work`, which must not communicate. If it throws on any rank, every rank throws the lowest such rank's
    /// error, so that all stop together with one message.
    void together(const std::function<void()>& work) const;
    /// The same, for work that the root alone does.
    void on_root(const std::function<void()>& work) const;

private:
    Communicator(int rank, int size) : rank_(rank), size_(size) {}

    int rank_ = 0, size_ = 1;
};

/// While it lives, the ranks that gave the same number are all that a new Communicator has. Collective.
class RankGroup {
public:
    explicit RankGroup(int number);
    RankGroup(const RankGroup&) = delete;
    RankGroup& operator=(const RankGroup&) = delete;
    ~RankGroup();
};

/// Non-blocking messages of doubles. The buffers must live until `wait` returns.
class Messages {
public:
    Messages();
    ~Messages();
    void send(int to, int tag, std::span<const double> values);
    void receive(int from, int tag, std::span<double> values);
    void wait();

private:
    struct Requests;
    std::unique_ptr<Requests> requests_;
};

}  // namespace gusset
