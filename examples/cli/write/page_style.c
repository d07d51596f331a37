/* How the page looks: light or dark, wide or narrow, on a screen or on paper. */
#include "page_parts.h"

static const char light[] =
    ":root{color-scheme:light dark;--ink:#1a1a1a;--paper:#fff;--faint:#555;--line:#ccc;"
    "--good:#1a6b38;--good-tint:#e9f5ec;--bad:#b32d00;--bad-tint:#fcefe4;--tint:#f2f2f2}\n";

static const char dark[] =
    ":root{--ink:#e8e8e8;--paper:#16181b;--faint:#a8adb3;--line:#41464c;"
    "--good:#6fd08f;--good-tint:#17291d;--bad:#ff9a6b;--bad-tint:#382118;--tint:#23262a}\n";

static const char text[] =
    "body{font:15px/1.5 system-ui,sans-serif;color:var(--ink);background:var(--paper);"
    "max-width:60rem;margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}\n"
    "h1{font-size:1.6rem;margin:0}h2{font-size:1.15rem;margin:2.2rem 0 .3rem}\n"
    "h3{font-size:1rem;margin:.8rem 0 .2rem}.aside,th,dt,small{color:var(--faint)}\n"
    ".verdict{margin:1rem 0;padding:.8rem 1rem;border-left:6px solid "
    "var(--faint);background:var(--tint)}\n"
    ".verdict.passes{border-color:var(--good);background:var(--good-tint)}\n"
    ".verdict.short{border-color:var(--bad);background:var(--bad-tint)}\n"
    ".verdict h2{font-size:1.3rem;margin:0}.verdict p{margin:.3rem 0}\n"
    ".checks{list-style:none;margin:.5rem 0;padding:0}.checks li{display:flex;margin:.25rem 0}\n"
    ".checks b{flex:0 0 1.4rem}.met b{color:var(--good)}.missed b{color:var(--bad)}\n"
    ".missed{font-weight:600}\n"
    "dl{display:grid;grid-template-columns:repeat(auto-fit,minmax(8rem,1fr));gap:.8rem}\n"
    "dd{margin:0;font-size:1.35rem}small{display:block;font-size:.8rem;line-height:1.3}\n"
    "code,pre{font:.85rem/1.5 ui-monospace,monospace}\n"
    "pre{white-space:pre-wrap;padding:.6rem;background:var(--tint)}\n"
    "summary{cursor:pointer;margin:.5rem 0}\n";

/* A table that is too wide has a shadow at its edge, until its own background scrolls over it. */
static const char tables[] =
    ".scroll{overflow-x:auto;background:linear-gradient(var(--paper) 0 0) right/1rem 100% "
    "no-repeat local,"
    "linear-gradient(90deg,transparent,var(--line)) right/1rem 100% no-repeat}\n"
    "details .scroll{max-height:80vh}\n"
    "table{border-collapse:collapse;font-variant-numeric:tabular-nums}.wide{width:100%}\n"
    "th,td{padding:.25rem .6rem;text-align:right;overflow-wrap:normal}th{font-weight:600}\n"
    "th:first-child,.words td,.make-up{text-align:left}.words th{vertical-align:top}\n"
    "th bdi{display:inline-block;width:max-content;max-width:10rem}th bdi,.words "
    "td{overflow-wrap:anywhere}\n"
    "thead th{box-shadow:inset 0 -1px var(--faint);vertical-align:bottom}\n"
    "details thead th{position:sticky;top:0;background:var(--paper)}\n"
    ".verdict .scroll,.verdict thead th{position:static;background:none}\n"
    ".whole>*{border-bottom:1px solid "
    "var(--line);font-weight:600}.make-up{width:45%;min-width:15rem}\n"
    ".settings{width:100%}.settings th{width:10.5rem;padding-block:0}.settings "
    "td{padding-block:0}\n"
    ".settings tbody{display:grid;grid-template-columns:repeat(auto-fill,minmax(19rem,1fr))}\n"
    ".below{background:var(--bad-tint);color:var(--bad);font-weight:700;white-space:nowrap}\n";

static const char charts[] =
    ".bar{display:flex;height:1.5rem;font-size:.8rem;line-height:1.5rem;text-align:center}\n"
    ".bar span{box-shadow:inset -1px 0 var(--paper);overflow:hidden;white-space:nowrap}\n"
    ".legend{margin:.4rem 0}.legend>span{display:inline-block;margin-right:.9rem}\n"
    ".legend svg{width:.95rem;height:.95rem;margin-right:.3rem;vertical-align:-.12rem}\n"
    ".pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(22rem,100%),1fr));gap:0 "
    "1rem}\n"
    ".scatter{border:1px solid var(--line)}.scatter path{opacity:.75}\n"
    ".strip{width:100%;height:11rem}.flag{fill:var(--bad)}\n"
    ".level{stroke:var(--ink);stroke-dasharray:5 4;vector-effect:non-scaling-stroke}\n"
    ".plot{overflow:visible}text{font-size:13px;fill:var(--faint)}.grid{stroke:var(--line)}\n"
    ".gap{fill:var(--faint);opacity:.25}.used{fill:var(--ink)}\n"
    ".next{fill:var(--paper);stroke:var(--ink);stroke-width:2}\n";

static const char media[] =
    "@media(max-width:40rem){body{margin:1rem "
    "auto}h1{font-size:1.3rem}text{font-size:26px}circle{r:9px}\n"
    "th,td{padding:.25rem .3rem}table{font-size:.85rem}.make-up{min-width:7rem}.bar{font-size:0}}\n"
    "@media print{details .scroll{max-height:none}}\n"
    "*{print-color-adjust:exact;-webkit-print-color-adjust:exact}tr,svg{break-inside:avoid}\n";

void put_style(buffer *out) {
    put_format(out, "<style>\n%s%s%s%s%s", light, text, tables, charts, media);
    put_colour_styles(out, 0);
    put_format(out, "@media screen and (prefers-color-scheme:dark){\n%s", dark);
    put_colour_styles(out, 1);
    put(out, "}\n</style>\n");
}
