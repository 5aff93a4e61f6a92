export const STYLE = `
:root { color-scheme: light dark; --ink: #1b222c; --soft: #566070; --line: #dde1e7; --paper: #fff;
  --panel: #f4f6f9; --accent: #1565b0; --warn: #8a4600; --warn-paper: #fff5e6; }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #e6e9ee; --soft: #a3acb9; --line: #333b47; --paper: #14181f; --panel: #1d232c;
    --accent: #6fb4f5; --warn: #f3b867; --warn-paper: #2d2414; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); overflow-wrap: break-word;
  font: 15px/1.5 system-ui, 'DejaVu Sans', sans-serif; }
main { max-width: 780px; margin: 0 auto; padding: 40px 20px 56px; }
h1 { font-size: 25px; line-height: 1.3; margin: 0 0 12px; font-weight: 650; }
h2 { font-size: 17px; margin: 36px 0 8px; break-after: avoid; }
p, ul { margin: 8px 0; }
ul { padding-left: 20px; }
small, .soft { color: var(--soft); }
small { font-size: 12.5px; font-weight: normal; }
.log b { overflow-wrap: anywhere; }
.notice { background: var(--warn-paper); border-left: 4px solid var(--warn); padding: 10px 14px;
  margin: 0 0 16px; break-inside: avoid; }
.notice b, .tag { color: var(--warn); }
.tag { font-size: 12px; font-weight: 600; white-space: nowrap; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: 7px 14px 7px 0;
  border-bottom: 1px solid var(--line); }
thead th { font-size: 13px; color: var(--soft); }
tbody th { font-weight: normal; }
tr, figure, .whole { break-inside: avoid; }
.recommended b { color: var(--accent); }
td > b, td > small { white-space: nowrap; margin-right: 4px; }
pre { background: var(--panel); padding: 12px 14px; border-radius: 6px; white-space: pre-wrap;
  overflow-wrap: anywhere; font: 12.5px/1.5 ui-monospace, 'DejaVu Sans Mono', monospace;
  break-inside: avoid; }
figure { margin: 8px 0; }
svg { max-width: 100%; height: auto; }
footer { margin-top: 36px; font-size: 12.5px; color: var(--soft); }
@media (max-width: 520px) {
  h1 { font-size: 20px; }
  td > small { display: block; white-space: normal; }
}
@page { margin: 16mm; }
@media print {
  body { font-size: 10pt; print-color-adjust: exact; }
  main { padding: 0; max-width: none; }
  h1 { font-size: 17pt; }
  h2 { margin-top: 22px; }
}
`;
