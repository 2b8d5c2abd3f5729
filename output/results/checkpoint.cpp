#include "output/results/checkpoint.hpp"

#include "core/bytes.hpp"
#include "core/text.hpp"
#include "output/files/files.hpp"
#include "output/files/on_root.hpp"

#include <bit>
#include <filesystem>
#include <fstream>
#include <optional>

namespace gusset {
namespace {

static_assert(std::endian::native == std::endian::little, "checkpoints are little-endian");

// A checkpoint is a series of records: the signature, the version, the header, then the rows. A record is its
// length, its bytes and their CRC-32.
constexpr std::string_view signature = "Gusset checkpoint";
constexpr uint32_t version = 1;
/// It leaves room for nodes that have since been moved onto the axis.
constexpr double grid_tolerance = 1e-6;

struct Header {
    Fingerprint grid, gas;
    int64_t cells = 0, iteration = 0;
    double time = 0;
    std::vector<std::string> value_names;
    std::vector<std::vector<double>> values;
    std::vector<std::string> row_names;

    template <class Archive>
    void members(Archive& archive) {
        archive(grid, gas, cells, iteration, time, value_names, values, row_names);
    }
};

struct Damaged : std::runtime_error {
    using std::runtime_error::runtime_error;
};

void write_record(OutputFile& file, std::string_view bytes) {
    file.write(pack(uint64_t{bytes.size()}));
    file.write(bytes);
    file.write(pack(checksum(bytes)));
}

class Reader {
public:
    explicit Reader(const std::string& path) : file_(path, std::ios::binary) {
        if (!file_) refuse("cannot read {}: {}", path, std::strerror(errno));
        left_ = std::filesystem::file_size(path);
        if (record() != signature) throw Damaged("it is not a checkpoint");
        if (const auto found = unpack<uint32_t>(record()); found > version) {
            refuse("{} has format version {}, and this release reads up to {}. Restart it with a newer Gusset.", path,
                   found, version);
        }
        header = unpack<Header>(record());
    }

    std::vector<double> next_row() {
        const std::string bytes = record();
        if (bytes.size() != header.cells * sizeof(double)) throw Damaged("a row has the wrong length");
        std::vector<double> row(header.cells);
        std::memcpy(row.data(), bytes.data(), bytes.size());
        return row;
    }

    Header header;

private:
    std::string take(uint64_t count) {
        if (count > left_) throw Damaged("it ends early");
        std::string bytes(count, '\0');
        if (!file_.read(bytes.data(), static_cast<std::streamsize>(count))) throw Damaged("it cannot be read");
        left_ -= count;
        return bytes;
    }
    std::string record() {
        std::string bytes = take(unpack<uint64_t>(take(sizeof(uint64_t))));
        if (unpack<uint32_t>(take(sizeof(uint32_t))) != checksum(bytes)) throw Damaged("a checksum is wrong");
        return bytes;
    }

    std::ifstream file_;
    uint64_t left_ = 0;
};

void require_match(const std::string& path, const char* what, const Fingerprint& stored, const Fingerprint& ours,
                   double tolerance) {
    if (stored.matches(ours, tolerance)) return;
    const std::string difference =
        stored.description == ours.description
            ? fmt::format("both have {}, but their values differ", ours.description)
            : fmt::format("it has {}, and this case has {}", stored.description, ours.description);
    refuse("{} is from another {}: {}. Restore the case, or leave out --restart to begin anew.", path, what,
           difference);
}

}  // namespace

Checkpoints::Checkpoints(std::string folder, Fingerprint grid, Fingerprint gas)
    : latest_(folder + "/latest.checkpoint"),
      previous_(std::move(folder) + "/previous.checkpoint"),
      grid_(std::move(grid)),
      gas_(std::move(gas)) {}

bool Checkpoints::are_of_another_grid(const std::string& folder, const Fingerprint& grid) {
    const Checkpoints stored(folder, {}, {});
    for (const std::string& path : {stored.latest_, stored.previous_}) {
        try {
            if (std::filesystem::exists(path)) return !Reader(path).header.grid.matches(grid, grid_tolerance);
        } catch (const Damaged&) {
            // The other may be whole.
        }
    }
    return false;
}

bool Checkpoints::find(std::vector<std::string>& warnings) {
    std::vector<std::string> faults;
    for (const std::string& path : {latest_, previous_}) {
        if (!std::filesystem::exists(path)) continue;
        try {
            Reader reader(path);
            require_match(path, "grid", reader.header.grid, grid_, grid_tolerance);
            require_match(path, "gas", reader.header.gas, gas_, 1e-10);
            for (size_t row = 0; row < reader.header.row_names.size(); ++row) reader.next_row();
            if (!faults.empty()) {
                warnings.push_back(fmt::format("{}; resuming from the previous one, at iteration {}.", faults[0],
                                               reader.header.iteration));
            }
            chosen_ = path;
            latest_is_whole_ = path == latest_;
            return true;
        } catch (const Damaged& damage) {
            faults.push_back(fmt::format("{} is damaged ({})", path, damage.what()));
        }
    }
    if (!faults.empty()) refuse("{}. Leave out --restart to begin anew.", join(faults, ", and "));
    return false;
}

std::set<std::string> Checkpoints::read(const CellOrder& order, RunState& state) const {
    const Communicator& ranks = order.ranks();
    std::optional<Reader> reader;
    ranks.together([&] {
        if (ranks.is_root()) reader.emplace(chosen_);
    });
    const auto header = unpack<Header>(ranks.broadcast(reader ? pack(reader->header) : ""));
    state.iteration = header.iteration;
    state.time = header.time;
    for (size_t n = 0; n < header.value_names.size(); ++n) state.values[header.value_names[n]] = header.values[n];

    std::set<std::string> restored;
    for (const std::string& name : header.row_names) {
        std::vector<double> whole;
        ranks.together([&] {
            if (reader) whole = reader->next_row();
        });
        for (const CellRow& row : state.rows) {
            if (row.name != name) continue;
            order.scatter(whole, row.values);
            restored.insert(name);
        }
    }
    return restored;
}

void Checkpoints::write(const CellOrder& order, const RunState& state) {
    const Communicator& ranks = order.ranks();
    std::optional<Draft> draft;
    std::optional<OutputFile> file;
    write_on_root(ranks, [&] {
        Header header{grid_, gas_, order.total_cells(), state.iteration, state.time};
        for (const auto& [name, values] : state.values) {
            header.value_names.push_back(name);
            header.values.push_back(values);
        }
        for (const CellRow& row : state.rows) header.row_names.push_back(row.name);
        draft.emplace(latest_);
        file.emplace(draft->path(), OutputFile::Mode::replace);
        write_record(*file, signature);
        write_record(*file, pack(version));
        write_record(*file, pack(header));
    });
    for (const CellRow& row : state.rows) {
        const std::vector<double> whole = order.gather(row.values);
        write_on_root(ranks, [&] {
            write_record(*file, {reinterpret_cast<const char*>(whole.data()), whole.size() * sizeof(double)});
        });
    }
    write_on_root(ranks, [&] {
        // A damaged checkpoint must not displace the good one before it.
        draft->publish(latest_is_whole_ ? previous_ : "");
    });
    latest_is_whole_ = true;
}

}  // namespace gusset
