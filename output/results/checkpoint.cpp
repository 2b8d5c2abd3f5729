#include "output/results/checkpoint.hpp"

#include "core/shared_file.hpp"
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

std::string record_of(std::string_view bytes) {
    return pack(uint64_t{bytes.size()}).append(bytes).append(pack(checksum(bytes)));
}

/// Where the rows of a checkpoint lie [bytes].
struct RowPlaces {
    int64_t start = 0, cells = 0;

    int64_t length() const { return cells * int64_t{sizeof(double)}; }
    /// Of a row's record, and of one cell's value in it.
    int64_t record(size_t row) const { return start + static_cast<int64_t>(row) * (length() + 12); }
    int64_t value(size_t row, int64_t cell) const { return record(row) + 8 + cell * int64_t{sizeof(double)}; }
};

/// On the root, the checksum of each row, from those of every rank's slab of it. Collective.
std::vector<uint32_t> row_checksums(const std::vector<uint32_t>& own, int64_t cells, const Communicator& ranks) {
    const std::vector<uint32_t> all = gather(ranks, own);
    const Slabs slabs{cells, ranks.size()};
    std::vector<uint32_t> sums(own.size(), checksum(""));
    for (size_t k = 0; k < all.size(); ++k) {
        const int rank = static_cast<int>(k / own.size());
        uint32_t& sum = sums[k % own.size()];
        sum = joined_checksum(sum, all[k], RowPlaces{0, slabs.first(rank + 1) - slabs.first(rank)}.length());
    }
    return sums;
}

std::string read_slab(SharedFile& file, const RowPlaces& rows, size_t row, const Communicator& ranks) {
    const Slabs slabs{rows.cells, ranks.size()};
    const int64_t first = rows.value(row, slabs.first(ranks.rank()));
    return file.read(first, rows.value(row, slabs.first(ranks.rank() + 1)) - first);
}

/// Reads all of a checkpoint but the values in its rows.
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
        rows = {file_.tellg(), header.cells};
    }

    /// Passes over the next row, and returns the checksum that it should have.
    uint32_t skip_row() {
        const auto length = unpack<uint64_t>(take(sizeof(uint64_t)));
        if (length > left_) throw Damaged("it ends early");
        if (length != rows.length()) throw Damaged("a row has the wrong length");
        file_.seekg(rows.length(), std::ios::cur);
        left_ -= length;
        return unpack<uint32_t>(take(sizeof(uint32_t)));
    }

    Header header;
    RowPlaces rows;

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

void Checkpoints::remove_those_of_other_grids() const {
    if (!are_of_another_grid(std::filesystem::path(latest_).parent_path(), grid_)) return;
    for (const std::string& path : {previous_, latest_}) std::filesystem::remove(path);
}

std::string Checkpoints::damage_of(const std::string& path, int64_t& iteration) const {
    std::string damage;
    std::vector<uint32_t> stated, found;
    RowPlaces rows;
    ranks_.on_root([&] {
        try {
            Reader reader(path);
            require_match(path, "grid", reader.header.grid, grid_, grid_tolerance);
            require_match(path, "gas", reader.header.gas, gas_, 1e-10);
            while (stated.size() < reader.header.row_names.size()) stated.push_back(reader.skip_row());
            rows = reader.rows;
            iteration = reader.header.iteration;
        } catch (const Damaged& fault) {
            damage = fault.what();
        }
    });
    if (damage = broadcast(ranks_, damage); !damage.empty()) return damage;
    rows = broadcast(ranks_, rows);
    SharedFile file(ranks_, path, SharedFile::Mode::read);
    for (size_t row = 0, count = broadcast(ranks_, stated.size()); row < count; ++row)
        found.push_back(checksum(read_slab(file, rows, row, ranks_)));
    found = row_checksums(found, rows.cells, ranks_);
    return ranks_.any(ranks_.is_root() && found != stated) ? "a checksum is wrong" : "";
}

