import { expect, test } from 'vitest';
import { jsonBlock, plain } from './markdown.ts';

test.each([
  ['HIV_active (n = 3)', 'HIV_active (n = 3)'],
  ['<script>&', '&lt;script&gt;&amp;'],
  ['- _a_ **b** `c`', String.raw`\- \_a\_ \*\*b\*\* ${'\\`c\\`'}`],
  ['=1+1', String.raw`\=1+1`],
  ['a\n# b|c', String.raw`a \# b\|c`],
  ['![x](http://y)', String.raw`!\[x\](http\://y)`],
])('%j stays text', (text, escaped) => {
  expect(plain(text)).toBe(escaped);
});

test('a block of JSON holds no markup, and the same value', () => {
  const value = { name: '\n```\n<b>' };
  const body = jsonBlock(value).split('\n').slice(1, -1).join('\n');
  expect(body).not.toMatch(/[`<>]/);
  expect(JSON.parse(body)).toEqual(value);
});
