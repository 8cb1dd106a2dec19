import type { Assessment } from './assess'
import type { Design } from './design'
import type { Notice } from './judgement'
import { remedyFor, robustnessRemedy, type Remedy } from './remedies'

const FAULTS: Record<NonNullable<Assessment['fault']>, string> = {
  refused: 'The controller would not run these gains',
  cycle: 'The step ends in a limit cycle',
  lost: 'The step loses the plant',
  offset: 'The step does not reach the setpoint',
  unfinished: 'The step does not settle',
}

/** `assessment` may be the result of a search, which has counted its evaluations. */
export function verdictOf(assessment: Assessment & { evaluations?: number }): string {
  const { figures, worstCase, limits, feasible, fault, evaluations = 0 } = assessment
  if (fault === 'refused') return FAULTS[fault]
  if (!worstCase.stable && evaluations > 0)
    return `No stabilising controller was found${figures.stable ? ' for the worst case' : ''}`
  if (!worstCase.stable) return figures.stable ? 'Unstable in the worst case' : 'Unstable'
  if (fault) return FAULTS[fault]
  if (limits.length === 0) return 'Stable; no limits are set'
  const missed = limits.filter(({ met }) => !met).length
  return feasible ? 'Meets every limit' : `Misses ${missed} of ${limits.length} limit${limits.length === 1 ? '' : 's'}`
}

/** `pass` leaves nothing to doubt. `unchecked` is a stable loop that was held to no limit. */
export type Level = 'pass' | 'doubt' | 'fail' | 'unchecked'

export interface Doubt {
  message: string
  remedy?: Remedy
}

export interface Grade {
  level: Level
  headline: string
  /** The reasons for the level, those of a failure first. Remarks are not among them. */
  doubts: Doubt[]
}

const castsDoubt = ({ kind }: Notice): boolean => kind !== 'remark'

/** Needs no more than a stored result, of any release. */
export function levelOf({ feasible, limits, notices }: Pick<Assessment, 'feasible' | 'limits' | 'notices'>): Level {
  if (!feasible) return 'fail'
  if (limits.length === 0) return 'unchecked'
  return notices.some(castsDoubt) ? 'doubt' : 'pass'
}

/** The verdict, with the number of doubts about a design that meets its limits. */
export function headlineOf(assessment: Assessment & { evaluations?: number }): string {
  const count = levelOf(assessment) === 'doubt' ? assessment.notices.filter(castsDoubt).length : 0
  return verdictOf(assessment) + (count === 0 ? '' : `, with ${count === 1 ? 'a doubt' : `${count} doubts`}`)
}

export function gradeOf(design: Design, assessment: Assessment & { evaluations?: number }): Grade {
  const level = levelOf(assessment)
  const doubt = (message: string, remedy?: Remedy): Doubt => ({ message, ...(remedy && { remedy }) })
  const notices = assessment.notices.filter(castsDoubt)
  const doubts = notices.map((notice) => doubt(notice.message, remedyFor(notice, design, assessment)))
  if (level === 'unchecked' && !notices.some(({ kind }) => kind === 'fragile'))
    doubts.push(doubt('Nothing guards the loop against errors in the model.', robustnessRemedy(design)))
  return { level, headline: headlineOf(assessment), doubts }
}