bool Checkpoints::find(std::vector<std::string>& warnings) {
    std::vector<std::string> faults;
    for (const std::string& path : {latest_, previous_}) {
        std::error_code ignored;
        if (!ranks_.any(ranks_.is_root() && std::filesystem::exists(path, ignored))) continue;
        int64_t iteration = 0;
        if (const std::string damage = damage_of(path, iteration); !damage.empty()) {
            faults.push_back(fmt::format("{} is damaged ({})", path, damage));
            continue;
        }
        if (!faults.empty())
            warnings.push_back(
                fmt::format("{}; resuming from the previous one, at iteration {}.", faults[0], iteration));
        chosen_ = path;
        latest_is_whole_ = path == latest_;
        return true;
    }
    if (!faults.empty()) refuse("{}. Leave out --restart to begin anew.", join(faults, ", and "));
    return false;
}

std::set<std::string> Checkpoints::read(const Route& order, RunState& state) const {
    Header header;
    RowPlaces rows;
    ranks_.on_root([&] {
        const Reader reader(chosen_);
        header = reader.header;
        rows = reader.rows;
    });
    header = broadcast(ranks_, header);
    rows = broadcast(ranks_, rows);
    state.iteration = header.iteration;
    state.time = header.time;
    for (size_t n = 0; n < header.value_names.size(); ++n) state.values[header.value_names[n]] = header.values[n];

    std::set<std::string> restored;
    SharedFile file(ranks_, chosen_, SharedFile::Mode::read);
    std::vector<double> slab(order.size());
    for (size_t number = 0; number < header.row_names.size(); ++number) {
        for (const CellRow& row : state.rows) {
            if (row.name != header.row_names[number]) continue;
            std::ranges::copy(read_slab(file, rows, number, ranks_), reinterpret_cast<char*>(slab.data()));
            std::ranges::copy(order.fetch(slab), row.values);
            restored.insert(row.name);
        }
    }
    return restored;
}

void Checkpoints::write(const Route& order, const RunState& state) {
    std::optional<Draft> draft;
    RowPlaces rows{0, order.total()};
    write_on_root(ranks_, [&] {
        Header header{grid_, gas_, order.total(), state.iteration, state.time};
        for (const auto& [name, values] : state.values) {
            header.value_names.push_back(name);
            header.values.push_back(values);
        }
        for (const CellRow& row : state.rows) header.row_names.push_back(row.name);
        const std::string start = record_of(signature) + record_of(pack(version)) + record_of(pack(header));
        OutputFile(draft.emplace(latest_).path(), OutputFile::Mode::replace).write(start);
        rows.start = std::ssize(start);
    });
    rows = broadcast(ranks_, rows);
    write_together([&] {
        SharedFile file(ranks_, Draft::path_for(latest_), SharedFile::Mode::write);
        std::vector<uint32_t> sums;
        for (const CellRow& row : state.rows) {
            const std::vector<double> slab = order.store(row.values);
            file.write({{rows.value(sums.size(), order.first()), bytes_of(slab)}});
            sums.push_back(checksum(bytes_of(slab)));
        }
        sums = row_checksums(sums, rows.cells, ranks_);
        const std::string length = pack(rows.length()), packed = pack(sums).substr(sizeof(uint64_t));
        std::vector<SharedFile::Piece> frames;
        for (size_t row = 0; ranks_.is_root() && row < sums.size(); ++row) {
            frames.push_back({rows.record(row), length});
            frames.push_back({rows.value(row, rows.cells), std::string_view(packed).substr(4 * row, 4)});
        }
        file.write(frames);
        file.close();
    });
    // A damaged checkpoint must not displace the good one before it.
    write_on_root(ranks_, [&] { draft->publish(latest_is_whole_ ? previous_ : ""); });
    latest_is_whole_ = true;
}

}  // namespace gusset
