import { expect, test } from 'vitest'
import { evidenceTable } from '../../src/renderer/identify/evidence-table'
import { parseDesign } from '../../src/shared/design/design'
import { identifyResponse } from '../../src/shared/identification/frequency/identify-response'
import { identify } from '../../src/shared/identification/identify'
import { readLog } from '../../src/shared/identification/reading/log'
import { thinLog, thinResponse } from '../../src/shared/plants/evidence-thinning'
import { logSpaced, measure, mode } from '../identification/responses'

const time = Array.from({ length: 50_000 }, (_, i) => i / 100)
const input = time.map((t) => (t < 33.33 ? 30 : 40))
const output = time.map((t) => 1e6 + (t < 36.33 ? 0 : 20 * (1 - Math.exp((36.33 - t) / 50))))

function responseOf(plant, omegas) {
  const rows = measure(plant, omegas)
  const [frequency, real, imaginary] = [0, 1, 2].map((part) => rows.map((row) => row[part]))
  return { frequency, real, imaginary }
}

test('a long log keeps its ends, the instant of its step, and a small signal on a large offset', () => {
  const log = thinLog({ time, input, output: output.with(7, Number.NaN) })
  expect(parseDesign({ plant: '1/s', evidence: { log } }).evidence.log.time.length).toBeGreaterThan(990)
  expect([log.time[0], log.time[log.input.indexOf(40)], log.time.at(-1)]).toEqual([0, 33.33, 499.99])
  expect(log.output.at(-1)).toBeCloseTo(output.at(-1), 4)
})

test('a dense response keeps the peak of a narrow resonance', () => {
  const response = responseOf({ num: [1], den: mode(77, 0.001), delay: 0 }, logSpaced(1, 1e4, 50_000))
  const { frequency, real, imaginary } = thinResponse(response, response)
  expect(frequency.length).toBeLessThanOrEqual(500)
  expect(Math.max(...real.map((re, i) => Math.hypot(re, imaginary[i])))).toBeGreaterThan(0.98 * 500)
})

test('the kept points can be fitted again', () => {
  const { models, columns } = identify(evidenceTable({ log: thinLog({ time, input, output }) }, { input: '%', output: '°C' }))
  expect(models[0].parameters).toMatchObject({ gain: expect.closeTo(2), lag: expect.closeTo(50, 1), delay: expect.closeTo(3, 1) })
  expect([columns.input.unit, columns.output.unit]).toEqual(['%', '°C'])
  const response = responseOf({ num: [3], den: [0.5, 1], delay: 0 }, logSpaced(0.1, 100, 30))
  expect(identifyResponse(readLog(evidenceTable({ response }))).models[0].expression).toBe('3/(0.5s+1)')
})

test.each([
  [{ log: { time: [0, 1], input: [0, 1], output: [0, 1, 2] } }, /evidence.log: its lists must be of one length/],
  [{ log: { time: [1, 0], input: [0, 1], output: [0, 1] } }, /evidence.log.time: must be in rising order/],
  [{ log: { time, input, output } }, /at most 1000 points/],
  [{ response: { frequency: [0, 1], real: [1, 1], imaginary: [0, 0] } }, /frequency.0: must be above 0/],
])('faulty evidence is refused by name', (evidence, message) => {
  expect(() => parseDesign({ plant: '1/s', evidence })).toThrow(message)
})
