import type { ExportInput } from '../export-input'
import { plainLines } from '../plain-text'
import { describeSampling, sampledLines } from '../sampled-table'

export function write({ name, design, assessment, sampled, suggestedSampleTime }: ExportInput): string {
  if (!sampled) throw new Error('The sampled loop needs a sample time')
  return [
    `${plainLines(name).join(' ')}: ${describeSampling(sampled)}`,
    '',
    ...sampledLines(design, assessment.figures, sampled),
    ...(suggestedSampleTime === undefined ? [] : ['', `Suggested sample time: ${suggestedSampleTime} s`]),
    '',
  ].join('\n')
}
