import { standardDeviation } from 'simple-statistics'
import { expect, test } from 'vitest'
import { nyquistChart } from '../../src/shared/charts/plane-charts'
import { PALETTES } from '../../src/shared/charts/palette'
import { assess } from '../../src/shared/design/assess'
import { curvesOf, plotRangeOf } from '../../src/shared/design/curves'
import { baselineOf, deploymentOf, parseDesign } from '../../src/shared/design/design'
import { noisyStep } from '../../src/shared/design/noisy-step'
import { withSetting } from '../../src/shared/design/typed-settings'
import { resolvePlant } from '../../src/shared/plants/plant-spec'
import { simulate } from '../../src/shared/targets/simulate'

function plotted(input: object) {
  const design = parseDesign(input)
  const assessment = assess(design, baselineOf(design)!)
  const curves = curvesOf(design, assessment, plotRangeOf(design, assessment))
  return { design, assessment, curves, trace: { pen: { name: 'L', colour: 'black' }, curves, figures: assessment.figures } }
}

const HEATER = {
  plant: '2 exp(-3s)/(40s+1)',
  operatingPoint: { input: 20, output: 60 },
  stepSize: 50,
  target: { name: 'arduino-pid-v1', sampleTime: 1, outputScale: 2.55 },
  controller: { K: 3, Ti: 30 },
}

test('curves are absolute, in the units of the plant, and held within the limits', () => {
  const { curves } = plotted(HEATER)
  expect(curves.output[0]).toEqual([0, 60])
  expect(curves.finalOutput).toBeCloseTo(110, 9)
  // 255 counts are 100 %, and a rise of 50 needs 25 % more.
  expect(curves.signals.actuator.map(({ value }) => value)).toEqual([0, 100])
  expect(Math.max(...curves.control.map(([, value]) => value))).toBeCloseTo(100, 9)
  expect(Math.abs(curves.control.at(-1)![1] - 45)).toBeLessThan(1)
  // Until the controller answers, a load of 10 % acts on the plant alone.
  const [time, value] = curves.load.find(([at]) => at >= 5)!
  expect(value).toBeCloseTo(110 + 20 * (1 - Math.exp(-(time - 3) / 40)), 6)
})

test('an unstable loop has a step response, until it has run away', () => {
  // The loop is 0.5/(s - 0.5), so y = exp(t/2) - 1.
  const { curves } = plotted({ plant: '1/(s-1)', controller: { K: 0.5 } })
  for (const [time, value] of curves.output) expect(value).toBeCloseTo(Math.expm1(time / 2), 3)
  expect(curves.output.at(-1)![1]).toBeGreaterThan(6)
  expect(curves.output.at(-1)![1]).toBeLessThan(10)
})

test('a Nyquist curve with dead time has no long chords', () => {
  const { trace } = plotted({ plant: 'exp(-10s)/(s+1)', controller: { K: 0.3, Ti: 5, Td: 2 } })
  const option = (nyquistChart(PALETTES.light, [trace]) as Function)({ width: 400, height: 400 })
  const points: number[][] = option.series.find(({ name }) => name === 'L').data
  const turns = points
    .slice(1)
    .map(([x, y], i) => Math.abs(Math.atan2(y * points[i][0] - x * points[i][1], x * points[i][0] + y * points[i][1])))
  expect(points.length).toBeGreaterThan(200)
  expect(Math.max(...turns)).toBeLessThan((8 * Math.PI) / 180)
})

test("a sampled loop's curves pass through every sample of its simulation", () => {
  const { design, assessment, curves } = plotted(HEATER)
  const scenario = { duration: curves.horizon, setpoints: [[0, 110]] as [number, number][], loads: [] }
  const { time, measurement, output } = simulate(
    resolvePlant(design.plant),
    deploymentOf(design)!,
    assessment.settings!,
    scenario,
  )
  const at = (curve: number[][], t: number) => {
    const i = curve.findIndex(([own]) => own > t)
    const [[t0, y0], [t1, y1]] = [curve[i - 1], curve[i]]
    return y0 + ((y1 - y0) * (t - t0)) / (t1 - t0)
  }
  for (const [k, t] of time.slice(0, -1).entries()) {
    // A drawn curve may be off by a thousandth of its height, as at the kink after the dead time.
    expect(Math.abs(at(curves.output, t) - measurement[k])).toBeLessThan(0.05)
    // Half way to the next sample, the output is still held.
    expect(Math.abs(at(curves.control, t + 0.5) - output[k] / 2.55)).toBeLessThan(0.01)
  }
})

test('noise reaches the control signal through the gain', () => {
  const { design, assessment } = plotted({ plant: '1/(100s+1)', controller: { K: 0.2 } })
  const { control } = noisyStep(design, assessment, 0.1, 200)!
  const jumps = control.slice(1).map(([, value], i) => value - control[i][1])
  // The difference of two independent readings has √2 times their deviation.
  expect(standardDeviation(jumps) / (0.2 * 0.1 * Math.SQRT2)).toBeCloseTo(1, 1)
})

test('noise is not drawn where sampling would change a continuous loop', () => {
  // With a gain above 1 at every frequency, any delay makes this loop unstable.
  const { design, assessment } = plotted({ plant: '2', controller: { K: 1, Ti: 3 } })
  expect([assessment.figures.stable, noisyStep(design, assessment, 0.1, 10)]).toEqual([true, undefined])
})

test("one of a target's numbers is changed alone, or refused with the reason", () => {
  const deployment = (name: string) => deploymentOf(parseDesign({ plant: '1/(20s+1)', target: { name, sampleTime: 0.1 } }))!
  // Ki = K/Ti and Kd = K·Td stay 0.2 and 2.
  expect(withSetting(deployment('simple-pid'), { K: 2, Ti: 10, Td: 1 }, 'Kp', 4)).toEqual({ K: 4, Ti: 20, Td: 0.5 })
  expect(withSetting(deployment('siemens-pid-compact'), { K: 2 }, 'PWeighting', 2)).toEqual({
    error: expect.stringContaining('at most 1'),
  })
  expect(withSetting(deployment('siemens-pid-compact'), undefined, 'Ti', 20)).toEqual({
    error: expect.stringContaining('needs a gain'),
  })
  // Its derivative lag is at least half the cycle.
  expect(withSetting(deployment('siemens-cont-c'), { K: 2, Td: 0.4 }, 'TM_LAG', 45)).toEqual({
    error: expect.stringContaining('act as 50'),
  })
})

test('an unstable loop that starts at its limit is drawn until it swings', () => {
  const target = { name: 'klipper', outputScale: 0.01, settings: { pid_Kp: 100, pid_Ki: 0.56, pid_Kd: 21 } }
  const { assessment, curves } = plotted({ plant: '3.3 exp(-1.5s)/((70s+1)(4s+1))', target, stepSize: 188 })
  expect(assessment.figures.stable).toBe(false)
  const crossings = curves.output.filter(([, value], i) => i > 0 && value > 188 !== curves.output[i - 1][1] > 188)
  expect(crossings.length).toBeGreaterThanOrEqual(2)
})
