import type { Figures } from '../control/figures'
import { assess } from '../design/assess'
import { formatSeconds, formatShort } from '../format'
import { InputError } from '../input-error'
import type { ExportSettings, ExportSubject } from './export-input'
import { FORMATS, type FormatName } from './registry'
import { adviceOnLimits, suggestSampleTime } from './sample-time'
import { checkSampled, type SampledCheck } from './sampled-check'
import { checkSettings, DEFAULT_METHOD } from './settings'

export interface ExportedFile {
  fileName: string
  content: string
  warnings: string[]
  continuous: Figures
  sampled?: SampledCheck
  suggestedSampleTime?: number
}

/** These bear on the search for a design, not on its use. */
const SEARCH_NOTICES = ['edge', 'objective']

/** Throws an `InputError` for bad settings, and for an unstable sampled loop unless forced. */
export async function exportDesign(
  subject: ExportSubject,
  format: FormatName,
  given: ExportSettings = {},
): Promise<ExportedFile> {
  const settings = checkSettings(given)
  const { method = DEFAULT_METHOD } = settings
  const { design, controller } = subject
  const { label, sampleTime: use } = FORMATS[format]
  const suggest = (): number | undefined => suggestSampleTime(design, controller, method)
  const advice = (suggested = suggest()): string => (suggested === undefined ? '' : `; ${suggested} s would suit this loop`)
  const suggestedSampleTime = use === 'studied' ? suggest() : undefined
  const sampleTime = settings.sampleTime ?? suggestedSampleTime
  if (sampleTime === undefined && use === 'required') throw InputError.at('sampleTime', `is required for ${label}${advice()}`)
  if (sampleTime === undefined && use === 'studied')
    throw InputError.at('sampleTime', 'is required: none was found at which the loop is stable')

  const assessment = assess(design, controller)
  const sampled = sampleTime === undefined ? undefined : checkSampled(design, assessment, { sampleTime, method })
  if (sampled && !sampled.figures.stable && !settings.force && use !== 'studied') {
    const cause = assessment.figures.stable ? advice() : ', as is the continuous one'
    const time = formatSeconds(sampled.sampleTime, formatShort)
    throw InputError.at('force', `sampled every ${time}, the loop is unstable${cause}`)
  }

  const warnings = [
    ...assessment.notices
      .filter(({ kind }) => !SEARCH_NOTICES.includes(kind))
      .map(({ message }) => (sampled ? `Without sampling: ${message}` : message)),
    ...(sampled?.warnings ?? []),
    ...(sampled?.figures.stable && assessment.feasible && !sampled.feasible ? [adviceOnLimits(design, controller, sampled)] : []),
    ...saturationWarnings(settings, (sampled ?? assessment).figures.uMax),
  ]
  const { write } = await FORMATS[format].load()
  const content = write({ ...subject, settings, assessment, sampled, suggestedSampleTime, warnings })
  return {
    fileName: FORMATS[format].fileName(subject.name),
    content,
    warnings,
    continuous: assessment.figures,
    sampled,
    suggestedSampleTime,
  }
}

function saturationWarnings({ outputMin = -Infinity, outputMax = Infinity }: ExportSettings, peak: number): string[] {
  // Limits on both sides of 0 are taken to lie around the operating point; otherwise it may be anywhere between them.
  const room = outputMin < 0 && outputMax > 0 ? Math.min(outputMax, -outputMin) : outputMax - outputMin
  if (!(peak > room)) return []
  return [
    `The step moves the output by up to ${formatShort(peak, 4)} from its operating point, so it may reach an output limit. The figures hold only while it does not.`,
  ]
}
