import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { openCase } from '../../bench/logs/open-loop'
import { identify } from '../../src/shared/identification/identify'
import { Random } from '../../src/shared/numeric/random'
import { plantSpecSchema, resolvePlant } from '../../src/shared/plants/plant-spec'
import { csv, evenly, randomCase, simulate, STEP } from './simulate'

const times = evenly(300, 0.5)
const stepUp = (t) => (t < 10 ? 30 : 40)
const fit = (log, options = {}) => identify(csv(log.rows), options)

function expectClose(actual, expected, tolerance = 1e-3) {
  expect(actual.length).toBe(expected.length)
  expected.forEach((value, i) => expect(Math.abs(actual[i] - value)).toBeLessThanOrEqual(tolerance * Math.abs(value)))
}

describe('a log without noise gives its plant back', () => {
  test.each([
    ['fopdt', [12], [12, 1]],
    ['sopdt', [12, 5], [60, 17, 1]],
    ['underdamped', [0.5, 0.2], [4, 0.8, 1]],
    ['integrating', [], [1, 0]],
    ['integrating-lag', [6], [6, 1, 0]],
  ])('%s', (kind, shape, den) => {
    const { models } = fit(simulate({ step: STEP[kind](...shape), gain: -1.7, delay: 3.37, times, input: stepUp }))
    expect(models[0].kind).toBe(kind)
    expectClose([...models[0].plant.num, ...models[0].plant.den, models[0].plant.delay], [-1.7, ...den, 3.37])
    for (const { plant } of models) expect(plantSpecSchema.parse(plant)).toEqual(plant)
  })

  test('equal lags', () => {
    const step = (t) => 1 - (1 + t / 8) * Math.exp(-t / 8)
    const [{ plant }] = fit(simulate({ step, gain: 2, delay: 0, times, input: stepUp })).models
    expectClose([...plant.num, ...plant.den], [2, 64, 16, 1])
    expect(plant.delay).toBeLessThan(0.005)
  })
})

test('the search does as well as the true plant, at any scale, input and sampling', () => {
  for (let seed = 1; seed <= 60; seed++) {
    const { rows, kind, noiseRms, range } = randomCase(seed)
    const { rms } = identify(csv(rows)).models.find((model) => model.kind === kind)
    expect(rms, `seed ${seed}`).toBeLessThan(1.001 * noiseRms + 1e-5 * range)
  }
})

test('rms is that of the plant as printed', () => {
  const { rows } = simulate({ step: STEP.sopdt(12, 5), gain: 2, delay: 3, times, input: stepUp, noise: 0.01 })
  const { plant, rms } = identify(csv(rows)).models.find(({ kind }) => kind === 'fopdt')
  const model = simulate({ step: STEP.fopdt(plant.den[0]), gain: plant.num[0], delay: plant.delay, times, input: stepUp })
  const errors = rows.map((row, i) => row[2] - model.rows[i][2])
  const offset = errors.reduce((a, b) => a + b) / errors.length
  expectClose([rms], [Math.hypot(...errors.map((error) => error - offset)) / Math.sqrt(errors.length)], 1e-5)
})

test('noise does not promote a richer model, and the intervals hold the truth', () => {
  let covered = 0
  for (let seed = 1; seed <= 15; seed++) {
    const log = simulate({ step: STEP.fopdt(12), gain: 2, delay: 3.2, times, input: stepUp, noise: 0.02, seed })
    const [{ kind, intervals }] = fit(log).models
    expect(kind, `seed ${seed}`).toBe('fopdt')
    expect(intervals.gain[1] - intervals.gain[0]).toBeLessThan(0.1)
    for (const [name, value] of Object.entries({ gain: 2, lag: 12, delay: 3.2 }))
      covered += Number(intervals[name][0] < value && value < intervals[name][1])
  }
  expect(covered).toBeGreaterThanOrEqual(41)
})

test('a short response is found in a long log', () => {
  const input = (t) => Number(t >= 7000)
  const log = simulate({ step: STEP.fopdt(6), gain: 2, delay: 431.5, times: evenly(20_000, 1), input, noise: 0.005 })
  const [{ parameters }] = fit(log).models
  expectClose([parameters.gain, parameters.lag, parameters.delay], [2, 6, 431.5], 0.03)
})

