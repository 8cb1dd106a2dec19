import { describe, expect, test } from 'vitest'
import loops from '../reference/loops.json'
import { figuresOf } from './helpers'

const delayed = loops.filter(({ design }) => design.plant.delay > 0)

describe('the reference loops with dead time', () => {
  test('are four', () => expect(delayed).toHaveLength(4))

  test.each(delayed)('$design.name matches to 1e-6', ({ design, figures: { stable, crossovers, ...expected } }) => {
    const figures = figuresOf(design.plant, design.controller)
    expect(figures.stable).toBe(stable)
    expect(figures.estimated).toBeUndefined()
    expect(figures.crossovers).toEqual(
      crossovers.map(({ frequency, marginDeg }) => ({
        frequency: expect.closeTo(frequency, 6),
        marginDeg: expect.closeTo(marginDeg, 5),
      })),
    )
    expect(Number.isNaN(figures.gainMarginDown)).toBe(expected.gainMarginDown === null)
    for (const [key, value] of Object.entries(expected).filter((entry) => entry[1] !== null)) {
      expect(Math.abs(figures[key] - value), key).toBeLessThanOrEqual(1e-6 * value)
    }
  })
})
