import { readFileSync } from 'node:fs'
import * as fc from 'fast-check'
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { identify } from '../../src/shared/identification/identify'
import { InputError } from '../../src/shared/input-error'
import { plantSpecSchema } from '../../src/shared/plants/plant-spec'
import { csv, evenly, simulate, STEP } from './simulate'

const runs = (numRuns) => ({ seed: 6, numRuns })
const { rows } = simulate({ step: STEP.fopdt(4), gain: 2, delay: 1.3, times: evenly(20, 1), input: (t) => Number(t > 3) })
const piece = fc.constantFrom(
  ...',;\t |"\n\r#-.:e0199(%\0'.split(''),
  '1e308',
  '-1e-320',
  'NaN',
  '12:30',
  '1/2/2024',
  '1,000',
  'time',
  '</c>',
  '<row r="9">',
)
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), piece), { maxLength: 8 })
const edited = (text, list) =>
  list.reduce((old, [at, cut, added]) => old.slice(0, at % old.length) + added + old.slice((at % old.length) + cut), text)

function expectResultOrRefusal(source, options = {}) {
  let outcome
  try {
    outcome = identify(source, options)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    outcome = { models: [], warnings: [error.message] }
  }
  expect(outcome.warnings.join()).not.toMatch(/undefined|\[object/)
  for (const { plant, rms, fitPercent } of outcome.models) {
    expect(plantSpecSchema.parse(plant)).toEqual(plant)
    expect([rms, fitPercent].every(Number.isFinite)).toBe(true)
  }
}

test('any bytes', async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 300, size: 'max' }), async (bytes) => expectResultOrRefusal(bytes)),
    runs(300),
  )
})

test('any damage to a log, with any options', async () => {
  const column = fc.oneof(fc.integer({ min: 0, max: 4 }), fc.constantFrom('u', 'y', ''))
  const number = fc.oneof(fc.integer({ min: -2, max: 22 }), fc.double({ noNaN: true, noDefaultInfinity: true }))
  const options = fc.oneof(
    fc.constant({}),
    fc.record(
      { input: column, from: number, to: number, initialInput: number, sampleTime: number.filter((x) => x > 0) },
      { requiredKeys: [] },
    ),
  )
  await fc.assert(
    fc.asyncProperty(edits, options, async (list, chosen) => expectResultOrRefusal(edited(csv(rows), list), chosen)),
    runs(300),
  )
})

test('any numbers', async () => {
  const value = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.double({ min: -1e25, max: 1e25 }))
  const table = fc.array(fc.tuple(fc.constantFrom(0, 1e-12, 1, 1, 1e9), value, value), { minLength: 8, maxLength: 20 })
  const timed = (list, time = 0) => list.map(([step, u, y]) => [(time += step), u, y])
  await fc.assert(
    fc.asyncProperty(table, async (list) => expectResultOrRefusal(csv(timed(list)), { input: 'u', output: 'y' })),
    runs(30),
  )
})

test('any damage to a workbook', async () => {
  const zip = readFileSync(new URL('../fixtures/steptests/dates.xlsx', import.meta.url))
  const parts = unzipSync(zip)
  const part = fc.constantFrom('xl/workbook.xml', 'xl/styles.xml', 'xl/worksheets/sheet2.xml')
  const damaged = (name, list) => zipSync({ ...parts, [name]: strToU8(edited(strFromU8(parts[name]), list)) }, { level: 0 })
  await fc.assert(
    fc.asyncProperty(part, edits, async (name, list) => expectResultOrRefusal(damaged(name, list))),
    runs(60),
  )
  await fc.assert(
    fc.asyncProperty(fc.nat(zip.length - 1), fc.nat(255), async (at, byte) => expectResultOrRefusal(zip.with(at, byte))),
    runs(40),
  )
})

// Each of these would take hours if any step were quadratic in it.
test.each([...'1 ,"(#\t'.split(''), '1,', '1 ', '"\n', '1:', 'a,b\n', ', '])('a long run of %j', (unit) => {
  expectResultOrRefusal(unit.repeat(200_000))
  expectResultOrRefusal(`${unit.repeat(200_000)}x\n${csv(rows)}`)
})
