import { InputError } from '../../input-error'
import { Random } from '../../numeric/random'
import { Rotation } from '../rotation'
import { cecFunction, type CecData } from './evaluate'
import { CEC_PROBLEMS, componentCount } from './suite'

/** Where an instance comes from. Only results on the official one compare with published ones. */
export type CecOrigin = 'official' | 'unofficial' | 'generated'

export const CEC_ORIGIN_LABELS: Record<CecOrigin, string> = {
  official: 'official data',
  unofficial: 'unofficial data',
  generated: 'generated instance',
}

/** F_k(0) on the organisers' data, by dimension. It tells their files from others of the same names. */
const OFFICIAL_AT_ZERO: Record<number, number[]> = {
  10: [
    18662412219.6, 4108045037.69, 318.812001823, 4375.55506486, 517.80121606, 607.316521491, 820.202126903, 1539604.28115,
    905.230221959, 1031931984.51, 3708.04393565, 11598.6434569, 6293.69768927, 1695.60778891, 2225.10287158,
  ],
  30: [
    78426955376.1, 248036865.005, 353.333699899, 11620.2237918, 513.940697491, 606.7255864, 846.770670389, 54159066.4406,
    915.138536021, 1075146888.98, 2298.14621264, 2217732.79952, 4710.16766378, 2362.41061157, 6970.17846017,
  ],
}

export function originOfFiles(k: number, dimension: number, data: CecData): CecOrigin {
  const value = cecFunction(k, dimension, data).cost(new Float64Array(dimension))
  return Math.abs(value / OFFICIAL_AT_ZERO[dimension][k - 1] - 1) < 1e-9 ? 'official' : 'unofficial'
}

/** Shifts within ±80, like the official ones, and orthogonal matrices. */
export function generatedCecData(k: number, dimension: number, seed: number): CecData {
  const random = new Random((Math.imul(seed, 4099) + 100 * k + dimension) >>> 0)
  const count = componentCount(k)
  const shuffle = Array.from({ length: dimension }, (_, i) => ({ index: i + 1, key: random.uniform() }))
  return {
    shifts: Array.from({ length: count * dimension }, () => 160 * random.uniform() - 80),
    matrices: Array.from({ length: count }, () => new Rotation(dimension, random).entries()).flat(),
    shuffle: shuffle.toSorted((a, b) => a.key - b.key).map(({ index }) => index),
  }
}

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i

function numbersIn(file: string, text: string, count: number): number[] {
  const numbers: number[] = []
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    // Ctrl+Z ends a file that some Windows tools write.
    for (const token of line.replaceAll('\u001A', '').match(/\S+/g) ?? []) {
      if (!NUMBER.test(token) || !Number.isFinite(Number(token)))
        throw InputError.at(
          'cecData',
          `${file}, line ${index + 1}: ${JSON.stringify(token.slice(0, 30))} is not a number such as -1.5e+01`,
        )
      numbers.push(Number(token))
    }
  }
  if (numbers.length !== count)
    throw InputError.at('cecData', `${file} holds ${numbers.length} numbers, and should hold ${count}`)
  return numbers
}

/** Reads one instance from files named as the organisers name them. `textOf` gives a file's text. */
export async function readCecData(k: number, dimension: number, textOf: (file: string) => Promise<string>): Promise<CecData> {
  const fileOf = (stem: string): string => `${stem}_${k}_D${dimension}.txt`
  const read = async (stem: string, count: number): Promise<number[]> =>
    numbersIn(fileOf(stem), await textOf(fileOf(stem)), count)
  const shifts = await read('shift_data', componentCount(k) * dimension)
  if (shifts.some((shift) => Math.abs(shift) > 100))
    throw InputError.at('cecData', `${fileOf('shift_data')} puts the minimum outside the bounds of ±100`)
  const matrices = await read('M', componentCount(k) * dimension ** 2)
  if (CEC_PROBLEMS[k - 1].kind !== 'hybrid') return { shifts, matrices, shuffle: [] }
  const shuffle = await read('shuffle_data', dimension)
  if (shuffle.toSorted((a, b) => a - b).some((index, i) => index !== i + 1))
    throw InputError.at('cecData', `${fileOf('shuffle_data')} must hold each of 1 to ${dimension} once`)
  return { shifts, matrices, shuffle }
}
