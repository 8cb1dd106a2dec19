import { describe, expect, test } from 'vitest'
import { plantStepper } from '../../bench/logs/closed-loop'
import { assess } from '../../src/shared/design/assess'
import { parseDesign } from '../../src/shared/design/design'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import { levelOf } from '../../src/shared/design/verdict'
import { identify } from '../../src/shared/identification/identify'
import { Random } from '../../src/shared/numeric/random'
import { csv, evenly, simulate, STEP } from './simulate'

const TRUTH = '2 exp(-15s)/(60s+1)'
const PLANT = { step: STEP.fopdt(60), gain: 2, delay: 15, times: evenly(600, 1), input: (t) => (t < 60 ? 40 : 50), offset: 50 }
const stepTest = (changes = {}) => simulate({ ...PLANT, noise: 0.005, ...changes }).rows
const firstOrder = ({ models }) => models.find(({ kind }) => kind === 'fopdt')

function expectPlant(result, tolerance) {
  const { gain, lag, delay } = firstOrder(result).parameters
  for (const ratio of [gain / 2, lag / 60, delay / 15]) expect(Math.abs(ratio - 1)).toBeLessThan(tolerance)
}

/** The plant under PI with K = 1 and Ti = 60 s, as rows of time, setpoint, input and output. */
function underControl({ setpoint = (_t) => 50, load = (_t) => 0, ripple = 0, seed = 1 }) {
  const random = new Random(seed)
  const inputs: number[] = []
  let [state, integral] = [0, 0]
  return evenly(1200, 1).map((t) => {
    const output = 50 + state + 0.05 * random.normal() + ripple * Math.sin(t / 3)
    integral += (setpoint(t) - output) / 60
    inputs.push(setpoint(t) - output + integral)
    state += (1 - Math.exp(-1 / 60)) * (2 * ((inputs[t - 15] ?? 0) + load(t)) - state)
    return [t, setpoint(t), 40 + inputs[t], output]
  })
}

test('a sound test gets no doubt and no longer dead time', () => {
  const { warnings, notes, design } = identify(csv(stepTest()))
  expect([warnings, design.evidence.doubts]).toEqual([[], undefined])
  expect(notes.join()).not.toMatch(/dead time/)
})

describe('an input that is logged late', () => {
  test.each([
    ['every 20 s', (rows) => rows.map(([t, u, y]) => [t, t % 20 === 12 ? u : '', y])],
    ['after a gap', (rows) => rows.filter(([t]) => t < 45 || t > 72)],
  ])('%s is tuned for the dead time that it may hide', (_, spoil) => {
    const result = identify(csv(spoil(stepTest())))
    expect(result.warnings.join()).toMatch(/input was not logged for/)
    expect(firstOrder(result).intervals.delay[1]).toBeGreaterThan(15)
    const { controller } = tune(tunableDesign({ ...result.design, gainTolerance: 0 })).result
    expect(assess(parseDesign({ plant: TRUTH }), controller).figures.ms).toBeLessThan(1.6)
  })

  test('does not matter where another step is seen in time', () => {
    const rows = stepTest({ input: (t) => (t < 60 || t > 350 ? 40 : 50) }).filter(([t]) => t < 45 || t > 72)
    expect(firstOrder(identify(csv(rows))).intervals.delay[1]).toBeLessThan(20)
  })

  test('is not one that is written when it changes', () => {
    const rows = stepTest().map(([t, u, y]) => [t, t === 60 || t % 50 === 0 ? u : '', y])
    expect(firstOrder(identify(csv(rows))).intervals.delay[1]).toBeLessThan(16)
  })
})

