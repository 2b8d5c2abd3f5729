#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gusset::report {

// Arguments are plain text unless they are called markup.

/// Text that stays text, in an element or an attribute. A name of absurd length is cut short.
std::string escaped(std::string_view text, size_t longest = 1000);

/// "12.5", "101325", "3.1e-7"; a dash for what is not a number.
std::string number_text(double value, int digits = 5);

/// A figure's or a field's name as a reader would write it, with its unit: "total pressure [Pa]".
std::string label_of(std::string_view name);

/// The first row is the heading. Rows past the two hundredth are counted, not shown. Empty if there is no other row.
std::string html_table(const std::string& caption, const std::vector<std::vector<std::string>>& rows);

std::string html_figure(const std::string& title, const std::string& drawing_markup,
                        const std::string& legend_markup = "");
std::string legend_entry(const std::string& colour, const std::string& name);

/// A page of sections, which leaves out whatever would take it past 10 MB and says so.
class Page {
public:
    /// A section that gets nothing is left out.
    void section(const std::string& title);
    void add(const std::string& markup);
    void note(const std::string& text);
    std::string document(const std::string& title, const std::string& header_markup) const;

private:
    std::vector<std::pair<std::string, std::string>> sections_;
    size_t size_ = 0;
    int left_out_ = 0;
};

}  // namespace gusset::report
