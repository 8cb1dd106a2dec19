import { describe, expect, test } from 'vitest'
import { nominalCorner } from '../../src/shared/design/corners'
import { deploymentOf, parseDesign } from '../../src/shared/design/design'
import { timeCurve } from '../../src/shared/control/time-curve'
import { TARGETS } from '../../src/shared/targets/registry'
import optima from '../reference/target-optima.json'
import { judged, simulated, withSettings } from './support'

const expectClose = (actual, expected, tolerance) => {
  for (const [key, value] of Object.entries<number>(expected)) {
    const scale = key.endsWith('Percent') ? 100 : Math.abs(value)
    expect(Math.abs(actual[key] - value) / scale, `${key}: ${actual[key]} for ${value}`).toBeLessThan(tolerance)
  }
}

/** The figures of a response given at even times, by the trapezoid rule. */
function figuresOfPoints(values, step, size) {
  const errors = values.map((value) => 1 - value / size)
  const sum = (term) => step * errors.reduce((total, e, k) => total + (k === 0 ? 0.5 : 1) * term(e, k * step), 0)
  const crossing = (k, level) => step * (k + (errors[k] - level) / (errors[k] - errors[k + 1]))
  const last = errors.findLastIndex((e) => Math.abs(e) > 0.05)
  const [start, end] = [0.9, 0.1].map((level) => crossing(errors.findIndex((e) => e <= level) - 1, level))
  return {
    settlingTime: crossing(last, 0.05 * Math.sign(errors[last])),
    riseTime: end - start,
    overshootPercent: -100 * errors.reduce((a, b) => Math.min(a, b), 0),
    iae: Math.abs(size) * sum(Math.abs),
    ise: size ** 2 * sum((e) => e * e),
    itae: Math.abs(size) * sum((e, t) => t * Math.abs(e)),
  }
}

test('the best known settings have their stated figures', () => {
  const [levitation, hotend] = optima
  const result = judged({ ...levitation.design, controller: levitation.controller })
  expect(result.feasible).toBe(true)
  expectClose(result.worstCase, levitation.worstCase, 1e-5)
  expectClose(judged(withSettings(hotend.design, hotend.settings)).figures, hotend.figures, 1e-5)
})

describe.each(TARGETS)('$name', ({ name, output }) => {
  const full = output.fullScale ?? 12
  const limits = output.usual ? {} : { outputMin: -full, outputMax: full }
  const settings = name === 'wpilib' ? { maximumIntegral: 12 } : name === 'simple-pid' ? { sample_time: null } : {}
  const at = (sampleTime, lags) => ({
    plant: `100 exp(-${0.37 * lags}s)/((${6 * lags}s+1)(${lags}s+1))`,
    operatingPoint: { input: 0.1, output: 30 },
    stepSize: 55,
    gainTolerance: 0,
    target: { name, sampleTime, ...limits, outputScale: full, settings },
    controller: { K: 0.03, Ti: 5 * lags, Td: 0.7 * lags },
  })

  test('a saturating step has the figures of a fine simulation, between the samples too', () => {
    const [h, parts] = [0.1, 100]
    const file = at(h, 1)
    const deployment = deploymentOf(parseDesign(file))!
    const runner = deployment.lawOf(deployment.settingsOf(file.controller)).start()
    const delay = 370 + (name === 'klipper' ? parts : 0)
    const [inputs, outputs] = [[], []]
    // Partial fractions: 1.2/(6s + 1) - 0.2/(s + 1).
    const [keepSlow, keepFast] = [6, 1].map((lag) => Math.exp(-h / parts / lag))
    for (let i = 0, slow = 0, fast = 0; i < 1500 * parts; i++) {
      outputs.push(100 * (1.2 * slow - 0.2 * fast))
      inputs.push(i % parts === 0 ? runner.step(85, 30 + outputs[i]) / full - 0.1 : inputs[i - 1])
      const input = inputs[i - delay] ?? 0
      ;[slow, fast] = [input + keepSlow * (slow - input), input + keepFast * (fast - input)]
    }
    const { figures, feasible } = judged(file)
    expect(feasible).toBe(true)
    // Simulink's forward-Euler filter rings: its second output, 1.65 - 0.43 · 16.5, is beyond the lower limit.
    expectClose(figures, { ...figuresOfPoints(outputs, h / parts, 55), uMax: name === 'simulink' ? 1.1 : 0.9 }, 1e-5)
  })

  test('a step of 200,000 samples, most of them strided, has the figures of one that takes every sample', () => {
    const file = at(0.01, 25)
    const run = simulated(file, 2500)
    const { figures } = judged(file)
    expect(figures.estimated).toBeUndefined()
    const expected = figuresOfPoints(
      run.measurement.map((y) => y - 30),
      0.01,
      55,
    )
    expectClose(figures, expected, 2e-4)
  })
})

