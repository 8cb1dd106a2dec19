import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { CONTROLLER_FORMS } from '../../src/shared/control/controller-form'
import type { Plant } from '../../src/shared/control/plant'
import { assess } from '../../src/shared/design/assess'
import { parseDesign, type Design } from '../../src/shared/design/design'
import { EXAMPLE_DESIGNS } from '../../src/shared/design/examples'
import { suggestDesign } from '../../src/shared/design/offer'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import { verdictOf } from '../../src/shared/design/verdict'
import { InputError } from '../../src/shared/input-error'
import { naturalForm, traitsOf } from '../../src/shared/plants/advice/plant-traits'
import { referenceDesign } from '../../src/shared/plants/advice/reference-design'
import { resolvePlant } from '../../src/shared/plants/plant-spec'
import { PLANT_PRESETS } from '../../src/shared/plants/presets'
import optima from '../reference/optima.json'
import { GALLERY } from './gallery'

const PLANTS = [...Object.values(GALLERY), ...Object.keys(PLANT_PRESETS)]
const rangesOf = (design: object) => tunableDesign(parseDesign(design)).ranges
const tuned = (design: Design | object, budget: number) =>
  tune(tunableDesign(parseDesign({ ...design, gainTolerance: 0, optimizer: { budget } }))).result

/** The plant slowed down by `time`, and multiplied by `gain`. */
function rescaled({ num, den, delay }: Plant, time: number, gain: number): Plant {
  const stretch = (falling: number[], factor: number) =>
    falling.map((value, i) => factor * value * time ** (falling.length - 1 - i))
  return { num: stretch(num, gain), den: stretch(den, 1), delay: delay * time }
}

describe('derived ranges', () => {
  test.for(PLANTS)('of %s rest on a design that the exact evaluator confirms', (plant) => {
    const traits = traitsOf(resolvePlant(plant))
    const { pid, estimate } = referenceDesign(traits, naturalForm(traits))
    const { stable, ms, mt } = assess(parseDesign({ plant, gainTolerance: 0 }), { ...pid, K: traits.sign * pid.K }).figures
    expect(stable).toBe(true)
    expect(Math.max(ms, mt) / estimate!.peak).toBeCloseTo(1, 0.7)
  })

  // Without a pole or a delay to set the time scale, the gain sets it.
  test.for(Object.values(GALLERY).filter((plant) => !['5', '1/s', '1/s^2'].includes(plant)))(
    'of %s scale with its time and gain',
    (text) => {
      const plain = Object.entries(rangesOf({ plant: text }))
      for (const [time, gain] of [
        [1e-6, 1e6],
        [3600, -1e-6],
      ]) {
        const expected = plain.map(([key, ends]) =>
          ends!.map((end) => (key === 'K' ? end / gain : end * time)).toSorted((a, b) => a - b),
        )
        const ratios = Object.values(rangesOf({ plant: rescaled(resolvePlant(text), time, gain) })).flatMap((ends, i) =>
          ends!.map((end, j) => end / expected[i][j]),
        )
        expect(ratios).toEqual(expected.flat().map(() => expect.closeTo(1, 1.5)))
      }
    },
  )

  test('give the same loop from microseconds to hours', () => {
    const plant = resolvePlant('(1-s)/(s+1)^3')
    const { settlingTime } = tuned({ plant }, 3000).figures
    expect(tuned({ plant: rescaled(plant, 1e-6, 1e6) }, 3000).figures.settlingTime / 1e-6 / settlingTime).toBeCloseTo(1, 1.5)
    expect(tuned({ plant: rescaled(plant, 3600, -1e-6) }, 3000).figures.settlingTime / 3600 / settlingTime).toBeCloseTo(1, 1.5)
  })

  test.for(optima)('contain the best known design for $design.name', ({ design, bestKnown }) => {
    const ranges = rangesOf({ plant: design.plant, controller: bestKnown.controller })
    expect(Object.keys(ranges)).toEqual(Object.keys(bestKnown.controller))
    for (const [key, value] of Object.entries(bestKnown.controller) as ['K', number][]) {
      expect(value).toBeGreaterThan(ranges[key]![0])
      expect(value).toBeLessThan(ranges[key]![1])
    }
  })

  test('are written out, so that a stored design reads back unchanged', () => {
    const designs = [
      ...EXAMPLE_DESIGNS,
      { plant: 'fopdt', form: 'P', controller: { K: 1, Ti: 2 } },
      { plant: '1/s', controller: { Td: 1 } },
    ]
    for (const input of designs) {
      const design = tunableDesign(parseDesign(input))
      expect(tunableDesign(parseDesign(JSON.parse(JSON.stringify(design))))).toEqual(design)
    }
  })

  test('exist for any plant, or the fault is named', async () => {
    const coefficient = fc.tuple(
      fc.constantFrom(0, 1, 1, 1, -1, 2.5),
      fc.oneof(fc.constant(0), fc.integer({ min: -8, max: 8 }), fc.integer({ min: -149, max: 149 })),
    )
    const list = fc.array(
      coefficient.map(([digits, power]) => digits * 10 ** power),
      { minLength: 1, maxLength: 6 },
    )
    const design = fc.record({
      plant: fc.record({ num: list, den: list, delay: fc.constantFrom(0, 1e-9, 1, 1e9) }),
      form: fc.constantFrom(undefined, ...CONTROLLER_FORMS),
    })
    const isSound = (input: object) => {
      try {
        return Object.values(rangesOf(input)).every((ends) => ends!.every(Number.isFinite) && ends![0] <= ends![1])
      } catch (error) {
        return error instanceof InputError
      }
    }
    await fc.assert(
      fc.property(design, (input) => {
        expect(isSound(input)).toBe(true)
      }),
      { seed: 4, numRuns: 150 },
    )
  })
})

