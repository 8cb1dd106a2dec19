import { stat } from 'node:fs/promises'
import { homedir } from 'node:os'
import path from 'node:path'
import { cecNumberOf } from '../shared/functions/catalogue'
import { originOfFiles, readCecData, type CecOrigin } from '../shared/functions/cec2015/data'
import type { CecData } from '../shared/functions/cec2015/evaluate'
import { CEC_DIMENSIONS, CEC_PROBLEMS } from '../shared/functions/cec2015/suite'
import type { FunctionSpec } from '../shared/functions/spec'
import type { FunctionSource } from '../shared/functions/test-function'
import { InputError, messageOf } from '../shared/input-error'
import { decodeText } from '../shared/text-file'
import { readUserFile } from './user-files'

const MAX_FILE_BYTES = 2_000_000

/** The absolute path of a folder as typed or pasted: Windows copies a path in quotes, and no shell expands ~ in a text field. */
export function resolveFolder(typed: string): string {
  const bare = typed.trim().replace(/^"(.*)"$/, '$1')
  return path.resolve(bare.replace(/^~(?=$|[\\/])/, () => homedir()))
}

async function readInstance(typed: string, k: number, dimension: number): Promise<CecData> {
  const folder = resolveFolder(typed)
  const entry = await stat(folder).catch(() => undefined)
  if (!entry?.isDirectory())
    throw InputError.at('cecData', entry ? `${folder} is a file; give the folder that holds it` : `there is no folder ${folder}`)
  return readCecData(k, dimension, async (name) => {
    const file = path.join(folder, name)
    try {
      return decodeText(await readUserFile(file, MAX_FILE_BYTES))
    } catch (error) {
      throw InputError.at('cecData', `${file}: ${messageOf(error)}`)
    }
  })
}

/** Adds the data of a CEC2015 problem, if there is a folder to read it from. */
export async function sourceOf(spec: FunctionSpec, cecData: string | undefined): Promise<FunctionSource> {
  const k = cecNumberOf(spec.name)
  return k === undefined || cecData === undefined ? { spec } : { spec, cec: await readInstance(cecData, k, spec.dimension) }
}

/** One after another, so that the fault reported is always the first. */
export async function sourcesOf(specs: FunctionSpec[], cecData: string | undefined): Promise<FunctionSource[]> {
  const sources: FunctionSource[] = []
  for (const spec of specs) sources.push(await sourceOf(spec, cecData))
  return sources
}

export async function checkCecFolder(cecData: string): Promise<CecOrigin> {
  let origin: CecOrigin = 'official'
  for (const dimension of CEC_DIMENSIONS) {
    for (let k = 1; k <= CEC_PROBLEMS.length; k++) {
      if (originOfFiles(k, dimension, await readInstance(cecData, k, dimension)) !== 'official') origin = 'unofficial'
    }
  }
  return origin
}
