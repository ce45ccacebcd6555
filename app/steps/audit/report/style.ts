import { Html } from './html.ts';

export const style = new Html(`
:root {
  color-scheme: light dark;
  --page: #fff; --panel: #f6f7f9; --line: #dfe3e8; --text: #1c2127; --dim: #5c6672;
  --leak: #b8400a; --sound: #00704f; --doubt: #8a6100; --bar: #8795a5;
  --train: #2f6fb7; --valid: #e3a723; --test: #c8465f; --dropped: #b9bfc7; --fold: #7c6bb0;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #17191c; --panel: #202328; --line: #353a42; --text: #e4e7eb; --dim: #9ba5b1;
    --leak: #ff9360; --sound: #4cd0a5; --doubt: #f0c04e; --bar: #6b7989;
    --train: #5b9be0; --valid: #f0c04e; --test: #e8657d; --dropped: #565d66; --fold: #a797dd;
  }
}
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 860px; margin: 0 auto; padding: 40px 24px 64px; }
h1 { margin: 0 0 20px; font-size: 26px; overflow-wrap: anywhere; }
h2 { margin: 40px 0 6px; font-size: 17px; }
p { margin: 6px 0 12px; }
.dim, footer { color: var(--dim); font-size: 13.5px; }
footer { margin-top: 48px; padding-top: 12px; border-top: 1px solid var(--line); }
.verdict { padding: 18px 22px 10px; border-left: 4px solid var(--tone); border-radius: 4px; background: var(--panel); }
.verdict h2 { margin: 0; color: var(--tone); font-size: 20px; }
.leaks { --tone: var(--leak); }
.sound { --tone: var(--sound); }
.doubtful { --tone: var(--doubt); }
.withheld { --tone: var(--dim); }
dl { display: flex; flex-wrap: wrap; gap: 8px 44px; margin: 14px 0; }
dl div { display: flex; flex-direction: column-reverse; }
dt { color: var(--dim); font-size: 13.5px; }
dd { margin: 0; font-size: 28px; font-weight: 600; line-height: 1.2; }
.scroll { overflow-x: auto; margin-bottom: 12px; }
table { width: 100%; border-collapse: collapse; font-size: 14px; }
th, td { padding: 5px 16px 5px 0; border-bottom: 1px solid var(--line); text-align: left; }
td { overflow-wrap: anywhere; }
th { color: var(--dim); font-size: 13px; font-weight: 500; }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.split { white-space: nowrap; }
.split i { display: inline-block; width: 9px; height: 9px; margin-right: 6px; border-radius: 2px; }
.sizes { display: flex; gap: 2px; height: 14px; margin: 12px 0; border-radius: 3px; overflow: hidden; }
.train { background: var(--train); }
.valid { background: var(--valid); }
.test { background: var(--test); }
.dropped { background: var(--dropped); }
.fold { background: var(--fold); }
svg { width: 100%; height: auto; }
svg text { fill: var(--dim); font-size: 12px; }
svg line { stroke: var(--line); }
svg rect { fill: var(--bar); }
svg .over { fill: var(--leak); }
svg .threshold { stroke: var(--text); stroke-dasharray: 4 3; }
summary { margin: 8px 0; cursor: pointer; }
@media print { * { print-color-adjust: exact; } h2 { break-after: avoid; } svg, tr { break-inside: avoid; } }
`);