describe('the form of the controller', () => {
  test.for<[object, string]>([
    [{ plant: 'fopdt' }, 'K Ti Td'],
    [{ plant: 'exp(-s)' }, 'K Ti'],
    [{ plant: 's/(s+1)^2' }, 'K'],
    [{ plant: 'fopdt', controller: { K: 1, Ti: 5 } }, 'K Ti'],
    [{ plant: 'fopdt', controller: { K: 1, Ti: 5 }, form: 'PD' }, 'K Td'],
    [{ plant: 'fopdt', ranges: { K: [1, 2] }, form: 'PI' }, 'K Ti'],
    [{ plant: 'maglev', form: 'PD' }, 'K Td Tf'],
    [{ plant: 'exp(-s)', form: 'PID' }, 'K Ti Td Tf'],
  ])('for %j has %s', ([design, keys]) => {
    expect(Object.keys(tuned(design, 20).controller).join(' ')).toBe(keys)
  })

  test('may not contradict the ranges', () => {
    expect(() => rangesOf({ plant: 'fopdt', form: 'PI', ranges: { Td: [1, 2] } })).toThrow('ranges.Td: a PI controller has no Td')
  })
})

describe('the offered goal', () => {
  test.for(PLANTS.filter((plant) => ![GALLERY['zero at the origin'], GALLERY['unstable and long delay']].includes(plant)))(
    'gives %s a robust design without steady error',
    (plant) => {
      const { feasible, figures } = tuned(suggestDesign(parseDesign({ plant })), 400)
      expect(feasible).toBe(true)
      expect(figures.ms).toBeLessThanOrEqual(2)
      expect(figures.phaseMarginDeg).toBeGreaterThan(30)
      expect(figures.overshootPercent).toBeLessThanOrEqual(20)
      expect(figures.iae).toBeLessThan(Infinity)
    },
  )
})

describe('a plant that no PID stabilises', () => {
  test.for([
    [{ plant: 'exp(-3s)/(s-1)' }, /unstable/],
    [{ plant: '1/s^4' }, /unstable/],
    [{ plant: 's/(s+1)^2', form: 'PI' }, /Use P or PD/],
    [{ plant: '-1/(s+1)^2', ranges: { K: [1, 10], Ti: [1, 10] } }, /needs a negative K/],
  ] as const)('%j is reported as such', ([design, advice]) => {
    const result = tuned(design, 200)
    expect(verdictOf(result)).toBe('No stabilising controller was found')
    expect(result.notices.map(({ message }) => message).join()).toMatch(advice)
  })
})
