import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { assess } from '../../src/shared/design/assess'
import { baselineOf, parseDesign } from '../../src/shared/design/design'
import { readDesignFile, writeDesignFile } from '../../src/shared/design/design-file'
import { EXAMPLE_DESIGNS } from '../../src/shared/design/examples'
import { tunableDesign } from '../../src/shared/design/tunable'
import { InputError } from '../../src/shared/input-error'

const bytesOf = (text: string) => new TextEncoder().encode(text)

test('a plant alone takes the documented defaults', () => {
  expect(tunableDesign(parseDesign({ plant: 'maglev' }))).toMatchObject({
    ranges: { K: [0.1, 100], Ti: [0.01, 1], Td: [0.001, 0.1], Tf: [0.0001, 0.01] },
    objective: 'settlingTime',
    band: 0.05,
    constraints: {},
    handling: 'strict',
    lambda: 100,
    gainTolerance: 0.02,
    digits: 4,
  })
})

test.each([
  [{ ranges: { K: [10, 1] } }, /^ranges\.K: .*reversed/],
  [{ ranges: { K: [-1, 1] } }, /^ranges\.K: .*crosses zero/],
  [{ ranges: { K: [1, 2], Ti: [0, 1] } }, /^ranges\.Ti: .*touches zero/],
  [{ ranges: { K: [1, 2], Td: [-2, -1] } }, /^ranges\.Td: Td must be positive/],
  [{ ranges: { K: [1] } }, /^ranges\.K: .*two numbers/],
  [{ ranges: { Ti: [1, 2] } }, /^ranges\.K: K needs a range/],
  [{ ranges: { K: [1.01, 1.02] }, digits: 2 }, /^ranges\.K: no number with 2 significant digits/],
  [{ plant: { num: [1, 0, 0], den: [0, 1, 1] } }, /^plant\.num: .*improper/],
  [{ plant: { num: [1], den: [0] } }, /^plant\.den: .*not zero/],
  [{ plant: undefined }, /^plant: /],
  [{ optimizer: { name: 'de', N: 3 } }, /^optimizer\.N: must be at least 4/],
  [{ optimizer: { name: 'dee' } }, /^optimizer\.name: .*"de"/],
  [{ lambda: 0 }, /^lambda: must be above 0/],
  [{ band: 5 }, /^band: .*0\.05 means 5 %/],
  [{ controller: { K: '1' } }, /^controller\.K: must be a finite number/],
  [{ contraints: {} }, /^contraints: unknown key .* "constraints"/],
  [{ constraints: { umax: 10 } }, /^constraints\.umax: unknown key .* "uMax"/],
  [{ optimizer: { sead: 1 } }, /^optimizer\.sead: unknown key .* "seed"/],
])('%j is refused at its key', (change, message) => {
  expect(() => tunableDesign(parseDesign({ plant: 'maglev', ...change }))).toThrow(message)
})

test('broken JSON is located', () => {
  expect(() => readDesignFile(bytesOf('{\n  "plant": "maglev"\n  "band": 0.05\n}'))).toThrow(/comma expected at line 3, column 3/)
})

test.each(EXAMPLE_DESIGNS)('$name reads back as it was written', (example) => {
  const design = tunableDesign(parseDesign(example))
  expect(readDesignFile(bytesOf(writeDesignFile(design)))).toEqual(design)
})

/** What a user would get: a verdict, or the faults of the input. Any other exception fails the test. */
function outcomeOf(bytes: Uint8Array) {
  try {
    const design = tunableDesign(readDesignFile(bytes))
    return String(assess(design, baselineOf(design) ?? { K: 1 }).feasible)
  } catch (error) {
    if (error instanceof InputError) return error.message
    throw error
  }
}

test('a design file with any value under any key gives a result or a clear error', async () => {
  const paths =
    'name plant plant.num plant.num.0 plant.den plant.den.0 plant.den.2 plant.delay controller controller.K controller.Ti controller.Td controller.N ranges ranges.K ranges.K.0 objective band constraints constraints.ms digits gainTolerance stepSize optimizer optimizer.name optimizer.budget optimizer.preliminary __proto__ constructor'
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.double(),
    fc.integer({ min: -3, max: 20 }),
    fc.constantFrom('constructor', '__proto__', 1e-17, 1e17, 1e140, 1e-140),
  )
  const property = fc.property(fc.constantFrom(...paths.split(' ')), value, (path, replacement) => {
    const design = {
      plant: { num: [1], den: [1, 2, 1] },
      controller: { K: 1, Ti: 2 },
      ranges: { K: [1, 2] },
      constraints: {},
      optimizer: {},
    }
    const keys = path.split('.')
    const parent = keys.slice(0, -1).reduce((node, key) => node[key], design)
    Object.defineProperty(parent, keys.at(-1)!, { value: replacement, enumerable: true })
    expect(outcomeOf(bytesOf(JSON.stringify(design)))).not.toBe('')
  })
  await fc.assert(property, { seed: 1, numRuns: 1000 })
})

test('a form in small letters is read', () => expect(parseDesign({ plant: '1/s', form: 'pid' }).form).toBe('PID'))

test('any bytes give a clear error', async () => {
  await fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      expect(outcomeOf(bytes)).toMatch(/JSON|empty|plant|code page/)
    }),
    { seed: 2, numRuns: 500 },
  )
  expect(outcomeOf(bytesOf('['.repeat(200_000)))).toMatch(/not valid JSON/)
})