test('a delay of many holds is found under an input that changes at every sample', () => {
  const random = new Random(3)
  const log = simulate({
    step: STEP.fopdt(2),
    gain: 2,
    delay: 83.4,
    times: evenly(1200, 1),
    input: () => random.normal(),
    noise: 0.01,
  })
  const [{ parameters }] = fit(log).models
  expectClose([parameters.gain, parameters.lag, parameters.delay], [2, 2, 83.4], 0.02)
})

describe('the input before the first row', () => {
  const plant = { step: STEP.fopdt(12), gain: 2, delay: 3.2, times }
  const expectPlant = ({ models: [{ parameters }] }, tolerance = 1e-3) =>
    expectClose([parameters.gain, parameters.lag, parameters.delay], [2, 12, 3.2], tolerance)

  test('must be given for a log that starts at the step', () => {
    const log = simulate({ ...plant, input: () => 5, before: 1 })
    expect(() => fit(log)).toThrow(/no step in the input.*never changes from 5.*--initial-input/)
    expectPlant(fit(log, { initialInput: 1 }))
  })

  test('is not assumed if the output is already moving', () => {
    const result = fit(simulate({ ...plant, input: (t) => (t < 20 ? 5 : 8), before: 0 }))
    expectPlant(result)
    expect(result.initialInput).toBeNull()
    expect(result.warnings.join()).toMatch(/not at rest/)
  })

  test('is not assumed if many steps show that it was another', () => {
    expectPlant(fit(simulate({ ...plant, input: (t) => (Math.floor(t ** 1.2 / 17 + 0.9) % 2 ? 1 : -1), before: 0 })))
  })

  test('may leave an integrator drifting', () => {
    const [best] = fit(
      simulate({ ...plant, step: STEP.integrating(), input: (t) => (t < 50 ? 5 : 8), before: 4, delay: 0 }),
    ).models
    expect(best.kind).toBe('integrating')
    expectClose(best.plant.num, [2])
  })

  test('is the mean of a noisy input, not its first value', () => {
    const { rows } = simulate({ ...plant, input: stepUp })
    const result = identify(csv(rows.map(([t, u, y], i) => [t, u + (i % 2 ? 0.3 : -0.3), y])))
    expect(result.initialInput).toBeCloseTo(30, 6)
    expectPlant(result, 0.01)
  })

  test('comes from before a window, which leaves a disturbance out', () => {
    const { rows } = simulate({ ...plant, input: (t) => (t < 5 ? 0 : t < 30 ? 4 : 9) })
    const text = csv(rows.map(([t, u, y]) => [t, u, t > 100 ? y + 5 : y]))
    const result = identify(text, { from: 20, to: 100 })
    expectPlant(result)
    expect(result.window).toEqual([20, 100])
    expect(() => identify(text, { from: 40 })).toThrow(/no step in the input.*in the window/)
    expect(() => identify(text, { from: 400 })).toThrow(/runs from 0 s to 149.5 s/)
  })
})

test.each([
  ['a short test', { step: STEP.fopdt(120) }, /too short for the lag/],
  ['heavy noise', { noise: 0.3 }, /fit is poor.*noise/],
  ['a wrong kind of plant', { step: (t) => STEP.fopdt(9)(t) + 0.4 * Math.sin((t * t) / 300) }, /fit is poor.*Check the columns/],
  ['slow sampling', { step: STEP.fopdt(0.1) }, /faster than the sampling/],
  ['a gap', { times: times.filter((t) => t < 60 || t >= 80) }, /a gap of 20.5 s after 59.5 s/],
])('%s is warned of', (_, change, warning) => {
  const log = simulate({ step: STEP.fopdt(12), gain: 2, delay: 3.2, times, input: stepUp, ...change })
  expect(fit(log).warnings.join('\n')).toMatch(warning)
})

