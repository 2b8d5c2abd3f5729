#include "core/route.hpp"

namespace gusset {

Route::Route(const Communicator& ranks, const std::vector<int64_t>& numbers, int64_t total)
    : ranks_(ranks), slabs_{total, ranks.size()}, count_(numbers.size()), sent_(ranks.size()), asked_(ranks.size()) {
    int owner = 0;
    int64_t first = 0, end = 0;
    for (size_t place = 0; place < numbers.size(); ++place) {
        const int64_t number = numbers[place];
        if (number < first || number >= end) {
            if (number < 0 || number >= total) throw std::logic_error("a number lies outside its table");
            owner = slabs_.owner(number);
            first = slabs_.first(owner);
            end = slabs_.first(owner + 1);
        }
        sent_[owner].push_back(static_cast<int>(place));
        asked_[owner].push_back(static_cast<int>(number - first));
    }
    asked_ = exchange(ranks, std::move(asked_));
}

}  // namespace gusset
