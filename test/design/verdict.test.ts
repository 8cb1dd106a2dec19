import { describe, expect, test } from 'vitest'
import { assess } from '../../src/shared/design/assess'
import { baselineOf, parseDesign } from '../../src/shared/design/design'
import { defaultSweep, robustnessSweep, sweptDesigns } from '../../src/shared/design/trade-off'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import { gradeOf, levelOf } from '../../src/shared/design/verdict'

const BASE = { plant: '1/(s+1)^3', objective: 'loadIae', gainTolerance: 0, constraints: { ms: 1.6 }, optimizer: { budget: 400 } }
const PI = { K: 0.6, Ti: 2 }
const PID = { K: 2, Ti: 2.5, Td: 0.7 }

function graded(input, controller?) {
  const design = parseDesign({ ...BASE, ...input })
  const assessment = controller ? assess(design, controller) : tune(tunableDesign(design)).result
  return { ...gradeOf(design, assessment), assessment }
}

/** Takes the remedy for the doubt that matches, and tunes again. */
function remedied({ doubts }, pattern) {
  const doubt = doubts.find(({ message }) => pattern.test(message))
  const after = graded(JSON.parse(JSON.stringify(doubt.remedy.design)))
  expect(after.assessment.feasible).toBe(true)
  expect(after.doubts.map(({ message }) => message)).not.toContainEqual(expect.stringMatching(pattern))
  return after
}

test('a design with nothing to doubt passes, and a remark does not change that', () => {
  expect(graded({}, PI)).toMatchObject({ level: 'pass', headline: 'Meets every limit', doubts: [] })
  const { level, assessment } = graded({ target: { name: 'simulink', sampleTime: 0.01 } }, PI)
  expect([level, assessment.notices.map(({ kind }) => kind)]).toEqual(['pass', ['remark']])
})

test('a run without limits is never a pass', () => {
  const grade = graded({ constraints: {} }, PI)
  expect(grade.level).toBe('unchecked')
  expect(grade.doubts[0].remedy!.design.constraints).toEqual({ ms: 1.6 })
})

test('a stored result alone gives the level', () => {
  const limits = [{ key: 'ms' as const, limit: 2, value: 1.5, met: true, excess: -0.5 }]
  expect(levelOf({ feasible: true, limits, notices: [] })).toBe('pass')
  expect(levelOf({ feasible: true, limits, notices: [{ kind: 'cliff', message: '' }] })).toBe('doubt')
  expect(levelOf({ feasible: false, limits: [], notices: [] })).toBe('fail')
})

test('a missed percentage is given in points, and can be allowed', () => {
  const grade = graded({ constraints: { overshootPercent: 10 } }, { K: 1.5, Ti: 2 })
  expect(grade.level).toBe('fail')
  expect(grade.doubts[0].message).toMatch(
    /^Overshoot reaches [\d.]+ % and misses its limit \(≤ 10 %\) by [\d.]+ percentage points\.$/,
  )
  expect(assess(grade.doubts[0].remedy!.design, { K: 1.5, Ti: 2 }).feasible).toBe(true)
})

