import { Button } from '@mantine/core'
import type { ReactElement, ReactNode } from 'react'
import type { Notice } from '../../../shared/design/judgement'
import type { Remedy } from '../../../shared/design/remedies'
import type { Doubt } from '../../../shared/design/verdict'
import { Callout } from '../../controls/Callout'
import { LEVEL_TONES } from '../../controls/level-tones'
import { useAnalysis } from '../analysis-store'
import { changeDesign, useDesign } from '../design-store'
import { useBaselineName } from '../plots/traces'
import { useSweep } from '../trade-off/sweep-store'
import { startTuning, useRun } from '../tuning-run'

const OUTDATED = {
  invalid: 'The input is not valid. The figures and charts belong to the last valid one.',
  failed: 'This loop could not be analysed. The figures and charts belong to the last one that could.',
}

/** `isTuned` tells that a search has done its best for this design. */
function useSubject(): { subject: string; isTuned?: boolean } {
  const isStored = useAnalysis((state) => state.isStored)
  const showsBaseline = useAnalysis(({ analysis }) => analysis?.showsBaseline)
  const status = useDesign(({ session }) => session?.status)
  const taken = useSweep((state) => state.taken)
  const isTaken = useDesign(({ design, controller }) => taken?.design === design && taken?.controller === controller)
  const baselineName = useBaselineName()
  if (useRun(({ run }) => run?.showsBest)) return { subject: 'Best so far' }
  if (isStored && status === 'manual') return { subject: 'Design set by hand' }
  if (isStored) return status === 'stopped' ? { subject: 'Best design before Stop' } : { subject: 'Tuned design', isTuned: true }
  if (showsBaseline) return { subject: `${baselineName} gains` }
  return isTaken ? { subject: 'Tuned for this limit, not saved', isTuned: true } : { subject: 'Edited design, not saved' }
}

/** Each remedy once. A missed limit is eased only after a search has failed to meet it. */
function withUsefulRemedies(doubts: Doubt[], notices: Notice[], isTuned: boolean): Doubt[] {
  return doubts.map(({ message, remedy }, i) => {
    const isFirst = doubts.findIndex((other) => other.remedy?.label === remedy?.label) === i
    const isMiss = notices.some((notice) => notice.message === message && notice.kind === 'limit')
    return { message, remedy: isFirst && (isTuned || !isMiss) ? remedy : undefined }
  })
}

function RemedyButton({ remedy }: { remedy: Remedy }): ReactElement {
  const running = useRun(({ run }) => run !== undefined)
  const apply = (): void => {
    changeDesign(remedy.design)
    startTuning()
  }
  return (
    <Button
      className="remedy"
      variant="default"
      size="compact-xs"
      title="Changes the set-up, and tunes again"
      disabled={running}
      onClick={apply}
    >
      {remedy.label}
    </Button>
  )
}

/** Whose figures are on show, whether they meet the limits, and all that the engineer must know about them. */
export function Verdict(): ReactElement {
  const { analysis, openLoop, outdated, isLate } = useAnalysis()
  const { subject, isTuned = false } = useSubject()
  const { grade, shown } = (!outdated && analysis) || {}
  const notices = shown?.assessment.notices ?? []
  return (
    <div className="panel-bar section verdict" role="status" aria-label="Verdict" aria-busy={isLate} data-level={grade?.level}>
      <SessionFault />
      {outdated && <Callout tone="warn">{OUTDATED[outdated]}</Callout>}
      {!outdated && openLoop && <Callout tone="info">Press Tune, or type a gain above.</Callout>}
      {grade && (
        <Callout tone={LEVEL_TONES[grade.level]}>
          <div>
            <strong>
              {subject}: {grade.headline[0].toLowerCase() + grade.headline.slice(1)}
            </strong>
            {withUsefulRemedies(grade.doubts, notices, isTuned).map(({ message, remedy }) => (
              <div key={message} className="doubt">
                {message}
                {remedy && <RemedyButton remedy={remedy} />}
              </div>
            ))}
          </div>
        </Callout>
      )}
      {notices
        .filter(({ kind }) => kind === 'remark')
        .map(({ message }) => (
          <p key={message} className="hint">
            {message}
          </p>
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
