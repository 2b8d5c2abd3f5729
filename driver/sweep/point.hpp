#pragma once

#include "core/config.hpp"
#include "output/report/sweep_report.hpp"

namespace gusset {

/// The folder of a sweep's point, and the record in it of what was asked there and how that went. Not collective.
class PointFolder {
public:
    /// `request` is whatever decides the point's answer.
    PointFolder(std::string path, const std::string& request);

    /// The text of a case, and the size and age of each file that it names.
    static std::string request_of(const Config& config);

    const std::string& path() const { return path_; }
    /// Whether a run of this request has begun here.
    bool has_begun() const { return is_ours_; }
    /// Whether it has ended in a way that running it again would not change.
    bool has_ended() const;
    bool has_answer() const;
    void fill(report::SweepRow& row) const;

    void begin(const std::string& started_from);
    /// `error` is empty if the run wrote its results.
    void end(const std::string& error);

private:
    void save() const;
    std::string summary_entry(const std::string& key) const;

    std::string path_, stamp_;
    bool is_ours_ = false;
    std::string started_from_, stage_, error_;  ///< The stage is "running", "written" or "failed".
};

/// While it lives, what this process prints goes to the end of a file.
class Redirection {
public:
    explicit Redirection(const std::string& path);
    Redirection(const Redirection&) = delete;
    Redirection& operator=(const Redirection&) = delete;
    ~Redirection();

private:
    int output_, errors_;
};

}  // namespace gusset
