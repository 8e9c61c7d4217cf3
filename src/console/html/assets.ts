// Both are inlined in every page and allowed by their hashes, so the console fetches nothing.

export const STYLE = `
:root { --navy: #1f3864; --line: #d9dee8; --soft: #566076; --good: #2f6b1f; --bad: #b3261e; --warn: #7a5200; }
* { box-sizing: border-box; }
body { margin: 0; font: 16px/1.45 system-ui, sans-serif; color: #1a1f2b; background: #f4f6fa; }
header { display: flex; flex-wrap: wrap; gap: .4rem 1.2rem; align-items: center; padding: .6rem 1rem; background: var(--navy); color: #fff; }
header a { color: #fff; } header form { margin-left: auto; } header :focus-visible { outline-color: #fff; }
header button { padding: .2rem .6rem; margin-left: .5rem; border-color: #fff; }
nav { display: flex; flex-wrap: wrap; gap: .4rem 1.2rem; }
.skip { position: absolute; left: -100vw; } .skip:focus { position: static; }
main { max-width: 68rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; margin: .4rem 0; } h2 { font-size: 1.1rem; margin: 0 0 .6rem; color: var(--navy); }
section, .notice { margin: 1rem 0; padding: 1rem; background: #fff; border: 1px solid var(--line); border-radius: 6px; }
.notice { border-left: 5px solid var(--navy); } .notice p:first-child { margin-top: 0; } .notice p:last-child { margin-bottom: 0; }
.notice.good { border-left-color: var(--good); } .notice.warn { border-left-color: #d99a00; } .notice.bad { border-left-color: var(--bad); }
a { color: #1a4fa3; } small, .soft { color: var(--soft); } :focus-visible { outline: 3px solid #1a73e8; outline-offset: 2px; }
.scroll { overflow-x: auto; }
.scroll + .scroll { margin-top: 1.25rem; } table { width: 100%; border-collapse: collapse; overflow-wrap: normal; }
th, td { padding: .35rem .6rem; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); }
th { font-size: .85rem; color: var(--soft); } td a, time { white-space: nowrap; } .note { max-width: 24rem; font-size: .85rem; color: var(--soft); overflow-wrap: anywhere; } td:first-child { min-width: 6rem; }
.figure { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
tr.total td { font-weight: 600; background: #eef2f9; }
.status { padding: .1rem .55rem; border-radius: 1rem; font-size: .85rem; font-weight: 600; white-space: nowrap; background: #e4e9f2; vertical-align: middle; }
.status.good { background: #e1f1dc; color: var(--good); } .status.warn { background: #fff0c7; color: var(--warn); } .status.bad { background: #fbe2e0; color: var(--bad); }
button, .button { display: inline-block; padding: .5rem 1rem; font: inherit; color: #fff; background: var(--navy); border: 1px solid var(--navy); border-radius: 5px; text-decoration: none; cursor: pointer; }
.quiet { color: var(--navy); background: #fff; } .actions { display: flex; flex-wrap: wrap; gap: .6rem; align-items: end; margin-top: .6rem; }
label { display: block; font-weight: 600; } label + label, label + .actions, .scroll + form { margin-top: .8rem; } label small { font-weight: 400; }
input:not([type=checkbox]), select { display: block; width: 100%; max-width: 32rem; margin-top: .2rem; padding: .45rem; font: inherit; font-weight: 400; border: 1px solid #7d879b; border-radius: 5px; background: #fff; }
progress { width: 100%; height: 1.2rem; } summary { cursor: pointer; padding: .25rem 0; } ul { margin: .3rem 0; padding-left: 1.2rem; }
dl { display: grid; grid-template-columns: minmax(7rem, 12rem) 1fr; gap: .2rem 1rem; margin: .4rem 0 .8rem; } dt { color: var(--soft); } dd { margin: 0; }
svg { display: block; } .chart { width: 100%; height: 15rem; overflow: visible; } .chart text { font-size: 12px; fill: var(--soft); }
.plot { padding: 1.2rem 1.6rem 1.8rem; } .grid { stroke: var(--line); }
.line { fill: none; stroke: var(--navy); stroke-width: 2.5; vector-effect: non-scaling-stroke; } .line.second { stroke: #c55a11; stroke-dasharray: 6 4; }
circle, .total-bar { fill: var(--navy); } .up-bar { fill: #548235; } .down-bar { fill: #c00000; } .bar { width: min(26rem, 30vw); height: 1.2rem; }
@media (max-width: 40rem) { main { padding: .6rem; } section, .notice { padding: .7rem; } th, td { padding: .3rem; font-size: .85rem; } .bar { width: 15vw; } dl { grid-template-columns: 1fr; }
  td:first-child { min-width: 0; } .wide thead { position: absolute; left: -200vw; } .wide tr { display: block; padding: .4rem 0; border-bottom: 1px solid var(--line); }
  .wide td { display: flex; gap: 1rem; justify-content: space-between; padding: .1rem .3rem; border: 0; text-align: right; overflow-wrap: anywhere; }
  .wide td:has(> div:empty) { display: none; }
  .wide td:first-child { font-weight: 600; } .wide td::before { content: attr(data-label); flex: none; font-weight: 400; color: var(--soft); }
}
`;

/** While a run is live, swaps in its progress each second, and reloads once its status changes. */
export const SCRIPT = `
const live = document.getElementById('live');
async function refresh() {
  try {
    const page = new DOMParser().parseFromString(await (await fetch(location.href)).text(), 'text/html');
    const next = page.getElementById('live');
    if (!next) return location.reload();
    live.replaceChildren(...next.childNodes);
  } catch {
    live.textContent = 'The service does not answer. Trying again.';
  }
  setTimeout(refresh, 1000);
}
if (live) setTimeout(refresh, 700);
`;
