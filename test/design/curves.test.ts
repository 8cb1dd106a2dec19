import { expect, test } from 'vitest'
import { nyquistChart } from '../../src/shared/charts/plane-charts'
import { PALETTES } from '../../src/shared/charts/palette'
import { assess } from '../../src/shared/design/assess'
import { curvesOf, plotRangeOf } from '../../src/shared/design/curves'
import { baselineOf, parseDesign } from '../../src/shared/design/design'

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
