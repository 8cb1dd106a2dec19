import { assess } from '../design/assess'
import { formatSeconds, formatShort } from '../format'
import { InputError } from '../input-error'
import type { ExportSettings, ExportSubject } from './export-input'
import { FORMATS, type FormatName } from './registry'
import { suggestSampleTime } from './sample-time'
import { checkSampled, type SampledCheck } from './sampled-check'
import { checkSettings, DEFAULT_METHOD } from './settings'

export interface ExportedFile {
  fileName: string
  content: string
  warnings: string[]
  sampled?: SampledCheck
}

/** The notices that bear on using a design, as opposed to searching for one. */
const SEARCH_NOTICES = ['edge', 'objective']

/** Throws an `InputError` for bad settings, and for an unstable sampled loop unless forced. */
export async function exportDesign(
  subject: ExportSubject,
  format: FormatName,
  given: ExportSettings = {},
): Promise<ExportedFile> {
  const settings = checkSettings(given)
  const { sampleTime, method = DEFAULT_METHOD } = settings
  const { design, controller } = subject
  const advice = (): string => {
    const suggested = suggestSampleTime(design, controller, method)
    return suggested === undefined ? '' : `; ${suggested} s would suit this loop`
  }
  if (sampleTime === undefined && FORMATS[format].sampleTime === 'required')
    throw InputError.at('sampleTime', `is required for ${FORMATS[format].label}${advice()}`)

  const assessment = assess(design, controller)
  const sampled = sampleTime === undefined ? undefined : checkSampled(design, assessment, { sampleTime, method })
  if (sampled && !sampled.figures.stable && !settings.force) {
    const cause = assessment.figures.stable ? advice() : ', as is the continuous one'
    const time = formatSeconds(sampled.sampleTime, formatShort)
    throw InputError.at('force', `is required to export it: sampled every ${time}, the loop is unstable${cause}`)
  }

  const warnings = [
    ...assessment.notices.filter(({ kind }) => !SEARCH_NOTICES.includes(kind)).map(({ message }) => message),
    ...(sampled?.warnings ?? []),
    ...saturationWarnings(settings, (sampled ?? assessment).figures.uMax),
  ]
  const { write } = await FORMATS[format].load()
  const content = write({ ...subject, settings, assessment, sampled, warnings })
  return { fileName: FORMATS[format].fileName(subject.name), content, warnings, sampled }
}

function saturationWarnings({ outputMin = -Infinity, outputMax = Infinity }: ExportSettings, peak: number): string[] {
  if (!(peak > Math.min(outputMax, -outputMin))) return []
  return [
    `The step moves the output by up to ${formatShort(peak, 4)} from its operating point, so it may reach an output limit. The figures hold only while it does not.`,
  ]
}