test('the load figure is that of the linear law, whatever the limits and the scales', () => {
  const file = { plant: 'exp(-0.4s)/(2s+1)', controller: { K: 2, Ti: 0.9, Td: 0.1 } }
  const free = { ...file, target: { name: 'ros2-control', sampleTime: 0.01 } }
  const { measurement } = simulated(free, 100, [], [[0, 1]])
  const area = 0.01 * measurement.reduce((sum, y) => sum + Math.abs(y), 0)
  const tight = {
    ...file,
    stepSize: 0.01,
    target: { ...free.target, outputMin: -1, outputMax: 1, outputScale: 30, measurementScale: -4 },
  }
  expect(judged(tight).figures.loadIae / area).toBeCloseTo(1, 4)
  expect(area).toBeGreaterThan(1.1 * 0.45)
})

test('a faint tail that lasts ten million samples is counted: the error integrates to Ti/(K P(0))', () => {
  const { figures } = judged({
    plant: '1/(0.1s+1)',
    controller: { K: 5, Ti: 2e4 },
    target: { name: 'generic', sampleTime: 0.001 },
  })
  expectClose(figures, { iae: 4000, loadIae: 4000, settlingTime: 24_000 * Math.log(1 / 6 / 0.05) }, 1e-4)
  expect(figures.estimated).toBeUndefined()
})

test('a peak between two samples is found', () => {
  // Sampled once per period, an undamped-looking swing never shows: the first peak of the held step is 1 + exp(-πζ/√(1 - ζ²)).
  const file = { plant: '1/(s^2+0.4s+1)', controller: { K: 0.001 }, target: { name: 'generic', sampleTime: 6.4 } }
  expect(judged(file).figures.overshootPercent).toBeCloseTo(
    100 * (1.001 * (1 + Math.exp((-0.2 * Math.PI) / Math.sqrt(0.96))) - 1),
    0,
  )
})

test('long averages: Ms and the margins are those of the frequency response, summed directly', () => {
  const [h, kp, ki, kd, n, m] = [2, 0.02, 0.0001, 0.3, 40, 12]
  const settings = { kp, ki, kd, derivative_averaging_samples: n, output_averaging_samples: m }
  const { figures } = judged({ plant: '50 exp(-10s)/(300s+1)', target: { name: 'esphome', sampleTime: h, settings } })
  const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]]
  const over = (a, b) => times(a, [b[0], -b[1]]).map((part) => part / (b[0] ** 2 + b[1] ** 2))
  const loopAt = (angle) => {
    const less = (k, a = 1) => [1 - a * Math.cos(k * angle), a * Math.sin(k * angle)]
    const [integral, slope, pole] = [over([ki * h, 0], less(1)), less(n).map((part) => (part * kd) / h / n), Math.exp(-h / 300)]
    const controller = times(
      [kp + integral[0] + slope[0], integral[1] + slope[1]],
      over(
        less(m),
        less(1).map((part) => m * part),
      ),
    )
    return times(
      controller,
      over(
        [Math.cos(6 * angle), -Math.sin(6 * angle)].map((part) => 50 * (1 - pole) * part),
        less(1, pole),
      ),
    )
  }
  const points = Array.from({ length: 20_000 }, (_, i) => loopAt(1e-3 * 3000 ** (i / 20_000)))
  expect(figures.ms).toBeCloseTo(Math.max(...points.map(([re, im]) => 1 / Math.hypot(1 + re, im))), 5)
  const [re, im] = loopAt(figures.crossovers[0].frequency * h)
  expect([Math.hypot(re, im), (Math.atan2(-im, -re) * 180) / Math.PI]).toEqual([
    expect.closeTo(1, 8),
    expect.closeTo(figures.phaseMarginDeg, 6),
  ])
})