describe('a test with more in it than a plain response', () => {
  const plant = { step: STEP.fopdt(12), gain: 2, delay: 3.2, times, input: stepUp, noise: 0.005 }
  const disturbed = (load, change = {}) => csv(simulate({ ...plant, ...change }).rows.map(([t, u, y]) => [t, u, y + load(t)]))
  const valuesOf = ({ parameters: { gain, lag, delay } }) => [gain, lag, delay]

  test.each([-6, 25])('a zero of %d s', (zero) => {
    const step = (t) => 1 - ((12 - zero) * Math.exp(-t / 12) - (4 - zero) * Math.exp(-t / 4)) / 8
    const [{ kind, plant: found, expression }] = fit(simulate({ ...plant, step, noise: 0 })).models
    expect(kind).toBe('sopdt-zero')
    for (const { num, den, delay } of [found, resolvePlant(expression)])
      expectClose([...num, ...den].map((value) => value / den[2]).concat(delay), [2 * zero, 2, 48, 16, 1, 3.2])
  })

  test('a start in motion, and a disturbance at the end', () => {
    const { models, warnings } = identify(
      readFileSync(new URL('../fixtures/loops/02-decay-and-disturbance.csv', import.meta.url)),
    )
    expectClose(valuesOf(models[0]), [0.3, 1800, 600], 0.03)
    expect(warnings.join()).toMatch(/Something other than the input/)
  })

  test.each([
    ['a sudden load, which is no late response', (t) => (t > 110 ? -8 : 0)],
    ['a steady drift, which is no slow zero', (t) => 0.05 * t],
  ])('%s', (_, load) => expectClose(valuesOf(identify(disturbed(load)).models[0]), [2, 12, 3.2], 0.03))

  test('an output that only wanders is refused', () => {
    const random = new Random(1)
    let walk = 0
    expect(() => identify(disturbed(() => (walk += random.normal()), { gain: 0 }))).toThrow(/no response to the input/)
  })

  test('steps at different levels become alternatives, if their models differ', () => {
    const [long, level] = [evenly(400, 0.5), (t) => (t < 10 ? 20 : t < 100 ? 30 : 40)]
    const curved = simulate({ ...plant, times: long, input: (t) => level(t) ** 2 / 50 }).rows
    const { operatingPoints, design } = identify(csv(curved.map(([t, , y]) => [t, level(t), y])))
    expectClose(
      operatingPoints.map(({ model }) => model.parameters.gain),
      [2, 2.8],
      0.05,
    )
    expect(design.alternatives).toEqual(expect.arrayContaining(operatingPoints.map(({ model }) => model.expression)))
    expect(fit(simulate({ ...plant, times: long, input: level })).operatingPoints).toEqual([])
  })

  test.each([
    ['a washout', (t) => t * Math.exp(-t / 9), stepUp],
    ['a jump that decays, both ways', (t) => Math.exp(-t / 8), (t) => (t < 10 || t > 80 ? 30 : 40)],
    ['a ringing', (t) => Math.exp(-t / 12) * Math.sin(t / 2), stepUp],
  ])('%s has no lasting gain, and is refused', (_, step, input) => {
    expect(() => fit(simulate({ step, gain: 2, delay: 3, times, input, noise: 0.01 }))).toThrow(/returns to where it was/)
  })

  test.each([
    ['a washout', (t) => Math.exp(-t / 12) - Math.exp(-t / 4), 19],
    ['a jump that decays', (t) => Math.exp(-t / 12), 14],
    ['a large overshoot', (t) => 1 + 4.75 * Math.exp(-t / 12) - 5.75 * Math.exp(-t / 4), 14],
    ['an inverse response', (t) => t / 10 - 3 * (1 - Math.exp(-t / 5)), 19],
  ])('%s that is cut off on its way back shows no sign, and is refused', (_, step, seen) => {
    const log = simulate({ step, gain: 2, delay: 2, times: evenly(150, (12 + seen) / 150), input: stepUp, noise: 0.01 })
    expect(() => fit(log)).toThrow(/still on its way back.*hold the step/)
  })

  test('a drift against the step is no inverse response', () => {
    const { csv: text, plant: truth } = openCase('steady drift', 6)
    expectClose([identify(text).models[0].parameters.gain], [truth.gain], 0.1)
  })

  test.each([
    [0.001, 0.01, 2],
    [0.002, 0.02, 3],
  ])('a response is not taken for a load, and a drift of %d a second for the plant', (slope, noise, seed) => {
    const random = new Random(seed)
    const rows = evenly(200, 0.56).map((t, i) => {
      const response = Math.max(0, 1 - Math.exp((12.08 - t) / 10))
      return [t, i < 18 ? 30 : 40, 50 + 10 * (response - slope * t + noise * random.normal())]
    })
    expectClose([identify(csv(rows)).models[0].parameters.gain], [1], 0.1)
  })

  test.each([13, 20])('a larger load that overturns the response after %d s does not give the plant its sign', (at) => {
    const step = (t) => 1 - Math.exp(-t / 10) - 1.4 * Math.max(0, 1 - Math.exp((at - t) / 7))
    const log = simulate({ step, gain: 1, delay: 2, times: evenly(200, 0.6), input: stepUp, noise: 0.007 })
    expect(() => fit(log)).toThrow(/sign/)
  })

  test.each([
    [4, 1.4, 7],
    [7, 1.4, 3],
    [7, 2.5, 20],
  ])('a load that overturns the response after only %d s leaves a doubt of the sign', (at, size, lag) => {
    const step = (t) => 1 - Math.exp(-t / 10) - size * Math.max(0, 1 - Math.exp((at - t) / lag))
    const log = simulate({ step, gain: 1, delay: 2, times: evenly(200, 0.6), input: stepUp, noise: 0.05 })
    expect(fit(log).warnings.join()).toMatch(/sign is wrong.*step back/)
  })

  test('the step back settles that a response is inverse', () => {
    const step = (t) => 1 - 3 * Math.exp(-t / 10) + 2 * Math.exp(-t / 4)
    const [once, twice] = [stepUp, (t) => (t < 10 || t > 80 ? 30 : 40)].map((input) =>
      fit(simulate({ step, gain: 1, delay: 2, times, input, noise: 0.01 })),
    )
    expect(once.warnings).toEqual([expect.stringMatching(/inverse response/)])
    expect(twice.warnings).toEqual([])
    expectClose([twice.models[0].parameters.gain], [1], 0.03)
  })

  test.each([4, 19, 28, 30])('the interval of the gain allows for a wandering offset, in log %d', (seed) => {
    const { csv: text, plant: truth } = openCase('wandering offset', seed)
    const [low, high] = identify(text).models[0].intervals.gain
    expect([low < truth.gain, truth.gain < high, (high - low) / Math.abs(truth.gain) < 0.5]).toEqual([true, true, true])
  })

  test('ten rows of noise are refused, however well seven parameters fit them', () => {
    for (let seed = 1; seed <= 10; seed++) {
      const random = new Random(seed)
      expect(() => identify(csv(evenly(10, 1).map((t) => [t, random.normal(), random.normal()]))), `seed ${seed}`).toThrow(
        /no response/,
      )
    }
  })

  test('the answer to a pulse that is shorter than the dead time is no washout', () => {
    const input = (t) => (t >= 10 && t < 12 ? 40 : 30)
    const { models } = fit(simulate({ step: STEP.fopdt(12), gain: 2, delay: 3, times, input, noise: 0.005 }))
    expect(models[0].parameters.gain).toBeCloseTo(2, 1)
  })

  test('a load that undoes a settled response is no washout', () => {
    const step = (t) => STEP.fopdt(6)(t) - STEP.fopdt(6)(Math.max(0, t - 70))
    const { models } = fit(simulate({ step, gain: 2, delay: 3, times, input: stepUp, noise: 0.01 }))
    expect(models[0].parameters.gain).toBeCloseTo(2, 1)
  })

  test('a gain that grows along a staircase is not taken for a long lag', () => {
    const level = (t) => 20 + 15 * Math.floor(t / 30)
    const { rows } = simulate({ step: STEP.fopdt(5), gain: 1 / 30, delay: 1, times, input: (t) => level(t) ** 2, noise: 0.001 })
    const { models, operatingPoints, design } = fit({ rows: rows.map(([t, , y]) => [t, level(t), y]) })
    const { lag, delay } = models[0].parameters
    expectClose([lag, delay], [5, 1], 0.1)
    // The chords of u²/30 from 20 to 35, and from 65 to 80.
    expectClose(
      operatingPoints.map(({ model }) => model.parameters.gain),
      [55 / 30, 145 / 30],
      0.03,
    )
    expect(design.alternatives).toHaveLength(2)
    expect(models.map(({ kind }) => kind)).toContain('sopdt')
  })

  test('a sine is not taken for feedback', () => {
    expect(fit(simulate({ ...plant, input: (t) => 30 + 5 * Math.sin(t / 3) })).closedLoop).toBeNull()
  })
})
