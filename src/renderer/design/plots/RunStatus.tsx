import { Progress } from '@mantine/core'
import type { ReactElement } from 'react'
import { formatCount, formatNumber } from '../../../shared/format'
import type { Session } from '../../../shared/sessions/session'
import { useDesign } from '../design-store'
import { useRun } from '../tuning-run'

function endingOf({ status, result }: Session): string | undefined {
  if (status === 'manual') return 'Set by hand'
  return result && `${status === 'stopped' ? 'Stopped after' : 'Done in'} ${formatNumber(result.seconds, 2)} s`
}

export function RunStatus(): ReactElement {
  const run = useRun((state) => state.run)
  const budget = run?.design.optimizer.budget
  const session = useDesign((state) => state.session)
  const saved = useDesign(({ saveError }) => saveError === undefined)
  const last = (run ?? session)?.history.at(-1)
  const facts = last && {
    Generation: formatCount(last.generation),
    Evaluations: formatCount(last.evaluations),
    'Best cost': formatNumber(last.bestSoFar, 6),
    Index: String(last.bestIndex),
  }
  const ended = session && endingOf(session)
  return (
    <section className="card run-status" aria-label="Run">
      {budget === undefined ? (
        <strong style={{ flex: 1 }}>{ended ? `${ended}${saved ? ', saved' : ''}` : 'Ready'}</strong>
      ) : (
        <Progress
          flex={1}
          aria-label="Progress"
          transitionDuration={0}
          value={Math.round((100 * (last?.evaluations ?? 0)) / budget)}
        />
      )}
      <dl>
        {Object.entries(facts ?? {}).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </section>
  )
}
