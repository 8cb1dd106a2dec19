import { expect, test } from 'vitest'
import loops from '../reference/loops.json'
import { assessFile, expectRelative } from '../support/figures'

const LOOSER = ['ms', 'mt', 'loadIae']
const delayFree = loops.filter(({ design: { plant } }) => typeof plant === 'string' || plant.delay === 0)

test('the reference holds 77 loops without dead time', () => {
  expect(delayFree).toHaveLength(77)
})

test.each(delayFree)('$design.name', ({ design, figures: { stable, crossovers, ...numbers } }) => {
  const { figures } = assessFile(design)
  expect(figures.stable).toBe(stable)

  const printed = JSON.parse(JSON.stringify(figures))
  const absent = Object.keys(numbers).filter((key) => numbers[key] === null)
  expect(absent.map((key) => printed[key])).toEqual(absent.map(() => null))
  for (const [key, value] of Object.entries(numbers).filter(([name]) => !absent.includes(name))) {
    // An overshoot below 1 % is compared absolutely.
    const shift = key === 'overshootPercent' && value < 1 ? 1 - value : 0
    expectRelative(printed[key] + shift, value + shift, LOOSER.includes(key) ? 1e-4 : 1e-6, key)
  }

  expect(stable ? figures.crossovers.length : undefined).toBe(crossovers?.length)
  crossovers?.forEach(({ frequency, marginDeg }, i) => {
    expectRelative(figures.crossovers[i].frequency, frequency, 1e-6, 'frequency')
    expectRelative(figures.crossovers[i].marginDeg, marginDeg, 1e-6, 'margin')
  })
})
