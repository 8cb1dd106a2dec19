import { Progress } from '@mantine/core'
import type { ReactElement, ReactNode } from 'react'
import { formatFigure } from '../../../shared/control/figure-text'
import { FIGURES } from '../../../shared/control/figures'
import { objectiveOfCost, SMALLEST_OBJECTIVE } from '../../../shared/design/cost-objective'
import { inputUnitOf, type Design } from '../../../shared/design/design'
import { formatCount, formatNumber } from '../../../shared/format'
import type { HistoryRow } from '../../../shared/optimizers/history'
import type { Session } from '../../../shared/sessions/session'
import { showsSessionResult, useDesign } from '../design-store'
import { useRun } from '../tuning-run'

function endingOf({ status, result }: Session): string | undefined {
  if (status === 'manual') return 'Set by hand'
  return result && `${status === 'stopped' ? 'Stopped after' : 'Done in'} ${formatNumber(result.seconds, 2)} s`
}

function bestOf(design: Design, { bestSoFar }: HistoryRow): [name: string, value: string] {
  const { objective, handling, units } = design
  const reached = objectiveOfCost(bestSoFar)
  const best = reached < 2 * SMALLEST_OBJECTIVE ? 0 : reached
  if (Number.isNaN(best)) return ['Best', 'none within the limits']
  if (typeof objective !== 'string' || handling === 'penalty') return ['Best objective', formatNumber(best)]
  return [FIGURES[objective].label, formatFigure(objective, best, inputUnitOf(design), formatNumber, units?.time)]
}

export function Facts({ facts }: { facts: [name: string, value: string][] }): ReactElement {
  return (
    <dl className="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  )
}

/** The best objective so far on a log scale, cheap enough to draw beside every tab. */
function Sparkline({ history }: { history: HistoryRow[] }): ReactNode {
  const logs = history.map(({ bestSoFar }) => Math.log(objectiveOfCost(bestSoFar))).filter(Number.isFinite)
  if (logs.length < 2) return null
  const [first, last] = [logs[0], logs[logs.length - 1]]
  const points = Array.from({ length: 41 }, (_, i) => {
    const value = logs[Math.round((i / 40) ** 2 * (logs.length - 1))]
    return `${1.5 * i},${17 - (16 * (value - last)) / (first - last || 1)}`
  })
  return (
    <svg className="sparkline" width={60} height={18} aria-hidden>
      <polyline points={points.join(' ')} />
    </svg>
  )
}

export function RunStatus(): ReactElement {
  const run = useRun((state) => state.run)
  // After an edit, the last run's objective is no figure of the loop on show.
  const session = useDesign((state) => (showsSessionResult(state) ? state.session : undefined))
  const saved = useDesign(({ saveError }) => saveError === undefined)
  const { design, history = [] } = run ?? session ?? {}
  const last = history.at(-1)
  const ended = session && endingOf(session)
  return (
    <section className="card run-status" aria-label="Run">
      {run ? (
        <Progress
          flex="1 0 50px"
          aria-label="Progress"
          transitionDuration={0}
          value={Math.round((100 * (last?.evaluations ?? 0)) / run.design.optimizer.budget)}
        />
      ) : (
        <strong style={{ flex: '1 0 auto' }}>{ended ? `${ended}${saved ? ', saved' : ''}` : 'Ready'}</strong>
      )}
      <Sparkline history={history} />
      {design && last && (
        <Facts
          facts={[
            ['Generation', formatCount(last.generation)],
            ['Evaluations', formatCount(last.evaluations)],
            bestOf(design, last),
          ]}
        />
      )}
    </section>
  )
}
