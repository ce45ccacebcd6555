import { expect, it } from 'vitest';
import { orderKeys, parseDate } from './dates.ts';

const keys = (values: string[], order?: 'dmy' | 'mdy'): number[] => [
  ...orderKeys({ type: 'text', values }, 'date', 'a.csv', order),
];

it.each([
  ...[
    '2021-03-05',
    '2021/3/5',
    '2021.03.05',
    '20210305',
    '2021-Mar-05',
    '05/03/2021',
    '5.3.21',
    '05-03-2021',
    '5 March 2021',
  ],
  ...['05-Mar-21', '05MAR2021', 'March 5, 2021', 'Mar. 5th, 2021', 'Friday, 5 March 2021', '2021-03-05T00:00:00Z'],
  ...['2021-03-05 01:30+01:30', '2021-03-04T20:30:00.0-0330', '5/3/2021 12:00 AM'],
])('reads %s', (text) => expect(parseDate(text, 'dmy')).toBe(Date.UTC(2021, 2, 5)));

it.each(['2021-03', 'Mar 2021', '03/2021'])('reads the month %s', (text) =>
  expect(parseDate(text, 'dmy')).toBe(Date.UTC(2021, 2)),
);

it.each(['2021-02-30', '2021-13-01', '5 Marzo 2021', 'soon', '2021-03-05 25:00', '0/0/2021'])('refuses %s', (text) =>
  expect(parseDate(text, 'dmy')).toBeNaN(),
);

it('learns the order of day and month from the column, or asks', () => {
  expect(keys(['03/04/2020', '13/04/2020', ''])).toEqual([Date.UTC(2020, 3, 3), Date.UTC(2020, 3, 13), NaN]);
  expect(keys(['03/04/2020', '04/13/99'])).toEqual([Date.UTC(2020, 2, 4), Date.UTC(1999, 3, 13)]);
  expect(() => keys(['03/04/2020', '2020-01-01'])).toThrow('--date-order');
  expect(keys(['03/04/2020'], 'mdy')).toEqual([Date.UTC(2020, 2, 4)]);
  expect(() => keys(['13/04/2020', '04/13/2020'])).toThrow('"13/04/2020" has the day first and "04/13/2020" the month');
  expect(() => keys(['2020-01-01', 'soon'])).toThrow('"soon" in the column "date" of a.csv (index 1)');
});