describe('ringing that the model lacks', () => {
  const motor = { gain: 50, delay: 0.002, times: evenly(1500, 0.001), input: (t) => (t < 0.1 ? 4 : 6), noise: 0.001 }
  const lagged = STEP.fopdt(0.2)

  test('is named, and keeps the tuning from a pass until the plant is edited', () => {
    const step = (t) => lagged(t) - 0.05 * Math.exp(-2 * t) * Math.sin(100 * t)
    const { warnings, design } = identify(csv(simulate({ ...motor, step }).rows))
    expect(Number(/rings at about (\d+) rad/.exec(warnings.join())[1])).toBeCloseTo(100, -1)
    const { result } = tune(tunableDesign({ ...design, gainTolerance: 0 }))
    expect([levelOf(result), result.notices.map(({ kind }) => kind)]).toEqual(['doubt', ['fit']])
    const edited = assess({ ...design, plant: '50 exp(-0.01s)/(0.2s+1)' }, result.controller)
    expect(edited.notices.map(({ kind }) => kind)).not.toContain('fit')
  })

  test.each([
    ['a pulse in manual', (t, _y) => (t >= 0.1 && t < 0.4 ? 0.3 : 0)],
    ['a loop in automatic', (t, y) => 0.3 * ((t >= 0.1 && t < 0.8 ? 1 : 0) - y)],
  ])('is found in %s, and the tuning holds the true servo', (_, control) => {
    const random = new Random(1)
    const resonance = { frequency: 300, damping: 0.02 }
    const respond = plantStepper({ gain: 50, delay: 0.001, lags: [0.02], integrates: true, resonance }, 5e-5)
    let position = 0
    const rows = evenly(1500, 0.001).map((t) => {
      const measured = position + 0.001 * random.normal()
      const input = control(t, measured)
      for (let k = 0; k < 20; k++) position = respond(input)
      return [t, input, measured]
    })
    const { warnings, design } = identify(csv(rows))
    expect(warnings.join()).toMatch(/rings at about 300 rad/)
    const { result } = tune(tunableDesign({ ...design, gainTolerance: 0, optimizer: { name: 'auto', budget: 300 } }))
    const truth = parseDesign({ plant: '50 exp(-0.001s)/(s (0.02s+1) ((s/300)^2 + 0.04*s/300 + 1))' })
    expect(assess(truth, result.controller).figures.ms).toBeLessThan(2)
    expect(levelOf(result)).toBe('doubt')
  })

  test('is not a ripple that a controller passes on to the input', () => {
    const rows = underControl({ setpoint: (t) => (t > 100 && t < 600 ? 55 : 50), ripple: 0.1 })
    expect(identify(csv(rows, 'time,SP,OP,PV')).warnings.join()).not.toMatch(/rings/)
  })

  test.each([
    ['though it hardly fades', 0.4, (rows) => rows],
    ['through missing rows', 2, (rows) => rows.filter(([t], i) => i % 37 !== 5 && (t < 0.4 || t > 0.43))],
    ['in coarse counts', 2, (rows) => rows.map(([t, u, y]) => [t, u, Math.round(y)])],
  ])('is found %s', (_, decay, spoil) => {
    const step = (t) => lagged(t) - 0.05 * Math.exp(-decay * t) * Math.sin(100 * t)
    expect(identify(csv(spoil(simulate({ ...motor, step }).rows))).warnings.join()).toMatch(/rings at about 100 rad/)
  })

  test("is not the ripple of a heater's PWM as it warms up under control", () => {
    const random = new Random(1)
    const respond = plantStepper({ gain: 2, delay: 1, lags: [70, 4] }, 0.05)
    let [rise, integral] = [0, 0]
    const rows = evenly(900, 1).map((t) => {
      const [setpoint, measured] = [t < 90 ? 20 : t < 500 ? 50 : 30, 20 + rise + 0.03 * random.normal()]
      const duty = Math.max(0, setpoint - measured + (integral += (setpoint - measured) / 60))
      for (let k = 0; k < 20; k++) rise = respond(100 * Math.min(1, Math.max(0, duty - (20 * (t % 5) + k))))
      return [t, setpoint, duty, measured]
    })
    expect(identify(csv(rows, 'time,SP,OP,PV')).warnings.join()).not.toMatch(/rings/)
  })

  test('is found at the end of a long log', () => {
    const step = (t) => lagged(t) - 0.02 * Math.exp(-15 * t) * Math.sin(1500 * t)
    const { rows } = simulate({ ...motor, step, times: evenly(9000, 0.001), input: (t) => (t < 8 ? 4 : 6) })
    expect(identify(csv(rows)).warnings.join()).toMatch(/rings at about 1500 rad/)
  })

  test('is named for each of two modes', () => {
    const step = (t) => lagged(t) - 0.03 * Math.exp(-2 * t) * Math.sin(100 * t) + 0.02 * Math.exp(-9 * t) * Math.sin(270 * t)
    expect(identify(csv(simulate({ ...motor, step }).rows)).warnings.join()).toMatch(
      /rings at about (100 and 270|270 and 100) rad/,
    )
  })

  test('is not the hum on a long log', () => {
    const rows = stepTest({
      times: evenly(30_000, 0.001),
      step: STEP.sopdt(3, 1),
      delay: 0.5,
      noise: 5e-4,
      input: (t) => (t < 3 ? 40 : 50),
    })
    const hummed = rows.map(([t, u, y]) => [t, u, y + 0.05 * Math.sin(100 * Math.PI * t)])
    expect(identify(csv(hummed)).warnings).toEqual([])
  })

  test('is not the beat of a sensor with a clock of its own', () => {
    const input = (t) => (t < 60 || t > 330 ? 40 : 50)
    const readings = stepTest({ times: evenly(750, 0.8), step: STEP.sopdt(20, 8), noise: 5e-4, input })
    const rows = evenly(600, 1).map((t) => [t, input(t), readings[Math.floor(t / 0.8 + 1e-9)][2]])
    expect(identify(csv(rows)).warnings.join()).not.toMatch(/rings/)
  })

  test('is not a ripple that goes on', () => {
    const rows = simulate({ ...motor, step: lagged }).rows.map(([t, u, y]) => [t, u, y + (t > 0.1 ? 2 * Math.sin(126 * t) : 0)])
    expect(identify(csv(rows)).design.evidence.doubts).toBeUndefined()
  })
})

