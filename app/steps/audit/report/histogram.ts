import { formatCount } from '../../../runtime/wording.ts';
import type { NearestHistogram } from '../findings.ts';
import { type Html, markup } from './html.ts';

const [WIDTH, HEIGHT] = [812, 250];
const [LEFT, RIGHT, TOP, BOTTOM] = [52, 14, 22, 44];

/** A round step that divides `highest` into at most four. */
function tickStep(highest: number): number {
  for (let power = 1; ; power *= 10) {
    const step = [1, 2, 5].find((factor) => 4 * factor * power >= highest);
    if (step) return step * power;
  }
}

export function drawHistogram({ measure, of, edges, counts, below }: NearestHistogram, threshold: number | null): Html {
  const last = edges[edges.length - 1];
  const highest = Math.max(1, below, ...counts);
  const step = tickStep(highest);
  const ticks = Array.from({ length: Math.ceil(highest / step) + 1 }, (_, i) => i * step);
  const x = (value: number): number => Math.round(LEFT + ((WIDTH - LEFT - RIGHT) * value) / last);
  const y = (count: number): number =>
    Math.round(HEIGHT - BOTTOM - ((HEIGHT - BOTTOM - TOP) * count) / ticks[ticks.length - 1]);
  const bar = (from: number, to: number, count: number, range: string): Html | false => {
    const height = Math.max(1, y(0) - y(count));
    const tone = threshold !== null && from >= threshold ? 'over' : 'under';
    return (
      count > 0 &&
      markup`<rect class="${tone}" x="${x(from) + 1}" y="${y(0) - height}" width="${Math.max(2, x(to) - x(from) - 2)}" height="${height}"><title>${range}: ${formatCount(count)}</title></rect>`
    );
  };
  const marks =
    measure === 'similarity' ? Array.from({ length: 11 }, (_, i) => i / 10) : edges.filter((_, i) => i % 4 === 0);

  return markup`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Held-out records by ${of} to the nearest train record">
${ticks.map((tick) => markup`<line x1="${LEFT}" x2="${WIDTH - RIGHT}" y1="${y(tick)}" y2="${y(tick)}"/><text x="${LEFT - 8}" y="${y(tick) + 4}" text-anchor="end">${formatCount(tick)}</text>`)}
${bar(0, edges[0], below, `below ${edges[0]}`)}
${below > 0 && markup`<text x="${x(edges[0] / 2)}" y="${y(below) - 6}" text-anchor="middle">all below ${edges[0]}</text>`}
${counts.map((count, i) => bar(edges[i], edges[i + 1], count, `${edges[i]} to ${edges[i + 1]}`))}
${marks.map((mark) => markup`<text x="${x(mark)}" y="${y(0) + 17}" text-anchor="middle">${mark}</text>`)}
${threshold !== null && markup`<line class="threshold" x1="${x(threshold)}" x2="${x(threshold)}" y1="${TOP - 6}" y2="${y(0)}"/><text x="${x(threshold)}" y="${TOP - 11}" text-anchor="${threshold > 0.95 ? 'end' : 'middle'}">threshold</text>`}
<text x="${x(last / 2)}" y="${HEIGHT - 6}" text-anchor="middle">${of}</text>
<text x="0" y="${TOP - 11}">records</text>
</svg>`;
}
