// The style sheet of our pages, and the elements that it styles.
#include "report/html/markup.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/text.hpp"

namespace psphunt::html {
namespace {

// The series colours are Okabe and Ito's, which people with colour blindness can tell apart.
constexpr std::string_view kStyle = R"(
:root { color-scheme: light dark; --page: #f4f5f7; --card: #fff; --ink: #1b2130; --soft: #596275; --rule: #dfe2e8;
  --good: #0a7048; --bad: #b3261e }
@media (prefers-color-scheme: dark) { :root { --page: #12151c; --card: #1b202a; --ink: #e6e9ef; --soft: #a0a9ba;
  --rule: #323947; --good: #55d29d; --bad: #ff9088 } }
.s0 { color: #2b83c6 } .s1 { color: #e69f00 } .s2 { color: #009e73 } .s3 { color: #d55e00 } .s4 { color: #cc79a7 }
.s5 { color: #56b4e9 } .s6 { color: #f0e442 } .s7 { color: var(--soft) }
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif;
  overflow-wrap: anywhere }
main { max-width: 1120px; margin: auto; padding: 28px 16px }
h1 { font-size: 26px; line-height: 1.25; margin: 8px 0 }
h2 { font-size: 17px; margin: 0 0 4px }
p, ul { margin: 6px 0 } ul { padding-left: 20px }
.claim { font-size: 18px }
.note, footer { color: var(--soft); font-size: 13px }
.complete, .incomplete { display: inline-block; padding: 1px 12px; border: 2px solid; border-radius: 14px;
  font-size: 13px; font-weight: 600; color: var(--good) }
.incomplete { color: var(--bad) }
section, .figures div { background: var(--card); border: 1px solid var(--rule); border-radius: 8px;
  padding: 14px 18px; min-width: 0 }
section { margin-bottom: 14px }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 14px; margin: 18px 0 14px }
.figures b { display: block; font-size: 22px } .figures span { color: var(--soft) }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 440px), 1fr)); column-gap: 14px }
.pair section { display: flex; flex-direction: column } .pair .plot { margin-top: auto }
.columns { display: flex; flex-wrap: wrap; gap: 0 28px }
.columns > div { flex: 1 1 min-content; min-width: min(100%, 260px) }
h3 { font-size: 15px; margin: 10px 0 0 }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 6px 18px; margin: 8px 0 0 }
dt { font-weight: 600 } dd { margin: 0 } sup { line-height: 0 }
/* A shadow marks each side on which there is more. At an end, a patch that scrolls along covers it. */
.scroll { overflow-x: auto; margin-top: 8px; background:
  linear-gradient(to right, var(--card) 50%, transparent) left / 48px 100% no-repeat local,
  linear-gradient(to left, var(--card) 50%, transparent) right / 48px 100% no-repeat local,
  linear-gradient(to right, #8889, transparent) left / 18px 100% no-repeat,
  linear-gradient(to left, #8889, transparent) right / 18px 100% no-repeat }
table { border-collapse: collapse; width: 100%; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 4px 8px; border-bottom: 1px solid var(--rule); text-align: left; overflow-wrap: normal }
th { color: var(--soft); font-weight: 600; vertical-align: bottom }
.r { text-align: right } td.r { white-space: nowrap } .r + :not(.r) { padding-left: 16px }
summary { margin-top: 8px; font-weight: 600; cursor: pointer }
@media screen { .table:has(details:not([open])) .folded { display: none } }
@media print { details { display: none } }
.legend { font-size: 13px; margin-top: 6px } .legend span { display: inline-block; margin-right: 14px }
.legend i { display: inline-block; width: 10px; height: 10px; margin-right: 5px; border-radius: 2px;
  background: currentColor }
.legend .ring { background: none; border: 1.5px solid; border-radius: 50% }
.plot { container-type: inline-size } .plot > svg { display: block; width: 100% }
svg { overflow: visible; font-size: 12px }
/* The size drops to 0 where the plot is narrower than a label needs. */
svg text { fill: var(--soft); font-size: clamp(0px, (100cqw - var(--needs, 0px)) * 9999, 12px) }
svg .grid { stroke: var(--rule) } svg .mark { fill: currentColor } svg rect { shape-rendering: crispEdges }
svg .level { stroke: var(--soft); stroke-dasharray: 6 4 }
svg .ring { fill: transparent; stroke: currentColor; stroke-width: 1.5 }
svg .curve, svg .cloud { fill: none; stroke: currentColor; stroke-width: 2; stroke-linejoin: round;
  vector-effect: non-scaling-stroke }
svg .cloud { stroke-width: 3; stroke-linecap: round }
@media (max-width: 520px) {
  main { padding: 16px 8px } section, .figures div { padding: 10px } h1 { font-size: 22px } .claim { font-size: 16px }
  table { font-size: 13px } th, td { padding: 4px }
  dl { display: block } dd { margin-bottom: 8px } }
)";

}  // namespace

std::string escaped(std::string_view text) {
  std::string html;
  for (const char c : printable(text)) {
    const bool is_special = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    html += is_special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return html;
}

std::string element(std::string_view tag, std::string_view text, std::string_view css_class) {
  const std::string attribute = css_class.empty() ? "" : fmt::format(R"( class="{}")", css_class);
  return fmt::format("<{0}{1}>{2}</{0}>", tag, attribute, escaped(text));
}

std::string note(std::string_view text) { return element("p", text, "note"); }

std::string bullet_list(const std::vector<std::string>& texts) {
  std::string html = "<ul>";
  for (const std::string& text : texts) html += element("li", text);
  return html + "</ul>";
}

std::string table(const Cells& texts, std::string_view alignment) {
  constexpr std::size_t kRowsUnfolded = 50;
  std::string html = R"(<div class="table"><div class="scroll" tabindex="0"><table>)";
  for (std::size_t row = 0; row < texts.size(); ++row) {
    html += row > kRowsUnfolded ? "\n<tr class=\"folded\">" : "\n<tr>";
    for (std::size_t i = 0; i < texts[row].size(); ++i) {
      const bool on_right = alignment[std::min(i, alignment.size() - 1)] == 'r';
      html += element(row == 0 ? "th" : "td", texts[row][i], on_right ? "r" : "");
    }
    html += "</tr>";
  }
  html += "\n</table></div>";
  if (const std::size_t rows = texts.size() - 1; rows > kRowsUnfolded) {
    html += "<details>" + element("summary", fmt::format("Show all {} rows", with_commas(rows))) + "</details>";
  }
  return html + "</div>";
}

std::string figures(const std::vector<Figure>& texts) {
  std::string html = R"(<div class="figures">)";
  for (const Figure& figure : texts) {
    html += "<div>" + element("b", figure.value) + element("span", figure.label) + "</div>";
  }
  return html + "</div>\n";
}

std::string section(std::string_view id, std::string_view heading_text, std::string_view html) {
  return fmt::format("<section id=\"{}\">{}\n{}\n</section>\n", id, element("h2", heading_text), html);
}

std::string side_by_side(std::string_view html) { return fmt::format("<div class=\"pair\">{}</div>\n", html); }

std::string page(std::string_view title_text, std::string_view html) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
{}
<style>{}</style>
</head>
<body><main>
{}
</main></body>
</html>
)",
                     element("title", title_text), kStyle, html);
}

std::string with_commas(unsigned long long count) { return fmt::format("{}", fmt::group_digits(count)); }

}  // namespace psphunt::html
