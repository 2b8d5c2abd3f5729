#include "driver/sweep/point.hpp"

#include "core/text.hpp"
#include "output/files/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>

namespace gusset {
namespace {

namespace fs = std::filesystem;

void describe_files(const Config& entry, std::string& text) {
    if (entry.is_map()) {
        for (const auto& branch : entry.entries()) describe_files(branch.second, text);
    } else if (entry.is_list()) {
        for (const Config& item : entry.items()) describe_files(item, text);
    } else if (entry) {
        try {
            std::error_code error;
            const fs::path path = entry.path();
            if (!fs::is_regular_file(path, error)) return;
            text += fmt::format("{} {}\n", fs::file_size(path), fs::last_write_time(path).time_since_epoch().count());
        } catch (const InputError&) {
            // It is no file's name.
        }
    }
}

}  // namespace

std::string PointFolder::request_of(const Config& config) {
    std::string text = config.resolved();
    describe_files(config, text);
    return text;
}

// The record's lines are the version, the request's checksum, the point that it started from and the stage; the rest is
// the error.
PointFolder::PointFolder(std::string path, const std::string& request)
    : path_(std::move(path)), stamp_(fmt::format("{:08x}-{}", checksum(request), request.size())) {
    if (!fs::exists(path_ + "/point.txt")) return;
    const std::vector<std::string> lines = split(read_text(path_ + "/point.txt"), '\n');
    is_ours_ = lines.size() >= 4 && lines[0] == "1" && lines[1] == stamp_;
    if (!is_ours_) return;
    std::tie(started_from_, stage_) = std::pair(lines[2], lines[3]);
    error_ = join({lines.begin() + 4, lines.end()}, "\n");
    if (stage_ == "written" && !fs::exists(path_ + "/summary.json")) stage_ = "running";
}

std::string PointFolder::summary_entry(const std::string& key) const {
    return stage_ == "written" ? Config::load(path_ + "/summary.json")[key].text("") : "";
}

bool PointFolder::has_ended() const {
    const std::string reason = summary_entry("stop_reason");
    return stage_ == "written" && reason != "signal" && reason != "time-limit";
}

bool PointFolder::has_answer() const {
    const std::string status = summary_entry("status");
    return status == "converged" || status == "finished";
}

void PointFolder::fill(report::SweepRow& row) const {
    row.started_from = started_from_;
    row.status = stage_ == "written" ? "" : stage_ == "failed" ? "failed" : "waiting";
    row.message = error_;
}

void PointFolder::save() const {
    write_file(path_ + "/point.txt", join({"1", stamp_, started_from_, stage_, error_}, "\n"));
}

void PointFolder::begin(const std::string& started_from) {
    std::tie(started_from_, stage_, error_, is_ours_) = std::tuple(started_from, "running", "", true);
    save();
}

void PointFolder::end(const std::string& error) {
    std::tie(stage_, error_) = std::pair(error.empty() ? "written" : "failed", error);
    save();
}

Redirection::Redirection(const std::string& path) : output_(dup(STDOUT_FILENO)), errors_(dup(STDERR_FILENO)) {
    std::fflush(nullptr);
    const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (file < 0) return;  // the run will say what is wrong with its folder
    dup2(file, STDOUT_FILENO);
    dup2(file, STDERR_FILENO);
    close(file);
}

Redirection::~Redirection() {
    std::fflush(nullptr);
    dup2(output_, STDOUT_FILENO);
    dup2(errors_, STDERR_FILENO);
    close(output_);
    close(errors_);
}

}  // namespace gusset
