import { describe, expect, test } from 'vitest'
import { checkCecFolder, sourceOf } from '../../src/main/cec-folder'
import { generatedCecData } from '../../src/shared/functions/cec2015/data'
import { buildFunction } from '../../src/shared/functions/test-function'
import values from '../reference/cec2015-values.json'
import { Sandbox } from '../support/cli'
import { build } from './support'

const OFFICIAL = process.env.GAINSMITH_CEC_DATA

describe.skipIf(!OFFICIAL)('with the official data', () => {
  test.each(values)(
    "F$function in $dimension-D matches the organisers' code at $kind",
    async ({ function: k, dimension, x, value }) => {
      const target = buildFunction(await sourceOf({ name: `cec2015-f${k}`, dimension }, OFFICIAL))
      expect(Math.abs(target.cost(Float64Array.from(x), 0) / value - 1)).toBeLessThan(1e-11)
    },
  )

  test('the folder is recognised, also as Windows copies a path', async () => {
    expect(await checkCecFolder(` "${OFFICIAL}" `)).toBe('official')
  })
})

test('without data, an instance is generated from its seed and says so', () => {
  const [first, again, other] = [1, 1, 2].map((instance) => build({ name: 'cec2015-f12', dimension: 30, instance }))
  expect(first.info).toMatchObject({
    cecOrigin: 'generated',
    optimum: 1200,
    label: expect.stringContaining('generated instance'),
  })
  expect(first.minimaAt(0)).toEqual(again.minimaAt(0))
  expect(first.minimaAt(0)).not.toEqual(other.minimaAt(0))
})

describe('a folder of other data', () => {
  const spec = { name: 'cec2015-f10', dimension: 10 }
  const data = generatedCecData(10, 10, 5)

  async function read(changes: Record<string, string | Uint8Array | undefined> = {}) {
    using sandbox = new Sandbox()
    const files = {
      shift_data: data.shifts.join(' '),
      M: data.matrices.join('\r\n'),
      shuffle_data: data.shuffle.join('\t'),
      ...changes,
    }
    for (const [stem, content] of Object.entries(files)) if (content !== undefined) sandbox.write(`${stem}_10_D10.txt`, content)
    return await sourceOf(spec, sandbox.directory)
  }

  test('is read, in UTF-16 too, and is not called official', async () => {
    const source = await read({ shift_data: Buffer.from(`\uFEFF${data.shifts.join('  ')}\r\n`, 'utf16le') })
    expect(source.cec).toEqual(data)
    expect(buildFunction(source).info.label).toBe('cec2015-f10 10-D, unofficial data')
  })

  test.each([
    [{ M: undefined }, /M_10_D10.txt: there is no such file/],
    [{ M: '1 2 3' }, /M_10_D10.txt holds 3 numbers, and should hold 100/],
    [{ shift_data: '1\n2,5' }, /shift_data_10_D10.txt, line 2: "2,5" is not a number/],
    [{ shift_data: '101 0 0 0 0 0 0 0 0 0' }, /outside the bounds/],
    [{ shuffle_data: '0 1 2 3 4 5 6 7 8 9' }, /each of 1 to 10 once/],
  ])('is refused with %j', async (changes, message) => {
    await expect(read(changes)).rejects.toThrow(message)
  })

  test('is refused if it is missing, or is a file', async () => {
    using sandbox = new Sandbox()
    await expect(sourceOf(spec, `${sandbox.directory}/none`)).rejects.toThrow('there is no folder')
    await expect(sourceOf(spec, sandbox.write('a.txt', ''))).rejects.toThrow('is a file; give the folder')
  })
})
