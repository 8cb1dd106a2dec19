import { afterEach, expect, test, vi } from 'vitest'
import { DesignCost } from '../../src/shared/design/cost'
import { parseDesign } from '../../src/shared/design/design'
import { tunableDesign } from '../../src/shared/design/tunable'
import { costMemoryFor, scout, tune } from '../../src/shared/design/tune'
import { SharedCosts } from '../../src/shared/optimizers/shared-costs'
import { runTuning } from '../../src/main/workbench/jobs/tuning-job'
import optima from '../reference/optima.json'
import targetOptima from '../reference/target-optima.json'
import { point } from './support'

afterEach(() => vi.restoreAllMocks())

test('shared costs give back the cost of the very point, or nothing', () => {
  const memory = SharedCosts.memoryFor(2)
  const [writer, reader] = [new SharedCosts(memory, 2), new SharedCosts(memory, 2)]
  expect(reader.get(point(0, 0))).toBeUndefined()
  // More points than slots, so that many share one.
  const places = Array.from({ length: 50_000 }, (_, n) => n)
  for (const n of places) writer.set(point(n, 1 / 3), -n / 7)
  const found = places.filter((n) => reader.get(point(n, 1 / 3)) !== undefined)
  expect(found.length).toBeGreaterThan(20_000)
  expect(found.filter((n) => reader.get(point(n, 1 / 3)) !== -n / 7)).toEqual([])
  expect(reader.get(point(49_999, 1 / 3 + 1e-16))).toBeUndefined()
})

test.each([
  ['auto on a saturating loop', targetOptima[1].design],
  ['de with dead time', { ...optima[1].design, optimizer: { name: 'de', budget: 600 } }],
])('%s takes the same path whatever a scout has done, and computes only the rest', (_title, file) => {
  const design = tunableDesign(parseDesign(file))
  const computed = vi.spyOn(DesignCost.prototype, 'of')
  const tunedAfter = (scouted: number) => {
    const costs = costMemoryFor(design)
    computed.mockClear()
    if (scouted > 0) scout(design, costs, () => computed.mock.calls.length >= scouted)
    computed.mockClear()
    const { result, history } = tune(design, scouted > 0 ? { costs } : {})
    return { outcome: { ...result, seconds: 0, history }, count: computed.mock.calls.length }
  }
  const [alone, helped] = [tunedAfter(0), tunedAfter(400)]
  expect(helped.outcome).toEqual(alone.outcome)
  expect(helped.count).toBeLessThan(alone.count - 360)
})

test('a scout starts for a slow tuning that is alone, and is called back for another job or a busy machine', async () => {
  const design = tunableDesign(parseDesign({ plant: 'maglev' }))
  /** For each report [time, evaluations, alone, CPU time]: whether a scout is at work after it. */
  const scouting = async (reports) => {
    const seen = []
    let [signal, alone] = [undefined, true]
    const run = async (name, _input, options) => {
      if (name === 'scout') return void (signal = options.signal)
      for (const [time, evaluations, isAlone, cpu = 2 * time] of reports) {
        vi.spyOn(performance, 'now').mockReturnValue(time)
        vi.spyOn(process, 'cpuUsage').mockReturnValue({ user: 1000 * cpu, system: 0 })
        alone = isAlone
        options.onProgress({ rows: [{ evaluations }] })
        seen.push(signal?.aborted === false)
      }
    }
    await runTuning({ cores: 2, run }, design, { isAlone: () => alone, onProgress: () => {} })
    return [...seen, signal?.aborted === false]
  }
  const start = [0, 10, true]
  expect(await scouting([start, [100, 200, true], [1600, 600, true]])).toEqual([false, false, true, false])
  expect(await scouting([start, [1600, 600, false], [1700, 800, true], [1800, 900, false]])).toEqual([
    false,
    false,
    true,
    false,
    false,
  ])
  expect(await scouting([start, [1600, 60_000, true]])).toEqual([false, false, false])
  expect(await scouting([start, [1600, 600, true, 100]])).toEqual([false, false, false])
  expect(await scouting([start, [1600, 600, true, 1600], [2100, 900, true, 2100]])).toEqual([false, true, false, false])
})
