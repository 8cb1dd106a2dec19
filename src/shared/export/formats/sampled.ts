import type { ExportInput } from '../export-input'
import { oneLine, warningLines } from '../plain-text'
import { describeSampling, sampledLines } from '../sampled-table'

export function write({ name, design, tuned, sampled, suggestedSampleTime, warnings }: ExportInput): string {
  if (!sampled) throw new Error('The sampled loop needs a sample time')
  return [
    `${oneLine(name)}: ${describeSampling(sampled)}`,
    '',
    ...sampledLines(design, tuned, sampled),
    ...(suggestedSampleTime === undefined ? [] : ['', `Suggested sample time: ${suggestedSampleTime} s`]),
    ...(design.target && warnings.length > 0 ? ['', ...warningLines(warnings)] : []),
    '',
  ].join('\n')
}
