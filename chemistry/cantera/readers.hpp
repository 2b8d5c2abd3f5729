#pragma once

#include "chemistry/mechanism.hpp"

namespace gusset {

/// An item of a section of a Cantera file, with the units that hold there.
struct Entry {
    Config config;
    Units units;
};

/// The files that one mechanism draws on, each read once.
class MechanismFiles {
public:
    /// `source` is as in read_mechanism.
    explicit MechanismFiles(const std::string& source);

    const Config& root() const { return root_; }
    /// The items of `section`, or of `other.yaml/section`. `place` is blamed if there is none.
    std::vector<Entry> section(const std::string& name, const Config& place);

private:
    Config other_file(const std::string& name, const Config& place);

    std::string source_;
    Config root_;
    std::map<std::string, Config> others_;
};

/// The text of a file in chemistry/data, by its name without ".yaml"; null if there is none.
const char* shipped_text(const std::string& name);

/// Atomic weights [kg/mol] by symbol.
using Elements = std::map<std::string, double>;
Elements standard_elements();
/// "AR" is Ar.
std::string element_symbol(const std::string& written);

Species read_species(const Entry& entry, const Elements& elements);

/// What to do about a name that is not one of the phase's species.
struct Undeclared {
    bool skip_reaction = false, skip_third_body = false;
};

/// Collects reactions, and refuses those that are unbalanced or that repeat one another unannounced.
class ReactionReader {
public:
    explicit ReactionReader(const std::vector<Species>& species);

    void read(const Entry& entry, Undeclared undeclared);
    const std::vector<Reaction>& reactions() const { return reactions_; }

private:
    /// As in Cantera, a name that no species has exactly means the only one that has its letters in another case.
    std::string declared_name(const std::string& written) const;
    int index(const std::string& name, const Config& place) const;
    Collider read_collider(const Config& reaction, const std::string& name, bool skip_undeclared) const;
    void read_orders(const Config& config, Reaction& reaction) const;
    void read_two_temperature(const Entry& entry, double order, Reaction& reaction) const;
    void check_balance(const Config& equation, const Reaction& reaction) const;
    void check_duplicates(const Config& config, const std::string& kind, const Reaction& reaction);

    const std::vector<Species>& species_;
    std::map<std::string, int> indices_;
    std::vector<Reaction> reactions_;
    std::vector<Config> configs_;
    /// Reactions by their kind and their two sides, in either order.
    std::map<std::tuple<std::string, BySpecies, BySpecies>, std::vector<size_t>> alike_;
};

}  // namespace gusset
