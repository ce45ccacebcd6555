import { counted, formatCount, formatShare } from '../../app/runtime/wording.ts';
import type { Audit, LeakingPair } from '../../app/steps/audit/findings.ts';
import {
  combinationTable,
  duplicatesSentence,
  exposureTable,
  formatScores,
  makeupTable,
  metricNames,
  scoredLabels,
  verdictLines,
} from '../../app/steps/audit/phrases.ts';
import type { SplitSummary } from '../../app/steps/split/split.ts';
import { aligned } from './terminal.ts';

const PAIRS_SHOWN = 5;

/** Each split's size and, if there is just one label of two classes, the share of its second. */
export function sizeLines({ names, sizes, dropped, labels }: SplitSummary): string[] {
  const kept = names.reduce((sum, name) => sum + sizes[name], 0);
  const width = formatCount(Math.max(...Object.values(sizes))).length;
  const label = labels.length === 1 && labels[0].classes.length === 2 ? labels[0] : undefined;
  const rows = names.map((name, part) => {
    const [first, second] = label?.counts[part] ?? [0, 0];
    const share =
      label && first + second > 0
        ? [`${label.name} = ${label.classes[1]} in ${formatShare(second / (first + second))}`]
        : [];
    return [
      `  ${name}`,
      formatCount(sizes[name]).padStart(width),
      formatShare(sizes[name] / kept).padStart(5),
      ...share,
    ];
  });
  const nameWidth = Math.max(...[...names, ...(dropped.length > 0 ? ['dropped'] : [])].map((name) => name.length)) + 2;
  return [
    ...aligned(rows.map(([name, ...rest]) => [name.padEnd(nameWidth), ...rest])),
    ...dropped.map(
      ({ reason, count }) => `${'  dropped'.padEnd(nameWidth)}  ${formatCount(count).padStart(width)}  ${reason}`,
    ),
  ];
}

export function auditLines(audit: Audit): string[] {
  const { verdict, nearest, worstPairs, sharedGroups, combinations, duplicates, makeup, memoriser } = audit;
  const lines = [audit.description, ...sizeLines(audit), '', audit.definition, ...verdictLines(verdict)];
  if (nearest) {
    const median = nearest.median === null ? `below ${nearest.edges[0]}` : Number(nearest.median.toPrecision(3));
    lines.push(`The median ${nearest.measure} to the nearest train record is ${median}.`);
  }
  if (sharedGroups?.count)
    lines.push(`In more than one split: ${counted(sharedGroups.count, 'group')} of "${sharedGroups.column}".`);
  if (duplicates) lines.push(duplicatesSentence(duplicates));
  const ways = exposureTable(audit);
  if (ways) lines.push(...tableLines(ways));
  if (combinations?.length) lines.push(...tableLines(combinationTable(combinations)));
  if (makeup) lines.push(...tableLines(makeupTable(makeup)));
  if (memoriser.length > 0) {
    const rows = memoriser.map((entry) => [
      `  ${metricNames[entry.metric]} of ${scoredLabels(entry)}`,
      ...formatScores(entry),
    ]);
    lines.push(
      '',
      ...aligned([['Copying the nearest train label', 'this split (95%)', 'at random (95%)', 'guessing'], ...rows]),
    );
  }
  return [
    ...lines,
    ...pairLines('The worst pairs', worstPairs),
    ...pairLines('The worst overlaps', audit.worstOverlaps ?? []),
    ...pairLines('Shared regions, by a second look', verdict.secondLook?.worstPairs ?? []),
  ];
}

function tableLines(rows: string[][]): string[] {
  return ['', ...aligned(rows.map(([first, ...rest], row) => [row ? `  ${first}` : first, ...rest]))];
}

function pairLines(title: string, pairs: LeakingPair[]): string[] {
  const rows = pairs
    .slice(0, PAIRS_SHOWN)
    .map(({ first, second, similarity }) => [
      `  ${similarity.toFixed(3)}`,
      first.split,
      first.id,
      second.split,
      second.id,
    ]);
  return rows.length > 0 ? ['', title, ...aligned(rows)] : [];
}
