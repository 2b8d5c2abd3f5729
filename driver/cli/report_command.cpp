#include "core/error.hpp"
#include "driver/cli/commands.hpp"
#include "output/report/report.hpp"

#include <cstdio>

namespace gusset {

int report_command(const std::vector<std::string>& arguments) {
    constexpr const char* usage =
        "Usage: gusset report DIR\n\n"
        "Writes DIR/report.html again from the files that a run left in DIR.\n\n"
        "Example:\n  gusset report inlet.out";
    if (arguments.size() == 1 && (arguments[0] == "--help" || arguments[0] == "-h")) {
        std::puts(usage);
    } else if (arguments.size() == 1) {
        std::printf("Wrote %s\n", report::write_report(arguments[0]).c_str());
    } else {
        refuse("give one results folder.\n{}", usage);
    }
    return static_cast<int>(Exit::done);
}

}  // namespace gusset
