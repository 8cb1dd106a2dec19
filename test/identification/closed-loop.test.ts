import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { loopCsv, simulateLoop, type LoopSetup } from '../../bench/logs/closed-loop'
import { loopCase } from '../../bench/logs/scenarios'
import { parseDesign } from '../../src/shared/design/design'
import { identify, identifyLog } from '../../src/shared/identification/identify'
import { inspect } from '../../src/shared/identification/inspection'
import { readLog } from '../../src/shared/identification/reading/log'
import { csv } from './simulate'

const fixture = (name) => readFileSync(new URL(`../fixtures/loops/${name}`, import.meta.url))
const LOOP: LoopSetup = {
  plant: { gain: 2, delay: 3, lags: [20] },
  controller: { K: 1.5, Ti: 20 },
  interval: 1,
  rows: 240,
  rest: { input: 30, output: 50 },
  setpoint: (t) => (t < 20 || t >= 130 ? 50 : 60),
  noise: 0.1,
}
const rows = (change: Partial<LoopSetup> = {}) => simulateLoop({ ...LOOP, ...change })
const log = (change: Partial<LoopSetup> = {}, hasSetpoint = true) => loopCsv(rows(change), hasSetpoint)
const standing = () => 50

function expectNear(actual, expected, tolerance) {
  for (const [name, value] of Object.entries<number>(expected))
    expect(Math.abs(actual[name] / value - 1), `${name} = ${actual[name]}`).toBeLessThan(tolerance)
}

const expectPlant = ({ models }, tolerance = 0.05) => expectNear(models[0].parameters, { gain: 2, lag: 20, delay: 3 }, tolerance)

describe('the plant and its controller come from', () => {
  test('a warm-up that starts at the first row', () => {
    const { models, initialInput, design, warnings } = identify(fixture('01-closed-loop-warm-up.csv'))
    expectNear(models[0].parameters, { gain: 0.8, lag: 40, delay: 5 }, 0.02)
    expect([initialInput, warnings]).toEqual([0, []])
    expectNear(design.controller, { K: 4, Ti: 40 }, 0.03)
    expect(design.operatingPoint).toEqual({ input: 0, output: expect.closeTo(25, 0) })
    expect(parseDesign(JSON.parse(JSON.stringify(design)))).toEqual(design)
    expect(design).not.toHaveProperty('target')
  })

  test("a log whose Input is the measurement, as an Arduino's is", () => {
    const result = identify(fixture('04-arduino-names.csv'))
    expectPlant(result)
    expect([result.columns.input.name, result.columns.setpoint.name]).toEqual(['Output', 'Setpoint'])
  })

  test.each([
    ['columns without names', csv(rows(), '')],
    [
      'misleading names and no setpoint',
      csv(
        rows().map(([t, , y, u]) => [t, y, u]),
        'Time,Input,Output',
      ),
    ],
    ['a load that sets in halfway', log({ load: (t) => (t > 75 ? 3 : 0) })],
  ])('%s', (_, source) => {
    const result = identify(source)
    expectPlant(result)
    expectNear(result.closedLoop.controller, { K: 1.5, Ti: 20 }, 0.05)
  })

  test('a PID with setpoint weights, acting in reverse', () => {
    const controller = { K: -1.5, Ti: 20, Td: 2, b: 0.5 }
    const { models, closedLoop } = identify(log({ plant: { ...LOOP.plant, gain: -2 }, controller }))
    expectNear(models[0].parameters, { gain: -2, lag: 20, delay: 3 }, 0.05)
    expectNear(closedLoop.controller, controller, 0.11)
    expect(closedLoop.controller.c).toBe(0)
  })
})

test.each(['steps, drifting load', 'steps, drift, no setpoint column', 'warm-up'] as const)(
  '%s: the gain is within a tenth, and within its interval',
  (scenario) => {
    for (const seed of [2, 3]) {
      const { csv: source, setup } = loopCase(scenario, seed)
      const { models, closedLoop } = identify(source)
      const [{ parameters, intervals }] = models
      expect(closedLoop.valveBand).toBeNull()
      expectNear(parameters, { gain: setup.plant.gain }, 0.1)
      expect(setup.plant.gain).toBeGreaterThan(intervals.gain[0])
      expect(setup.plant.gain).toBeLessThan(intervals.gain[1])
    }
  },
)

test('an unstable pole is found', () => {
  const [model] = identify(log({ plant: { gain: 2, delay: 2, lags: [-20] }, controller: { K: 2, Ti: 30 } })).models
  expect(model.kind).toBe('unstable')
  expectNear(model.parameters, { gain: 2, lag: 20, delay: 2 }, 0.05)
  expect(model.plant.den[1]).toBe(-1)
})

test.each([
  [{ rest: { input: 0, output: 20 }, setpoint: () => 100, limits: [0, 100] }, { max: 100 }],
  [
    { controller: { K: 3, Ti: 20 }, limits: [20, 43] },
    { min: 20, max: 43 },
  ],
])('an input that was logged before its limit is noticed', (change: Partial<LoopSetup>, limits) => {
  const result = identify(log({ ...change, logsBeforeLimit: true }))
  expectPlant(result, 0.08)
  expectNear(result.closedLoop.inputLimits, limits, 0.04)
  expect(result.warnings.join()).toMatch(/logged before its limit/)
})

