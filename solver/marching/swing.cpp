#include "solver/marching/swing.hpp"

#include "core/bytes.hpp"
#include "core/reduce.hpp"

namespace gusset {

void Swing::forget() {
    seen_ = 0;
    size_ = 0;
    lowest_ = highest_ = last_ = path_ = {};
}

void Swing::record() {
    const int rows = domain_.layout().first_carried(), cells = domain_.cell_count();
    if (seen_ == 0) {
        path_ = last_ = Field(rows, cells);
        copy_rows(domain_.primitive(), rows, cells, last_);
        lowest_ = highest_ = last_;
    }
    for (int row = 0; row < rows; ++row) {
        for (int at = 0; at < cells; at += lane_count) {
            const Lanes value = load(domain_.primitive()[row] + at);
            store(lowest_[row] + at, min(load(lowest_[row] + at), value));
            store(highest_[row] + at, max(load(highest_[row] + at), value));
            store(path_[row] + at, load(path_[row] + at) + abs(value - load(last_[row] + at)));
            store(last_[row] + at, value);
        }
    }
    if (++seen_ < window_) return;
    conclude();
    seen_ = 0;
}

void Swing::conclude() {
    constexpr double two_cycles = 4;  // the path over the range
    const int dimension = domain_.layout().dimension;
    double speed = 0;
    for (int cell = 0; cell < domain_.cell_count(); ++cell)
        speed = std::max(speed, norm(BoundaryFaces::vector_at(last_.at(0).from(Layout::velocity), cell, dimension)));
    const Communicator& ranks = domain_.ranks();
    speed = ranks.max(speed) + 1e-300;
    double most = 0;
    std::string text;
    for_each_cell(domain_.part().grid, [&](int64_t cell, const Element& element) {
        for (int row = 0; row < last_.rows(); ++row) {
            const double range = highest_[row][cell] - lowest_[row][cell];
            const double share = range / (row < Layout::velocity ? highest_[row][cell] : speed);
            if (!(share > most) || path_[row][cell] < two_cycles * range) continue;
            most = share;
            const std::string name = row == Layout::pressure ? "pressure"
                                     : row == Layout::temperature
                                         ? "temperature"
                                         : fmt::format("velocity along {}", "xyz"[row - Layout::velocity]);
            const char* unit = row == Layout::pressure ? "Pa" : row == Layout::temperature ? "K" : "m/s";
            text = fmt::format("the {} swings between {:.4g} and {:.4g} {} at {}", name, lowest_[row][cell],
                               highest_[row][cell], unit, describe_point(element.centre()));
        }
    });
    size_ = ranks.max(most);
    description_ = ranks.broadcast(text, static_cast<int>(ranks.min(most == size_ ? ranks.rank() : ranks.size())));
}

}  // namespace gusset
