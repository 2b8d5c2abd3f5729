#pragma once

#include <functional>

namespace gusset {

/// The solids behind a domain's walls, as its residual sees them.
class Conduction {
public:
    /// Writes the heat [W] that each skin face conducts into its backing, for the backing as it now is.
    using Conducted = std::function<void(double* heat)>;

    virtual ~Conduction() = default;

    /// Sets the skin's backing to the solids' temperatures that balance that heat. With `nearby`, the gas is so close
    /// to its state at the last other call that one linear step does it. Collective.
    virtual void settle(const Conducted& conducted, bool nearby) = 0;
};

}  // namespace gusset