test('a square wave on a plant that rises faster than it falls does not ring', () => {
  let state = 0
  const rows = evenly(1500, 0.5).map((t) => {
    const [input, output] = [t > 20 && (t - 20) % 100 < 50 ? 10 : 0, state]
    state += (2 * input - state) * (1 - Math.exp(-0.5 / (input > 0 ? 8 : 11)))
    return [t, input, output]
  })
  expect(identify(csv(rows)).warnings.join()).not.toMatch(/rings/)
})

test('a response that is still under way at the start does not cost the dead time', () => {
  const step = STEP.sopdt(78.8, 15.8)
  const rows = stepTest({ step, delay: 29, times: evenly(700, 1, -100), input: (t) => (t < -80 ? 37 : t < 60 ? 40 : 50) })
  expect(identify(csv(rows.slice(100))).models[0].parameters.delay).toBeGreaterThan(25)
})

test('noise on the logged input does not cost the gain its sign', () => {
  for (let seed = 1; seed <= 8; seed++) {
    const random = new Random(100 + seed)
    const rows = stepTest({ seed }).map(([t, u, y]) => [t, u + random.normal(), y])
    expect(Math.abs(identify(csv(rows)).models[0].parameters.gain / 2 - 1), `seed ${seed}`).toBeLessThan(0.3)
  }
})

test("under strongly coloured noise, the dead time's interval holds in nine logs of ten", () => {
  const holds = evenly(30, 1, 1).filter((seed) => {
    const random = new Random(seed)
    let noise = random.normal()
    const rows = stepTest({ noise: 0 }).map(([t, u, y]) => [t, u, y + (noise = 0.9 * noise + 0.436 * random.normal())])
    const [low, high] = firstOrder(identify(csv(rows))).intervals.delay
    return low <= 15 && high >= 15
  })
  expect(holds.length).toBeGreaterThanOrEqual(27)
})

describe('an output that stands still', () => {
  test.each([
    ['at the end of its range', (rows) => rows.map(([t, u, y]) => [t, u, Math.min(y, 63)])],
    ['for 40 s', (rows) => rows.map(([t, u, y]) => [t, u, t > 68 && t < 109 ? rows[68][2] : y])],
  ])('%s is left out', (_, spoil) => {
    const result = identify(csv(spoil(stepTest())))
    expect(result.warnings.join()).toMatch(/stands quite still/)
    expectPlant(result, 0.1)
  })

  test.each([
    ['between coarse counts', (t, y) => Math.round(y)],
    ['at a standstill', (t, y) => (t < 75 ? 50 : y)],
  ])('%s is kept', (_, read) => {
    expect(identify(csv(stepTest().map(([t, u, y]) => [t, u, read(t, y)]))).samples).toBe(600)
  })
})

