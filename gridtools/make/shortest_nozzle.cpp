// The method of characteristics (Anderson, Modern Compressible Flow, chapter 11). The corner's fan widens until its
// last wave brings the axis to the exit's Mach number. From there the flow follows from that wave and the straight one
// on which the exit's stream begins, and the wall is the streamline that holds the throat's mass flow.
#include "gridtools/make/shortest_nozzle.hpp"

#include "gridtools/make/roots.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gusset {
namespace {

class Characteristics {
public:
    struct Node {
        Vec3 place;
        double turn, expansion, mach_angle;  ///< The flow's angle, Prandtl and Meyer's, and Mach's [rad].
    };
    /// Along a wave that runs down to the axis.
    using Wave = std::vector<Node>;

    Characteristics(double gamma, bool axisymmetric) : gamma_(gamma), axisymmetric_(axisymmetric) {
        for (int k = 0; k < table_size; ++k) expansions_.push_back(prandtl_meyer(1 / std::cos(k * table_step), gamma));
    }

    Node node(const Vec3& place, double turn, double expansion) const {
        const auto end = std::lower_bound(expansions_.begin() + 1, expansions_.end() - 1, expansion);
        const double entry = static_cast<double>(end - expansions_.begin()) - (*end - expansion) / (*end - end[-1]);
        return {place, turn, expansion, std::numbers::pi / 2 - std::max(entry, 0.0) * table_step};
    }

    /// Where the wave that runs down through one node meets that which runs up through another, or else the axis.
    Node crossing(const Node& down, const Node* up) const {
        Node result = down;
        for (int pass = 0; pass < 3; ++pass) {
            const Vec3 falling = direction(0.5 * (down.turn + result.turn - down.mach_angle - result.mach_angle));
            const Vec3 rising = direction(up ? 0.5 * (up->turn + result.turn + up->mach_angle + result.mach_angle) : 0);
            result.place = down.place +
                           cross((up ? up->place : Vec3{}) - down.place, rising).z / cross(falling, rising).z * falling;
            const double sum = down.turn + down.expansion + spreading(down, result, falling);
            const double difference = up ? up->expansion - up->turn + spreading(*up, result, rising) : sum;
            result = node(result.place, 0.5 * (sum - difference), 0.5 * (sum + difference));
        }
        return result;
    }

    /// The fan's next wave, behind which the flow at the corner has this turn.
    Wave next_in_fan(const Wave& last, double turn) const {
        Wave wave{node(last[0].place, turn, last[0].expansion + turn - last[0].turn)};
        for (size_t k = 1; k < last.size(); ++k) wave.push_back(crossing(wave.back(), &last[k]));
        wave.push_back(crossing(wave.back(), nullptr));
        return wave;
    }

    /// Across a wave between two of its nodes, over the stagnation density and speed of sound.
    double mass_flow(const Node& a, const Node& b) const {
        const auto flux = [&](const Node& at) {
            const double cooling = 1 + 0.5 * (gamma_ - 1) / std::pow(std::sin(at.mach_angle), 2);
            return std::pow(cooling, -0.5 * (gamma_ + 1) / (gamma_ - 1)) * (axisymmetric_ ? at.place.y : 1);
        };
        return 0.5 * (flux(a) + flux(b)) * norm(b.place - a.place);
    }

private:
    static constexpr int table_size = 8000;
    static constexpr double table_step = std::numbers::pi / 2 / table_size;

    static Vec3 direction(double angle) { return {std::cos(angle), std::sin(angle), 0}; }

    /// What a wave's invariant gains as the flow moves away from the axis.
    double spreading(const Node& from, const Node& to, const Vec3& along) const {
        if (!axisymmetric_) return 0;
        return dot(to.place - from.place, along) * std::sin(0.5 * (from.mach_angle + to.mach_angle)) *
               (std::sin(from.turn) + std::sin(to.turn)) / (from.place.y + to.place.y);
    }

    double gamma_;
    bool axisymmetric_;
    std::vector<double> expansions_;  ///< At even steps in the Mach angle, from 90 degrees down.
};

}  // namespace

double prandtl_meyer(double mach, double gamma) {
    const double ratio = std::sqrt((gamma + 1) / (gamma - 1)), root = std::sqrt(mach * mach - 1);
    return ratio * std::atan(root / ratio) - std::atan(root);
}

std::vector<Vec3> shortest_nozzle(double inflow_mach, double exit_mach, double gamma, bool axisymmetric) {
    using Wave = Characteristics::Wave;
    constexpr int steps = 300;
    const Characteristics net(gamma, axisymmetric);
    // The waves of a sonic stream have no slope to follow.
    inflow_mach = std::max(inflow_mach, 1.0005);
    const double first = prandtl_meyer(inflow_mach, gamma), last = prandtl_meyer(exit_mach, gamma);
    Wave wave;
    for (int k = 0; k <= steps / 3; ++k) {
        const double drop = 3.0 * k / steps;
        wave.push_back(net.node({drop * std::sqrt(inflow_mach * inflow_mach - 1), 1 - drop, 0}, 0, first));
    }
    // The first waves are the weakest, since they part fastest. A planar corner turns by half of the expansion.
    const auto turn = [&](double count) { return 0.5 * (last - first) * std::pow(count / steps, 2); };
    for (int count = 1;; ++count) {
        Wave next = net.next_in_fan(wave, turn(count));
        if (next.back().expansion < last) {
            wave = std::move(next);
            continue;
        }
        const auto is_beyond = [&](double trial) { return net.next_in_fan(wave, trial).back().expansion > last; };
        wave = net.next_in_fan(wave, bisect(turn(count - 1), turn(count), is_beyond, 25));
        break;
    }

    double throat_flow = 0;
    for (size_t k = 1; k < wave.size(); ++k) throat_flow += net.mass_flow(wave[k - 1], wave[k]);
    std::vector<Vec3> wall{wave[0].place};
    std::reverse(wave.begin(), wave.end());
    const Characteristics::Node start = wave[0];
    const auto uniform = [&](double height) {
        return net.node({start.place.x + height / std::tan(start.mach_angle), height, 0}, 0, last);
    };
    const double exit = std::pow(throat_flow / net.mass_flow(start, uniform(1)), axisymmetric ? 0.5 : 1);
    for (int k = 1; k < steps; ++k) {
        Wave next{uniform(exit * std::pow(static_cast<double>(k) / steps, 1.5))};
        double left = throat_flow - net.mass_flow(start, next[0]), piece = 0;
        for (size_t n = 1; n < wave.size() && left > 0; ++n) {
            next.push_back(net.crossing(next.back(), &wave[n]));
            left -= piece = net.mass_flow(next.end()[-2], next.back());
        }
        wall.push_back(next.back().place + left / piece * (next.back().place - next.end()[-2].place));
        wave = std::move(next);
    }
    wall.push_back(uniform(exit).place);
    return wall;
}

}  // namespace gusset
