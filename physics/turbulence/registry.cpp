#include "physics/turbulence/model.hpp"

#include <map>

namespace gusset {

const std::map<std::string, std::unique_ptr<TurbulenceModel> (*)(const Config&)> turbulence_models = {
    {"baldwin-lomax", make_model<class BaldwinLomax>},
    {"cebeci-smith", make_model<class CebeciSmith>},
    {"hellsten-earsm", make_model<class HellstenEarsm>},
    {"pdh", make_model<class PengDavidsonHolmberg>},
    {"sa", make_model<class SpalartAllmaras>},
    {"sa-qcr", make_model<class SpalartAllmarasQcr>},
    {"smagorinsky", make_model<class Smagorinsky>},
    {"sst", make_model<class Sst>},
    {"sst-v", make_model<class SstVorticity>},
    {"wale", make_model<class Wale>},
    {"wilcox-1988", make_model<class Wilcox1988>},
    {"wilcox-1998", make_model<class Wilcox1998>},
    {"wilcox-2006", make_model<class Wilcox2006>},
    {"vreman", make_model<class Vreman>},
    {"sa-iddes", make_model<class SpalartAllmarasIddes>},
    {"sst-iddes", make_model<class SstIddes>},
};

std::vector<std::string> turbulence_model_names() {
    std::vector<std::string> names;
    for (const auto& entry : turbulence_models) names.push_back(entry.first);
    return names;
}

std::unique_ptr<TurbulenceModel> make_turbulence_model(const Config& turbulence, const std::string& fallback) {
    const std::string name = turbulence["model"].choice("turbulence model", turbulence_model_names(), fallback);
    return turbulence_models.at(name)(turbulence);
}

}  // namespace gusset