describe('a doubt, and its remedy', () => {
  test('a kick beyond the actuator', () => {
    // K (1 + N) = 22 % per unit, times 10.
    const grade = graded({ units: { input: '%' }, operatingPoint: { input: 40 }, stepSize: 10 }, PID)
    expect(grade).toMatchObject({ level: 'doubt', headline: 'Meets every limit, with a doubt' })
    expect(grade.doubts[0].message).toContain('by 220 %, and the actuator has 60 %')
    expect(remedied(grade, /saturate/).assessment.figures.uMax).toBeLessThanOrEqual(60)
  })

  test('a kick with no actuator known, unless a limit allows it', () => {
    expect(remedied(graded({}, PID), /kicks/).assessment.controller.c).toBe(0)
    expect(graded({ constraints: { ms: 1.6, uMax: 25 } }, PID).level).toBe('pass')
  })

  test("a kick into a target's limits", () => {
    const target = { name: 'wpilib', sampleTime: 0.05, outputMin: -5, outputMax: 5 }
    const grade = graded({ target, stepSize: 0.5 }, PID)
    // K Td/h times the step.
    expect(grade.doubts[0].message).toContain('asks for 14 at once')
    expect(remedied(grade, /kicks/).assessment.settings!.setpointVia).toBe('SetSetpoint')
  })

  test('no kick where the simulated output stays within its limits', () => {
    const target = { name: 'generic', sampleTime: 0.001, outputMin: -10, outputMax: 10 }
    const design = parseDesign({ plant: 'maglev', target, constraints: { uMax: 10 } })
    const { figures, notices } = assess(design, { K: 1.302, Ti: 0.04251, Td: 0.01751, Tf: 0.0001 })
    expect(figures.uMax).toBeLessThan(10)
    expect(notices.map(({ kind }) => kind)).not.toContain('kick')
  })

  test('noise beyond the actuator', () => {
    const noisy = { units: { input: '%' }, evidence: { noise: 0.6 }, controller: { c: 0 } }
    const grade = graded(noisy, { ...PID, c: 0 })
    expect(grade.doubts[0].message).toContain('±13.2 %')
    expect(0.6 * remedied(grade, /noise/).assessment.figures.noiseGain).toBeLessThanOrEqual(3)
  })

  test('a result worse than the present gains', () => {
    const grade = graded({ controller: PI, ranges: { K: [0.05, 0.2], Ti: [1, 5] } })
    const present = assess(parseDesign(BASE), PI).figures.loadIae
    expect(remedied(grade, /meet every limit too/).assessment.figures.loadIae).toBeLessThanOrEqual(present)
  })

  test('present gains that are faster only by being fragile cast none', () => {
    const input = { controller: { K: 2, Ti: 2.5 }, constraints: { ms: 1.3 } }
    const { level, assessment } = graded(input, { K: 0.3, Ti: 2 })
    expect(assess(parseDesign({ ...BASE, ...input }), baselineOf(parseDesign({ ...BASE, ...input }))!).feasible).toBe(false)
    expect(level).toBe('pass')
    expect(assessment.notices).toEqual([{ kind: 'remark', message: expect.stringContaining('the present gains miss: Ms') }])
  })

  test('a penalty that swamps the objective', () => {
    const fast = { plant: '1/(0.001s+1)^3', form: 'PI', handling: 'penalty', lambda: 3 }
    remedied(graded(fast, { K: 0.6, Ti: 0.002 }), /penalty is/)
    expect(graded({ handling: 'penalty' }, PI).level).toBe('pass')
  })

  test('the edge of a range, but not a weight of 1', () => {
    const grade = graded({ ranges: { K: [0.05, 0.3], Ti: [0.5, 5], b: [0, 1] } }, { K: 0.3, Ti: 2, b: 1 })
    expect(grade.doubts.map(({ remedy }) => remedy!.design.ranges!.K)).toEqual([[0.05, 1.2]])
  })

  test('a filter on its lower edge that is shorter than a sample is left out', () => {
    const input = { target: { name: 'generic', sampleTime: 0.01 }, ranges: { K: [0.05, 3], Ti: [0.5, 5], Tf: [0.001, 1] } }
    const { assessment } = remedied(graded(input, { ...PI, Tf: 0.001 }), /^Tf = /)
    expect(assessment.controller.Tf).toBeUndefined()
  })

  test('a crossover that the log cannot show', () => {
    const { assessment } = remedied(graded({ form: 'PI', evidence: { band: [0.001, 0.4] } }, PI), /too coarse/)
    expect(assessment.figures.crossovers[0].frequency).toBeLessThan(0.2)
  })

  test('a plant that may have been misread', () => {
    expect(graded({ plant: '2e-3s/(10s+1)' }, { K: 1 }).doubts).toContainEqual({ message: expect.stringContaining('dead time') })
  })
})

describe('sweeps', () => {
  test('the default is the limit that binds', () => {
    const design = parseDesign({ ...BASE, form: 'PI', constraints: { ms: 3, uMax: 50, overshootPercent: 2 } })
    const { figure, from, to } = defaultSweep(design, tune(tunableDesign(design)).result)
    expect([figure, from <= 2, to > 2]).toEqual(['overshootPercent', true, true])
    expect(defaultSweep(parseDesign({ plant: 'fopdt' })).figure).toBe('ms')
  })

  test.for([
    [{}, 'ms', 1.6],
    [{ ms: 1.6, overshootPercent: 5 }, 'ms', 1.6],
    [{ ms: 7.3 }, 'ms', 7.3],
    [{ ms: 1.05 }, 'ms', 1.05],
    [{ uMax: 10, phaseMarginDeg: 45 }, 'phaseMarginDeg', 45],
  ] as const)('the slider for %j has a position at its own limit, and some on either side', ([constraints, figure, limit]) => {
    const design = parseDesign({ ...BASE, constraints })
    const sweep = robustnessSweep(design)
    expect(sweep.figure).toBe(figure)
    expect(
      sweptDesigns(design, sweep)
        .map((point) => point.limit)
        .slice(1, -1),
    ).toContain(limit)
  })
})

