import type { Design } from './design'
import type { Judgement, Notice } from './judgement'

/** A changed design that should end a doubt once it is tuned. */
export interface Remedy {
  label: string
  design: Design
}

export function remedyFor({ kind }: Notice, design: Design, _judged: Judgement): Remedy | undefined {
  if (kind !== 'fragile') return undefined
  return { label: 'Limit Ms to 1.6', design: { ...design, constraints: { ...design.constraints, ms: 1.6 } } }
}
