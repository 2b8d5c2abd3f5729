#include "output/report/html.hpp"

#include <fmt/core.h>

#include <cmath>

namespace gusset::report {
namespace {

constexpr std::string_view style = R"css(
body { font: 15px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; color: #1d2530; background: #fff;
       max-width: 1030px; margin: 0 auto; padding: 28px 20px 60px; overflow-wrap: anywhere }
h1 { font-size: 28px; margin: 0 0 4px }
h2 { font-size: 20px; margin: 36px 0 14px; padding-bottom: 5px; border-bottom: 1px solid #ccd2da; break-after: avoid }
nav { margin-top: 18px; display: flex; flex-wrap: wrap; gap: 4px 20px }
a { color: #1f66b0; text-decoration: none }
.status { font-size: 14px; vertical-align: middle; margin-left: 12px; padding: 3px 11px; border-radius: 12px;
          color: #fff; background: #23795a }
.status.stopped { background: #a86500 }
.status.diverged { background: #b3261e }
.facts { display: flex; flex-wrap: wrap; gap: 10px; margin: 16px 0 }
.facts div { flex: 1 0 120px; background: #f2f5f8; border-radius: 6px; padding: 9px 13px; font-size: 13px; color: #535e6c }
.facts b { display: block; font-size: 20px; color: #1d2530 }
.verdict { background: #e8f5ee; border-left: 4px solid #23795a; padding: 9px 12px; margin: 14px 0 }
.verdict.doubtful { background: #fff6e2; border-color: #d99a1e }
.verdict ul { margin: 0; padding-left: 20px }
.warning { background: #fff6e2; border-left: 4px solid #d99a1e; padding: 7px 12px; margin: 8px 0; white-space: pre-wrap }
.warning::first-letter { text-transform: uppercase }
.flow { display: flex; flex-wrap: wrap; gap: 20px 28px; align-items: flex-start }
.note { flex-basis: 100%; margin: 0; font-size: 14px; color: #535e6c }
figure { margin: 0; max-width: 100%; break-inside: avoid }
figcaption, caption { font-weight: 600; font-size: 14px; text-align: left; padding-bottom: 3px }
svg { display: block; max-width: 100%; font-size: 12px; fill: #39434f }
.axis, .rule, .curve, .dots { fill: none }
.axis { stroke: #77818e }
.rule { stroke: #e6eaef }
.curve, .dots { stroke-width: 1.6; stroke-linecap: round; stroke-linejoin: round }
.dots { stroke-width: 2.6 }
.measured { stroke-width: 7 }
.inner { stroke-width: 4.4 }
.dashed { stroke-dasharray: 5 4 }
.legend { display: flex; flex-wrap: wrap; gap: 0 14px; font-size: 13px; margin-left: 72px; contain: inline-size }
.legend i { display: inline-block; width: 11px; height: 11px; margin-right: 5px; border-radius: 2px;
            print-color-adjust: exact }
.table { max-width: 100%; overflow-x: auto }
table { border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: 4px 0 4px 18px; text-align: right; border-bottom: 1px solid #e6eaef }
td { white-space: nowrap }
th { color: #535e6c; font-weight: 500; vertical-align: bottom; border-bottom-color: #aab2bd }
th:first-child, td:first-child { text-align: left; padding-left: 0 }
pre { flex-basis: 100%; margin: 0; padding: 12px; background: #f2f5f8; border-radius: 6px; font-size: 13px;
      white-space: pre-wrap }
@media print { nav { display: none } body { zoom: 0.68; max-width: none } }
)css";

}  // namespace

std::string escaped(std::string_view text, size_t longest) {
    std::string result;
    for (const char letter : text.substr(0, longest)) {
        const bool markup = std::string_view("<>&\"'").find(letter) != std::string_view::npos;
        result += markup ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
    }
    return text.size() > longest ? result + "…" : result;
}

std::string number_text(double value, int digits) {
    if (!std::isfinite(value)) return "–";
    if (value == 0) return "0";
    const std::string text = fmt::format("{:.{}g}", value, digits);
    const size_t mark = text.find('e');
    if (mark == std::string::npos) return text;
    const int exponent = std::stoi(text.substr(mark + 1));
    if (exponent >= 0 && exponent < 6) return fmt::format("{:.0f}", value);
    return fmt::format("{}e{}", text.substr(0, mark), exponent);
}

std::string html_table(const std::string& caption, const std::vector<std::vector<std::string>>& rows) {
    constexpr size_t most_rows = 200;
    if (rows.size() < 2) return "";
    std::string markup = R"(<div class="table"><table><caption>)" + escaped(caption) + "</caption>";
    for (size_t row = 0; row < rows.size() && row <= most_rows; ++row) {
        markup += "<tr>";
        for (const std::string& cell : rows[row])
            markup += fmt::format("<{0}>{1}</{0}>", row ? "td" : "th", escaped(cell));
        markup += "</tr>\n";
    }
    if (rows.size() > most_rows + 1)
        markup += fmt::format("<tr><td>and {} more</td></tr>", rows.size() - most_rows - 1);
    return markup + "</table></div>\n";
}

std::string html_figure(const std::string& title, const std::string& drawing_markup, const std::string& legend_markup) {
    return fmt::format("<figure><figcaption>{}</figcaption>{}<div class=\"legend\">{}</div></figure>\n", escaped(title),
                       drawing_markup, legend_markup);
}

std::string legend_entry(const std::string& colour, const std::string& name) {
    return fmt::format(R"(<span><i style="background:{}"></i>{}</span>)", colour, escaped(name));
}

void Page::section(const std::string& title) {
    sections_.emplace_back(title, "");
}

void Page::add(const std::string& markup) {
    // The rest is for the header and for the small tables that follow the pictures.
    constexpr size_t small = 20'000, most_with_large = 8'500'000, most = 9'300'000;
    if (size_ + markup.size() > (markup.size() > small ? most_with_large : most)) {
        ++left_out_;
        return;
    }
    size_ += markup.size();
    sections_.back().second += markup;
}

void Page::note(const std::string& text) {
    add("<p class=\"note\">" + escaped(text) + "</p>\n");
}

std::string Page::document(const std::string& title, const std::string& header_markup) const {
    std::string links, body;
    for (size_t n = 0; n < sections_.size(); ++n) {
        const auto& [heading, markup] = sections_[n];
        if (markup.empty()) continue;
        links += fmt::format(R"(<a href="#s{}">{}</a>)", n, escaped(heading));
        body += fmt::format("<h2 id=\"s{}\">{}</h2>\n<div class=\"flow\">\n{}</div>\n", n, escaped(heading), markup);
    }
    if (left_out_)
        body +=
            fmt::format("<p class=\"warning\">{} figures are left out, to keep this page under 10 MB.</p>", left_out_);
    return fmt::format(R"html(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{} – Gusset</title><style>{}</style></head>
<body>{}<nav>{}</nav>
{}</body></html>
)html",
                       escaped(title), style, header_markup, links, body);
}

}  // namespace gusset::report