test('a phase margin does not vouch for a resonance that nears -1', () => {
  // At 50 rad/s, L = -K/5.
  const { level, assessment, doubts } = graded(
    { plant: '2500/(s(s^2+5s+2500))', constraints: { phaseMarginDeg: 60 }, objective: 'iae' },
    { K: 4.5 },
  )
  expect(assessment.figures.gainMarginUp).toBeCloseTo(5 / 4.5, 6)
  expect([level, doubts[0].remedy?.label]).toEqual(['doubt', 'Keep Ms ≤ 1.6'])
})

test('an output that hardly follows the setpoint is no pass', () => {
  const { doubts } = graded({ objective: 'settlingTime', stepSize: -4 }, { K: 0.25 })
  expect(doubts.map(({ message }) => message)).toEqual([expect.stringContaining('ends at 20 % of the step')])
  expect(graded({ plant: '1/(s+1)', objective: 'settlingTime' }, { K: 9 }).level).toBe('pass')
})

test('an overfilled tank is an offset, and no estimate', () => {
  const target = { name: 'simple-pid', sampleTime: 0.5, outputMin: 0, outputMax: 100 }
  const { assessment } = graded({ plant: '0.05 exp(-2s)/s', target, stepSize: 50 }, { K: 3, Ti: 20 })
  expect(assessment).toMatchObject({ fault: 'offset', figures: { settlingTime: Infinity, iae: Infinity } })
  expect(assessment.figures.estimated).toBeUndefined()
})

test('the overshoot of a step too small to saturate is told', () => {
  // The continuous loop is (2s + 2)/(s² + 2s + 2), which overshoots by exp(-π/2) = 20.8 %.
  const target = { name: 'generic', sampleTime: 0.001, outputMin: -1, outputMax: 1 }
  const remarksAt = (stepSize, overshootPercent) =>
    graded({ plant: '1/s', target, stepSize, constraints: { overshootPercent } }, { K: 2, Ti: 1 }).assessment.notices
  expect(remarksAt(20, 10)).toEqual([{ kind: 'remark', message: expect.stringContaining('by about 21 %') }])
  expect(remarksAt(20, 25)).toEqual([])
})

test('a plant in °F is converted for firmware that reads °C', () => {
  const heater = (gain, output, rest, stepSize) => ({
    plant: `${gain} exp(-10s)/(100s+1)`,
    units: { output },
    operatingPoint: { input: 0.3, output: rest },
    stepSize,
    target: { name: 'klipper' },
    form: 'PI',
  })
  const converted = remedied(graded(heater(180, '°F', 122, 9)), /reads °C/).assessment.settings
  const native = graded(heater(100, '°C', 50, 5)).assessment.settings
  expect(Number(converted.pid_Kp) / Number(native.pid_Kp)).toBeCloseTo(1, 1)
})

test('a step that loses the plant is offered a smaller one, and no looser limit', () => {
  // Holding a step of 0.95 takes nearly all of the output, so any overshoot is lost.
  const target = { name: 'generic', sampleTime: 0.01, outputMin: -1, outputMax: 1 }
  const { doubts } = graded({ plant: 'exp(-0.2s)/(s-1)', target, stepSize: 0.95, constraints: { ms: 1.2 } }, { K: 3, Ti: 2 })
  expect(doubts.flatMap(({ remedy }) => remedy?.label ?? [])).toEqual(['Judge a step of 0.24'])
  expect(assess(doubts[0].remedy!.design, { K: 3, Ti: 2 }).fault).toBeUndefined()
})

test('a worse objective is the price of the limits only for gains that keep them', () => {
  // The present gains have an Ms near 2.
  const remarksOn = (controller) =>
    graded({ controller: { K: 1.2, Ti: 2.2 } }, controller).assessment.notices.filter(({ kind }) => kind === 'remark')
  expect(remarksOn(PI)).toEqual([{ kind: 'remark', message: expect.stringContaining('price of the limits') }])
  expect(remarksOn({ K: 1, Ti: 0.8 })).toEqual([{ kind: 'remark', message: expect.not.stringContaining('price') }])
})
