/** 41127 as "41,127". */
export function formatCount(count: number): string {
  // Loading a locale costs every thread 20 ms, and whole numbers need none.
  return Number.isSafeInteger(count) ? String(count).replace(/\B(?=(\d{3})+$)/g, ',') : count.toLocaleString('en-US');
}

/** "1 read", "2,050 reads". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** 0.125 as "12.5%". A share that is not exactly none or all never reads as 0% or 100%. */
export function formatShare(share: number): string {
  const percent = Number((100 * share).toFixed(1));
  if (percent === 0 && share > 0) return '<0.1%';
  if (percent === 100 && share < 1) return '>99.9%';
  return `${percent}%`;
}

/** 1,500,000 as "1.5 MB". */
export function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, rounded)) / 3));
  return `${rounded / 1000 ** power} ${units[power]}`;
}

/** "a, b, c and 4 more". */
export function listed(items: readonly (string | number)[], most = 8): string {
  const shown = items.length > most ? [...items.slice(0, most), `${formatCount(items.length - most)} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function sentenceOf(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