test('a notch gives the figures of the same factor in the plant, continuous and finely sampled', () => {
  const [controller, notch] = [
    { K: 1.5, Ti: 2, Td: 0.1, b: 0.5 },
    { notchFrequency: 10, notchWidth: 0.6, notchDepth: 0.05 },
  ]
  for (const delay of [0, 0.05]) {
    const plant = `100 exp(-${delay}s)/((s+1)(s^2+0.5s+100))`
    const {
      uMax: _,
      noiseGain: __,
      loadIae: ___,
      ...same
    } = judged({ plant: `${plant}*(s^2+0.6s+100)/(s^2+12s+100)`, controller }).figures
    const expected = Object.fromEntries(
      ['settlingTime', 'iae', 'ms', 'mt', 'phaseMarginDeg', 'gainMarginUp'].map((key) => [key, same[key]]),
    )
    const notched = { plant, controller: { ...controller, ...notch } }
    expectClose(judged(notched).figures, expected, 1e-5)
    expectClose(judged({ ...notched, target: { name: 'generic', sampleTime: 1e-5 } }).figures, expected, 5e-4)
  }
})

describe('a step that fails is not feasible', () => {
  const levitation = { plant: 'maglev', controller: { K: 1, Ti: 0.1, Td: 0.02 } }

  test('a lost plant', () => {
    const file = { ...levitation, target: { name: 'cmsis-dsp', sampleTime: 0.0005, outputMin: -0.27, outputMax: 0.27 } }
    expect(Math.abs(simulated(file, 2).measurement.at(-1)!)).toBeGreaterThan(1e6)
    expect(judged(file)).toMatchObject({ feasible: false, fault: 'lost', figures: { stable: true, settlingTime: Infinity } })
  })

  test('a limit cycle', () => {
    // The dead time carries the temperature right through a narrow functional range, from side to side.
    const settings = { P: 2, I: 0.05, D: 0, PID_FUNCTIONAL_RANGE: 3 }
    const file = {
      plant: '1.5 exp(-5s)/(40s+1)',
      operatingPoint: { input: 0, output: 20 },
      stepSize: 180,
      target: { name: 'marlin', settings },
    }
    const late = simulated(file, 3000).measurement.slice(-2000)
    expect(Math.max(...late) - Math.min(...late)).toBeGreaterThan(10)
    expect(judged(file)).toMatchObject({ feasible: false, fault: 'cycle', figures: { stable: true, iae: Infinity } })
  })

  test('a lasting offset, at one corner only', () => {
    const file = { plant: '1/(s+1)', stepSize: 0.9, uncertainty: { gain: 0.3 }, controller: { K: 1, Ti: 1 } }
    const result = judged({ ...file, target: { name: 'generic', sampleTime: 0.02, outputMin: -1, outputMax: 1 } })
    expect(result).toMatchObject({ feasible: false, fault: 'offset', worstCase: { iae: Infinity } })
    expect(result.figures.iae).toBeLessThan(2)
  })
})

