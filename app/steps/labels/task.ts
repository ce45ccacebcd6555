// The one rule that tells classes from a measurement, for the split, the audit and the bundle.
import { namesClasses, namesMeasurement } from '../../dataset/columnNames.ts';

/** Codes count from 0. A short scale counts from 1 or -1, and a longer one is more likely a count. */
const MOST_CODES = 32;
const MOST_GRADES = 12;

/** The values that occur, in order. Among 0 and 1 there are both classes, even if one does not occur. */
export function classValues(values: Float64Array): number[] {
  const distinct = [...new Set(values)].filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  return distinct.every((value) => value === 0 || value === 1) ? [0, 1] : distinct;
}

/** The classes, if a column of numbers holds classes. */
export function numberedClasses(name: string, values: Float64Array): number[] | undefined {
  if (!values.every((value) => Number.isInteger(value) || Number.isNaN(value))) return undefined;
  const classes = classValues(values);
  const [first, last] = [classes[0], classes[classes.length - 1]];
  const gapless = last - first === classes.length - 1;
  if (gapless && first === 0 && classes.length <= MOST_CODES) return classes;

  const present = values.reduce((count, value) => count + Number(!Number.isNaN(value)), 0);
  if (classes.length < 2 || classes.length === present) return undefined;
  const numbered = gapless && Math.abs(first) <= 1;
  // A class or two of a few may be absent.
  const sparse = Math.abs(first) <= 1 && classes.length <= MOST_GRADES && last <= 2 * classes.length;
  if (namesClasses(name) || ((numbered || sparse) && /^labels?$/i.test(name))) return classes;
  if (classes.length === 2 && first === -1 && classes[1] === 1) return classes;
  const few = classes.length === 2 || (numbered && classes.length <= MOST_GRADES);
  return few && !namesMeasurement(name) ? classes : undefined;
}
