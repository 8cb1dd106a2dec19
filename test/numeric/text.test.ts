import { expect, test } from 'vitest'
import { alignedLines, shortened } from '../../src/shared/format'

test('a shortened name keeps its characters whole', () => {
  expect([shortened('ab😀😀cd', 4), shortened('ab😀😀', 4)]).toEqual(['ab😀…', 'ab😀😀'])
})

test('columns are as wide as their widest cell, and no line ends in blanks', () => {
  expect(
    alignedLines([
      ['Figure', 'Limit'],
      ['Ms', ''],
    ]),
  ).toEqual(['Figure  Limit', 'Ms'])
})
