import { Anchor, Button, Group, Progress, Table } from '@mantine/core'
import { useMemo, type ReactElement } from 'react'
import { objectiveAxis } from '../../../shared/charts/history-charts'
import { withUnit } from '../../../shared/charts/style'
import { tradeOffChart } from '../../../shared/charts/trade-off-chart'
import { formatFigure } from '../../../shared/control/figure-text'
import { FIGURE_KEYS, FIGURES, type FigureKey } from '../../../shared/control/figures'
import type { Controller } from '../../../shared/control/pid'
import { deploymentOf, inputUnitOf, type Design } from '../../../shared/design/design'
import { formatLimit } from '../../../shared/design/limits'
import { bestKnown, defaultSweep, sweepOf, type TradeOffPoint } from '../../../shared/design/trade-off'
import { formatNumber } from '../../../shared/format'
import { tunedSettings } from '../../../shared/targets/describe'
import type { SettingValue } from '../../../shared/targets/target'
import { ChartCard } from '../../charts/ChartCard'
import { usePalette } from '../../charts/use-palette'
import { Callout } from '../../controls/Callout'
import { ChoiceField, FieldError, TextField } from '../../controls/fields'
import { issueAt } from '../../controls/form-values'
import { PassMark } from '../../controls/PassMark'
import { notify } from '../../shell/messages'
import { useAnalysis } from '../analysis-store'
import { useDesign } from '../design-store'
import { signalUnits } from '../form/plant-context-form'
import { roundedText } from '../result/SettingRow'
import { rowName } from '../result/StandardRow'
import { usePlantUnits } from '../use-plant-units'
import { isCurrent, readSweep, startSweep, stopSweep, takePoint, useSweep, type SweepRun } from './sweep-store'

const LIMITS = FIGURE_KEYS.map((value) => ({ value, label: FIGURES[value].label }))
const FIELDS = [
  { key: 'points', label: 'Points', help: 'Each is a full tuning run' },
  { key: 'from', label: 'From', help: 'The lowest value of the limit' },
  { key: 'to', label: 'To', help: 'The highest value of the limit' },
] as const

const unitOf = (figure: FigureKey, inputUnit: string): string =>
  FIGURES[figure].unit === 'input' ? inputUnit : FIGURES[figure].unit

function take(figure: FigureKey, point: TradeOffPoint): void {
  takePoint(figure, point)
  const limit = formatLimit(figure, point.limit, signalUnits(useDesign.getState().form).input)
  notify('info', `Took the design for ${FIGURES[figure].label} ${limit}, and set that limit.`)
}

/** A controller's numbers by name: the target's own, if there is one. */
function numbersOf(design: Design, controller: Controller): Record<string, SettingValue | undefined> {
  const deployment = deploymentOf(design)
  if (!deployment) return { ...controller }
  return Object.fromEntries(tunedSettings(deployment, deployment.settingsOf(controller)).map(({ key, value }) => [key, value]))
}

export function TradeOffPanel(): ReactElement {
  const palette = usePalette()
  const design = useDesign((state) => state.design)
  const run = useSweep(({ runs: { panel, slider } }) => panel ?? (slider && isCurrent(slider, design) ? slider : undefined))
  const current = run !== undefined && isCurrent(run, design)
  const points = useMemo(() => (run ? bestKnown(run.points, run.sweep.figure) : []), [run])
  const option = useMemo(() => {
    const reached = points.filter(({ feasible }) => feasible).map(({ objective }) => objective)
    if (!run || reached.length === 0) return undefined
    const name = withUnit(`Limit on ${FIGURES[run.sweep.figure].label}`, unitOf(run.sweep.figure, inputUnitOf(run.design)))
    return tradeOffChart(palette, points, name, objectiveAxis(run.design, Math.min(...reached)))
  }, [palette, points, run])

  return (
    <>
      <SweepForm />
      {run && !current && (
        <Callout tone="warn">The set-up has changed since this sweep. Sweep again before you take a point.</Callout>
      )}
      <div className="plot-row">
        <ChartCard
          title="Trade-off"
          note={option && 'best objective at its worst case; click a point to take it'}
          option={option}
          empty={
            !run ? 'Sweep a limit to see what it costs.' : run.running ? 'Tuning…' : 'No design met the limits at any point.'
          }
          onPick={({ dataIndex }) => run && current && take(run.sweep.figure, points[dataIndex])}
        />
      </div>
      {run && points.length > 0 && <PointTable run={run} points={points} takeable={current} />}
    </>
  )
}

