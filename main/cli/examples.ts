/** The end of a command's help: `command.addHelpText('after', examples('aliquot inspect reads.bam'))`. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
