#include "solver/marching/time_options.hpp"

namespace gusset {

TimeOptions::TimeOptions(const Config& time, bool has_solids) : entry(time) {
    time.allow({"end", "step", "method", "deposits"});
    end = time["end"].number();
    if (end < 0) time["end"].fail("time.end cannot be negative.");
    const std::string name = time["method"].choice("method", {"rk", "crank-nicolson", "bdf2", "quasi-steady"},
                                                   has_solids ? "quasi-steady" : "rk");
    method = name == "rk"             ? Method::rk
             : name == "bdf2"         ? Method::bdf2
             : name == "quasi-steady" ? Method::quasi_steady
                                      : Method::crank_nicolson;
    if (method == Method::quasi_steady) {
        step = time["step"].positive(end > 0 ? end / 40 : 1);
        if (time["deposits"])
            time["deposits"].fail("a steady gas cannot take a deposit. Use `sources`, or another method.");
    } else if (has_solids) {
        time["method"].fail(
            "solids march under a steady gas. Set `method: quasi-steady`, or give the walls a temperature.");
    } else if (time["step"] || method != Method::rk) {
        step = time["step"].positive();
    }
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
