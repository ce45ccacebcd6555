import type { ReactElement } from 'react';
import classes from '../sequences.module.css';
import { useResidueColours } from './alphabet.ts';

/** Residues on their colours, as one run of text. With `against`, only those equal to its letter are coloured. */
export function Letters({ text, against }: { text: string; against?: string }): ReactElement {
  const colours = useResidueColours();
  const stops = Array.from(text, (letter, i) => {
    const isColoured = against === undefined || against[i] === letter;
    return `${isColoured ? colours[letter.charCodeAt(0)] : 'transparent'} ${i}ch ${i + 1}ch`;
  });
  return (
    <span className={classes.letters} style={{ backgroundImage: `linear-gradient(to right, ${stops.join(',')})` }}>
      {text}
    </span>
  );
}
