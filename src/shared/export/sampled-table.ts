import { figureText } from '../control/figure-text'
import { FIGURES, type Figures } from '../control/figures'
import { inputUnitOf, type Design } from '../design/design'
import { METHODS } from '../targets/laws/generic'
import { formatLimit } from '../design/limits'
import { alignedLines, formatSeconds, formatShort } from '../format'
import { oneLine } from './plain-text'
import type { SampledCheck } from './sampled-check'

export function describeSampling({ sampleTime, method, target }: SampledCheck): string {
  const what = target ? `with ${target}` : `sampled every ${formatSeconds(sampleTime, formatShort)}`
  return method ? `${what}, ${METHODS[method].label}` : what
}

export interface SampledRow {
  label: string
  /** The loop as tuned, if that is another; then sampled, and sampled at its worst. */
  values: string[]
  limit?: { text: string; met: boolean }
}

export function sampledColumns({ target, rejudged }: SampledCheck): string[] {
  if (!target) return ['Figure', 'Continuous', 'Sampled', 'Sampled, worst', 'Limit']
  return rejudged ? ['Figure', 'As tuned', 'Now', 'Now, worst', 'Limit'] : ['Figure', 'Nominal', 'Worst case', 'Limit']
}

/** The sampled loop's figures beside those that were tuned, for people. */
export function sampledRows(
  design: Design,
  tuned: Figures,
  { keys, figures, worstCase, limits, target, rejudged }: SampledCheck,
): SampledRow[] {
  const inputUnit = oneLine(inputUnitOf(design))
  const columns = target && !rejudged ? [figures, worstCase] : [tuned, figures, worstCase]
  return [
    { label: 'Stable', values: columns.map(({ stable }) => (stable ? 'yes' : 'no')) },
    ...keys.map((key) => {
      const check = limits.find((limit) => limit.key === key)
      return {
        label: FIGURES[key].label,
        values: columns.map((column) => figureText(column, key, inputUnit)),
        limit: check && { text: formatLimit(key, check.limit, inputUnit), met: check.met },
      }
    }),
  ]
}

/** The same table as aligned text. */
export function sampledLines(design: Design, tuned: Figures, sampled: SampledCheck): string[] {
  return alignedLines([
    sampledColumns(sampled),
    ...sampledRows(design, tuned, sampled).map(({ label, values, limit }) => [
      label,
      ...values,
      limit ? `${limit.text}  ${limit.met ? 'pass' : 'FAIL'}` : '',
    ]),
  ])
}