test.each([
  ['Time (10 ms)', 100],
  ['Time (x10 s)', 0.1],
  ['Time (100ms)', 10],
  ['Time (1000 ms)', 1000],
  ['Time (900 ms)', 1000],
])('%s, with steps of %d, is a second a row', (heading, step) => {
  const rows = stepTest().map(([t, u, y]) => [Number((t * step).toFixed(1)), u, y])
  expectPlant(identify(csv(rows, `${heading},u,y`)), 0.03)
})

describe('with a setpoint column', () => {
  const HEADER = 'time,SP,OP,PV'

  test.each([1, 2])("a historian's dead band does not hide that only a load moved the loop, in log %d", (seed) => {
    const held = [0, 0]
    const rows = underControl({ load: (t) => (t > 200 ? 4 : 0), seed }).map(([t, setpoint, ...values]) => {
      for (const [i, band] of [0.5, 0.2].entries()) if (Math.abs(values[i] - held[i]) > band) held[i] = values[i]
      return [t, setpoint, ...held]
    })
    expect(() => identify(csv(rows, HEADER))).toThrow(/closed loop/)
  })

  const upAndDown = (t) => (t >= 100 && t < 600 ? 55 : 50)
  const withBand = (rows, band) => {
    let held = rows[0][2]
    return rows.map(([t, setpoint, u, y]) => [t, setpoint, (held = Math.abs(u - held) > band ? u : held), y])
  }

  test.each([0.3, 0.5, 1, 1.8])("a dead band of %d on the controller's output widens the intervals, and is a doubt", (band) => {
    const result = identify(csv(withBand(underControl({ setpoint: upAndDown }), band), HEADER))
    const [low, high] = result.models[0].intervals.gain
    expect(low).toBeLessThan(2)
    expect(high ?? Infinity).toBeGreaterThan(2)
    expect(result.design.evidence.doubts).toContainEqual(expect.stringMatching(/historian's dead band/))
  })

  test('no dead band is found in a full log, or in steps of a rounded duty cycle', () => {
    const input = (t) => Number(((100 / 255) * Math.round(25.5 * Math.floor(1 + t / 300))).toFixed(2))
    const staircase = stepTest({ input, times: evenly(1800, 1) }).map(([t, u, y]) => [t, 50, u, y])
    for (const rows of [underControl({ setpoint: upAndDown }), staircase])
      expect(identify(csv(rows, HEADER)).warnings.join()).not.toMatch(/dead band/)
  })

  test.each([
    ['with no setpoint', (t, u, y) => [t, 50, u, y]],
    ['with a setpoint at the levels that they reach', (t, u, y) => [t, 50 + 2 * (u - 40), u, y]],
    ['with a setpoint that tracks the output', (t, u, y) => [t, Math.round(y), u, y]],
  ])('uneven steps by hand, %s, are no dead band', (_, row) => {
    const input = (t) => [40, 50, 41, 52, 40][Math.floor((t + 500) / 600)]
    const rows = stepTest({ input, times: evenly(2400, 1) }).map(([t, u, y]) => row(t, u, y))
    expect(identify(csv(rows, HEADER), { input: 'OP' }).warnings).toEqual([])
  })

  test('a sine that a load puts on the input is feedback', () => {
    const rows = underControl({ load: (t) => 5 * Math.sin(t / 30) }).slice(400)
    expect(() => identify(csv(rows, HEADER))).toThrow(/closed loop/)
  })

  test.each([0, 0.05])('slow steps of a quick plant in manual, with noise of %d on the input, are no feedback', (noise) => {
    const input = (t) => 40 + (t > 50 && t < 450 ? 5 * (-1) ** Math.floor(t / 100) : 0)
    for (const seed of [1, 2]) {
      const random = new Random(10 + seed)
      const rows = stepTest({ input, step: STEP.fopdt(1), delay: 0.5, seed }).map(([t, u, y]) => [
        t,
        50,
        u + noise * random.normal(),
        y,
      ])
      expect(identify(csv(rows, HEADER)).closedLoop, `seed ${seed}`).toBeNull()
    }
  })

  test('a ripple is not taken for the plant, and the design carries the doubt', () => {
    const rows = underControl({ setpoint: (t) => (t > 100 && t < 600 ? 55 : 50), ripple: 0.3 })
    const { models, design } = identify(csv(rows, HEADER))
    expect(models[0].fitPercent).toBeGreaterThan(25)
    expect(design.evidence.doubts).toEqual([expect.stringMatching(/may be far off/)])
  })
})
