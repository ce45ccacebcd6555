/** Text that Markdown shows as it is, on one line, whatever markup it holds. */
export function plain(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')
    .trim()
    .replace(/[\\`*[\]|#~$@]|^[-+=]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/)|(?<=www)\./gi, '\\$&')
    .replace(/[&<>]/g, (mark) => ({ '&': '&amp;', '<': '&lt;' })[mark] ?? '&gt;');
}

export function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return [header.map(plain), header.map(() => '---'), ...rows.map((row) => row.map(plain))].map(line).join('\n');
}

export function bullets(items: string[]): string {
  return items.map((item) => `- ${plain(item)}`).join('\n');
}

/** No line of JSON can close the fence, and its markup is escaped as JSON allows. */
export function jsonBlock(value: unknown): string {
  const escape = (mark: string): string => `\\u00${mark.charCodeAt(0).toString(16)}`;
  return `\`\`\`json\n${JSON.stringify(value, undefined, 2).replace(/[<>`]/g, escape)}\n\`\`\``;
}