test('a gain that changes with the level gives operating points, and no limit', () => {
  const setpoint = (t) => (t < 20 ? 50 : t < 180 ? 70 : t < 340 ? 100 : 140)
  const result = identify(log({ rows: 500, controller: { K: 0.8, Ti: 20 }, setpoint, curve: (u) => (u * u) / 70 }))
  expect(result.closedLoop.inputLimits).toBeNull()
  expect(result.operatingPoints.length).toBeGreaterThan(1)
  // The curve's slope, times the plant's gain of 2.
  for (const { operatingPoint, model } of result.operatingPoints) {
    expectNear(model.parameters, { gain: (4 * operatingPoint.input) / 70 }, 0.1)
    expect(result.design.alternatives).toContain(model.expression)
  }
})

test('a sticking valve is named, and the plant behind it is found', () => {
  const table = rows({ rows: 600, setpoint: (t) => (t < 50 ? 50 : 60), stiction: 1.3, noise: 0.05 })
  const result = identify(loopCsv(table))
  const { warnings, closedLoop, design } = result
  expectPlant(result, 0.1)
  expectNear(closedLoop, { valveBand: 1.3 }, 0.25)
  // The evidence is what was logged, not where the valve is thought to have been.
  expect(new Set(design.evidence.log.input).size).toBeGreaterThan(300)
  expect(warnings.join()).toMatch(/oscillation.*looks like a sticking valve/)
  expect(closedLoop.oscillation.looksLikeStiction).toBe(true)
})

test('a valve’s band is not traded for dead time', () => {
  const { csv: text, setup } = loopCase('sticking valve', 9)
  expectNear(identify(text).closedLoop, { valveBand: setup.stiction }, 0.05)
})

test('a valve that sticks without a regular cycle is named too', () => {
  const result = identify(log({ stiction: 2 }))
  expectPlant(result)
  expect(result.closedLoop.oscillation).toBeNull()
  expect(result.warnings.join()).toMatch(/moved by about (1\.9|2)\b.*sticking valve/)
})

test.each([
  ['noise alone', log({ setpoint: standing }), /only disturbances moved it.*step the setpoint/],
  ['a load, with no setpoint column', log({ setpoint: standing, load: (t) => (t > 50 ? 5 : 0) }, false), /only disturbances/],
  [
    'a slow wave, logged slowly',
    log({ setpoint: standing, interval: 3, stepsPerRow: 6, load: (t) => 5 * Math.sin(t / 60) }, false),
    /taken in closed loop/,
  ],
  ['a valve that hunts', log({ rows: 600, setpoint: standing, load: () => 1, stiction: 2, noise: 0.05 }), /sticking valve/],
  ['a setpoint and a measurement alone', fixture('03-setpoint-named-set_temp.csv'), /plant's input is missing/],
  [
    'the same without names',
    csv(
      rows().map((row) => row.slice(0, 3)),
      't,a,b',
    ),
    /plant's input is missing/,
  ],
])('%s is refused', (_, source, message) => expect(() => identify(source)).toThrow(message))

test('a demand that the output falls short of is still taken for a setpoint', () => {
  // A loop without integral action, which ends at 0.8 of its demand.
  const table = Array.from({ length: 200 }, (_, t) => [t, t < 20 ? 0 : 10, t < 20 ? 0 : 8 * (1 - Math.exp((20 - t) / 15))])
  expect(identify(csv(table, 't,Demand,Actual')).warnings.join()).toMatch(/looks like a setpoint, by its name/)
  expect(identify(csv(table, 't,Torque demand,Actual')).warnings.join()).not.toMatch(/setpoint/)
})

test('--setpoint names a column of its own', () => {
  const source = csv(rows(), 't,goal,PV,OP')
  expect(identify(source, { setpoint: 2 }).columns.setpoint.name).toBe('goal')
  expect(() => identify(source, { setpoint: 'PV', output: 'PV' })).toThrow(/--setpoint must name another column/)
})

test('a second log bears a model out, or does not', () => {
  const { check } = identifyLog(readLog(log()), {})
  expect(check(readLog(log({ seed: 2 })))).toMatchObject({ agrees: true, gainRatio: expect.closeTo(1, 1) })
  expect(check(readLog(log({ plant: { ...LOOP.plant, gain: 3 } })))).toMatchObject({
    agrees: false,
    gainRatio: expect.closeTo(1.5, 1),
  })
  expect(check(readLog(log({ plant: { ...LOOP.plant, delay: 6 } }))).agrees).toBe(false)
  const { result } = inspect(readLog(log()), {}, { secondLog: readLog(log({ setpoint: standing })) })
  expectPlant(result)
  expect(result.check.message).toMatch(/cannot serve as a check.*only disturbances/)
})