function SweepForm(): ReactElement {
  const { figure: chosen, typed, runs } = useSweep()
  const run = runs.panel
  const design = useDesign((state) => (state.issues.length === 0 ? state.design : undefined))
  const assessment = useAnalysis(({ analysis }) => analysis?.shown.assessment)
  const figure = chosen ?? (design ? defaultSweep(design, assessment).figure : 'ms')
  const { inputUnit } = usePlantUnits()
  const suggested = sweepOf(figure, design, assessment?.figures[figure])
  const { sweep, issues } = readSweep(typed, suggested, design)
  const limitFault = issueAt(issues, 'constraints')
  const start = (): void => {
    // Taking a point may make another limit bind, and the form must go on describing this sweep.
    useSweep.setState({ figure })
    if (design && sweep) startSweep('panel', design, sweep)
  }
  return (
    <section className="card plot-fields" aria-label="Sweep">
      <ChoiceField
        label="Limit to sweep"
        help="The other limits stay as they are set"
        choices={LIMITS}
        value={figure}
        onChange={(value) => useSweep.setState({ figure: value as FigureKey, typed: { points: typed.points } })}
      />
      {FIELDS.map(({ key, label, help }) => (
        <TextField
          key={key}
          label={label}
          help={help}
          unit={key === 'points' ? '' : unitOf(figure, inputUnit)}
          placeholder={String(suggested[key])}
          value={typed[key] ?? ''}
          error={issueAt(issues, key)}
          onChange={(text) => useSweep.setState({ figure, typed: { ...typed, [key]: text } })}
        />
      ))}
      <Group style={{ gridColumn: '1 / -1' }}>
        <Button
          variant={run?.running ? 'default' : 'filled'}
          disabled={!run?.running && !sweep}
          onClick={() => (run?.running ? stopSweep('panel') : start())}
        >
          {run?.running ? 'Stop the sweep' : 'Sweep'}
        </Button>
        {run?.running && (
          <Progress flex={1} aria-label="Progress of the sweep" value={Math.round((100 * run.points.length) / run.expected)} />
        )}
        <FieldError error={design ? limitFault && `the limit ${limitFault}` : 'correct the set-up first'} />
      </Group>
    </section>
  )
}

function PointTable({
  run: {
    design,
    sweep: { figure },
  },
  points,
  takeable,
}: {
  run: SweepRun
  points: TradeOffPoint[]
  takeable: boolean
}): ReactElement {
  const inputUnit = inputUnitOf(design)
  const { objective } = design
  const keys = Object.keys(numbersOf(design, points[0].controller))
  return (
    <section className="card point-table" aria-label="Points of the trade-off" tabIndex={0}>
      <Table stickyHeader fz="xs" verticalSpacing={3} horizontalSpacing={8}>
        <Table.Thead>
          <Table.Tr>
            {[
              FIGURES[figure].label,
              typeof objective === 'string' ? FIGURES[objective].label : 'Weighted sum',
              ...keys.map(rowName),
              'Limits',
              'Design',
            ].map((title, i) => (
              <Table.Th key={i}>{title}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {points.map((point) => (
            <Table.Tr key={point.limit}>
              <Table.Td>{formatLimit(figure, point.limit, inputUnit)}</Table.Td>
              <Table.Td>
                {typeof objective === 'string'
                  ? formatFigure(objective, point.objective, inputUnit)
                  : formatNumber(point.objective)}
              </Table.Td>
              {keys.map((key) => (
                <Table.Td key={key}>{roundedText(numbersOf(design, point.controller)[key])}</Table.Td>
              ))}
              <Table.Td>
                <PassMark passed={point.feasible} />
              </Table.Td>
              <Table.Td>
                {takeable && (
                  <Anchor
                    component="button"
                    fz="xs"
                    aria-label={`Take the design for ${point.limit}`}
                    onClick={() => take(figure, point)}
                  >
                    Take
                  </Anchor>
                )}
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </section>
  )
}
