import type { ReactElement, ReactNode } from 'react'
import { type Notice } from '../../../shared/design/judgement'
import { verdictOf } from '../../../shared/design/verdict'
import { Callout } from '../../controls/Callout'
import { useAnalysis } from '../analysis-store'
import { useDesign } from '../design-store'
import { useRun } from '../tuning-run'

const isFailure = ({ kind }: Notice): boolean => kind === 'unstable' || kind === 'limit'

function useSubject(): string {
  const isStored = useAnalysis((state) => state.isStored)
  const showsBaseline = useAnalysis(({ analysis }) => analysis?.showsBaseline)
  const status = useDesign(({ session }) => session?.status)
  if (useRun(({ run }) => run?.showsBest)) return 'Best so far'
  if (isStored && status === 'manual') return 'Design set by hand'
  if (isStored) return status === 'stopped' ? 'Best design before Stop' : 'Tuned design'
  return showsBaseline ? 'Baseline C0' : 'Edited design, not saved'
}

/** Whose figures are on show, whether they meet the limits, and all that the engineer must know about them. */
export function Verdict(): ReactElement {
  const { analysis, outdated } = useAnalysis()
  const subject = useSubject()
  const assessment = outdated ? undefined : analysis?.shown.assessment
  return (
    <div className="panel-bar section" role="status" aria-label="Verdict">
      <SessionFault />
      {outdated && <Callout tone="warn">The input is not valid. The figures and charts belong to the last valid one.</Callout>}
      {!outdated && !analysis && <Callout tone="info">Press Tune, or type a gain above.</Callout>}
      {assessment && (
        <Callout tone={assessment.feasible ? 'pass' : 'fail'}>
          <div>
            <strong>
              {subject}: {verdictOf(assessment).toLowerCase()}
            </strong>
            {assessment.notices.filter(isFailure).map(({ message }) => (
              <div key={message}>{message}</div>
            ))}
          </div>
        </Callout>
      )}
      {assessment?.notices
        .filter((notice) => !isFailure(notice))
        .map(({ message }) => (
          <Callout key={message} tone="warn">
            {message}
          </Callout>
        ))}
    </div>
  )
}

function SessionFault(): ReactNode {
  const session = useDesign((state) => state.session)
  const saveError = useDesign((state) => state.saveError)
  if (useRun(({ run }) => run !== undefined) || !session) return null
  if (session.status === 'failed') return <Callout tone="fail">The run failed: {session.error}</Callout>
  if (saveError)
    return <Callout tone="fail">This result could not be saved: {saveError}. Export it, or try Save as session.</Callout>
  return session.result ? null : (
    <Callout tone="warn">
      This session {session.status === 'running' ? 'is still running' : 'was interrupted'}, and has no result.
    </Callout>
  )
}