test('the curves are those of the simulation, with the output held', () => {
  const file = withSettings(optima[1].design, optima[1].settings)
  const design = parseDesign(file)
  const corner = nominalCorner(design)
  corner.close(deploymentOf(design)!.present!)
  const run = simulated(file, 150)
  for (const k of [0, 10, 200, 250, 499]) {
    expect(corner.loop.response('output', run.time[k]) + 22).toBeCloseTo(run.measurement[k], 8)
    expect(corner.loop.response('control', run.time[k] + 0.29)).toBeCloseTo(run.output[k], 10)
  }
  const stairs = corner.loop.curve!('control', 150)
  expect(stairs.slice(1).every(([time, value], i) => time === stairs[i][0] || value === stairs[i][1])).toBe(true)
  // The plot leaves out stairs that are too small to see.
  const drawn = timeCurve(corner.loop, 'control', 150)
  for (let k = 0; k < 500; k++) {
    const time = run.time[k] + 0.15
    const next = drawn.findIndex(([at]) => at > time)
    const [[start, from], [end, to]] = drawn.slice(next - 1, next + 1)
    expect(Math.abs(from + ((to - from) * (time - start)) / (end - start) - run.output[k])).toBeLessThan(1e-4)
  }
  expect(corner.loop.response('load', 1.65)).toBeGreaterThan(0)
  expect(corner.loop.response('load', 1.45)).toBe(0)
})

test('a peak that lies between two others on the grid is found', () => {
  const den = [1.9607916283599787, 23.199253438875797, 9.129638131014065, 14.898332635907872, 1.9387847595796432, 1]
  const corner = nominalCorner(parseDesign({ plant: { num: [2.43996], den }, target: { name: 'generic', sampleTime: 0.08 } }))
  expect(corner.close({ K: 0.342484, Ti: 14.4265, Td: 1.21357 })).toBe(true)
  const shape = corner.shape()
  const scanned = Array.from({ length: 20_000 }, (_, i) => {
    const { magnitude, phaseDeg } = shape.at(0.01 + i / 20_000)
    const angle = (phaseDeg * Math.PI) / 180
    return magnitude / Math.hypot(1 + magnitude * Math.cos(angle), magnitude * Math.sin(angle))
  })
  expectClose({ mt: corner.loop.figure('mt') }, { mt: Math.max(...scanned) }, 1e-6)
})

test('an integrator under a small gain has an Mt of 1, which it reaches at zero frequency', () => {
  const file = { plant: '0.68/s', target: { name: 'generic', sampleTime: 0.006 }, controller: { K: 0.067 } }
  expectClose(judged(file).figures, { mt: 1 }, 1e-7)
})

test('a slow tail counts what the output does between the samples', () => {
  // (1 - 2s)/(0.05s + 1) = 41/(0.05s + 1) - 40 jumps at each sample, and has nearly come back by the next.
  const [h, parts, K, Ti] = [0.2, 100, 0.2, 60]
  const target = { name: 'generic', sampleTime: h, settings: { method: 'backward-euler' } }
  const keep = Math.exp(-h / parts / 2 / 0.05)
  let [lagged, input, integral, iae] = [0, 0, 0, 0]
  for (let k = 0; k < 30_000; k++) {
    const error = 1 - (41 * lagged - 40 * input)
    integral += (K * h * error) / Ti
    input = K * error + integral
    for (let part = 0; part < parts; part++) {
      lagged = input + keep * (lagged - input)
      iae += (h / parts) * Math.abs(1 - (41 * lagged - 40 * input))
      lagged = input + keep * (lagged - input)
    }
  }
  expectClose(judged({ plant: '(1-2s)/(0.05s+1)', target, controller: { K, Ti } }).figures, { iae }, 1e-5)
})

test('the peak of a resonance that rings out within one sample', () => {
  // The first output, 0.5, is the largest step that the plant gets; the loop ends at 1/3.
  const { figures } = judged({
    plant: '8100/(s^2+36s+8100)',
    target: { name: 'generic', sampleTime: 0.5 },
    controller: { K: 0.5 },
  })
  const peak = 0.5 * (1 + Math.exp((-Math.PI * 0.2) / Math.sqrt(1 - 0.2 ** 2)))
  expectClose(figures, { overshootPercent: 100 * (3 * peak - 1) }, 2e-4)
})
