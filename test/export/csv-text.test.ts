import { expect, test } from 'vitest'
import { csvText } from '../../src/shared/csv-text'

test('numbers keep their sign and every digit', () => {
  expect(csvText([[-1.5, 0.1 + 0.2, -2e-30, Infinity, Number.NaN]])).toBe('-1.5,0.30000000000000004,-2e-30,,\r\n')
})

test.each([
  ['=1+1', "'=1+1"],
  ['-2+3', "'-2+3"],
  ['+1', "'+1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  [' =1', "' =1"],
  ['＝1', "'＝1"],
  ['a;=1+1', "a;'=1+1"],
  ['a\n=1+1', `"a\n'=1+1"`],
  ['say "a, b"', '"say ""a, b"""'],
  ['a = b - c', 'a = b - c'],
])('the text %j stays text', (text, cell) => {
  expect(csvText([[text, 1]])).toBe(`${cell},1\r\n`)
})

test('rows may differ in length', () => {
  expect(csvText([['a'], [1, 2], [], [3]])).toBe('a\r\n1,2\r\n\r\n3\r\n')
})
