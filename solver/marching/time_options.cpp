#include "solver/marching/time_options.hpp"

namespace gusset {

TimeOptions::TimeOptions(const Config& time) : entry(time) {
    time.allow({"end", "step", "method", "deposits"});
    end = time["end"].number();
    if (end < 0) time["end"].fail("time.end cannot be negative.");
    const std::string name = time["method"].choice("method", {"rk", "crank-nicolson", "bdf2"}, "rk");
    method = name == "rk" ? Method::rk : name == "bdf2" ? Method::bdf2 : Method::crank_nicolson;
    if (time["step"] || method != Method::rk) step = time["step"].positive();
    for (const Config& item : time["deposits"].items()) {
        item.allow({"time", "energy", "where", "sphere", "shape"});
        const Deposit deposit{item, item["time"].number(0), item["energy"].positive(), Volume(item),
                              item["shape"].choice("shape", {"uniform", "gaussian"}, "uniform") == "gaussian"};
        if (deposit.time < 0) item["time"].fail("a deposit's time cannot be negative.");
        if (deposit.gaussian && !item["sphere"]) item["shape"].fail("a gaussian deposit needs a `sphere`.");
        deposits.push_back(deposit);
    }
    std::stable_sort(deposits.begin(), deposits.end(),
                     [](const Deposit& a, const Deposit& b) { return a.time < b.time; });
}

}  // namespace gusset
