import { Button, Group, Progress } from '@mantine/core'
import { Pin, X } from 'lucide-react'
import type { ReactElement } from 'react'
import { contenderPen } from '../../../shared/charts/explorer/frame'
import { formatCount, formatNumber, formatSeconds } from '../../../shared/format'
import { errorName, errorOfValue, valueOfCost } from '../../../shared/functions/scale'
import { engineChange } from '../../../shared/sessions/repeat'
import { PenSample } from '../../charts/PenSample'
import { usePalette } from '../../charts/use-palette'
import { Callout } from '../../controls/Callout'
import { IconButton } from '../../controls/IconButton'
import { Section } from '../../controls/Section'
import { repeatAsStudy } from '../actions'
import { pinFront, unpin, useRuns, type ShownRun } from './run-store'

type Fact = [name: string, text: string]

function factsOf({ info, history, outcome }: ShownRun): Fact[] {
  const last = history.at(-1)
  if (!last) return []
  const value = outcome?.value ?? valueOfCost(info, info.moving ? last.best : last.bestSoFar)
  const valueName =
    info.moving && outcome
      ? 'Mean current best'
      : info.sense === 'design'
        ? 'Objective'
        : outcome && info.noise > 0
          ? 'Value, without noise'
          : 'Value'
  const facts: (Fact | false | undefined)[] = [
    [valueName, formatNumber(value, 7)],
    info.optimum !== undefined && [errorName(info), formatNumber(errorOfValue(info, value, info.optimum))],
    ['Generations', formatCount(last.generation)],
    ['Evaluations', formatCount(last.evaluations)],
    ['Index of the best', String(last.bestIndex)],
    outcome && ['Time', formatSeconds(outcome.seconds, (time) => formatNumber(time, 3))],
    outcome?.minimum !== undefined && ['Minimum found', outcome.minimum],
    outcome && ['Population', outcome.gathered ? 'all there' : 'spread out'],
  ]
  return facts.filter((fact) => Array.isArray(fact))
}

function Facts({ facts }: { facts: Fact[] }): ReactElement {
  return (
    <dl className="run-facts">
      {facts.map(([name, text]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  )
}

function Status({ run, running }: { run: ShownRun; running: boolean }): ReactElement {
  const { error, outcome, history, budget, recorded, recordedEngine, engine } = run
  if (error !== undefined) return <Callout tone="fail">The run failed: {error}</Callout>
  if (running) return <Progress aria-label="Progress of the run" value={(100 * (history.at(-1)?.evaluations ?? 0)) / budget} />
  if (!outcome || outcome.stopReason === 'cancelled') return <Callout tone="warn">Stopped before its end.</Callout>
  if (!Number.isFinite(outcome.value)) return <Callout tone="warn">No point tried was acceptable, or had a finite value.</Callout>
  if (recorded === undefined || recorded === outcome.value)
    return <Callout tone="pass">{recorded === undefined ? 'Done.' : "Done: the study's run, repeated exactly."}</Callout>
  return (
    <Callout tone="warn">
      The study recorded {formatNumber(recorded, 7)}.{' '}
      {engineChange(recordedEngine, engine) ?? 'It had a time limit, other data or another version of Gainsmith.'}
    </Callout>
  )
}

export function RunResult(): ReactElement {
  const palette = usePalette()
  const { front, pinned, active } = useRuns()
  const outcome = front?.outcome
  const point: Fact[] = outcome?.controller
    ? Object.entries(outcome.controller).map(([key, value]) => [key, String(value)])
    : (outcome?.best ?? []).map((value, i) => [`x${i + 1}`, formatNumber(value, 7)])
  return (
    <section className="result" aria-label="Result of the run">
      <div className="panel-scroll">
        <Section title="Result">
          {front ? (
            <>
              <p className="run-name">
                {front.label} <span className="hint">on {front.info.label}</span>
              </p>
              <div role="status">
                <Status run={front} running={active === front.job} />
              </div>
              <Facts facts={factsOf(front)} />
            </>
          ) : (
            <p className="hint">No run yet.</p>
          )}
          <Group gap={6} grow preventGrowOverflow={false} wrap="nowrap">
            <Button variant="default" px={6} leftSection={<Pin size={13} aria-hidden />} disabled={!outcome} onClick={pinFront}>
              Pin
            </Button>
            <Button variant="default" px={6} onClick={repeatAsStudy}>
              Make it a study
            </Button>
          </Group>
        </Section>
        <Section title="Pinned runs">
          {pinned.length === 0 && <p className="hint">A pinned run stays in the charts, behind the next ones.</p>}
          {pinned.map(({ job, slot, label, info, value }) => (
            <div key={job} className="pinned-run">
              <PenSample pen={contenderPen(palette, slot, label)} />
              <div>
                {label}
                <p className="hint">
                  {formatNumber(value, 6)} on {info.label}
                </p>
              </div>
              <IconButton small label={`Remove ${label}`} icon={X} onClick={() => unpin(job)} />
            </div>
          ))}
        </Section>
        {point.length > 0 && (
          <Section title="Best point">
            <Facts facts={point} />
          </Section>
        )}
      </div>
    </section>
  )
}
