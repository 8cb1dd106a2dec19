import '../../charts/charts.css'
import { Modal } from '@mantine/core'
import type { Remote } from 'comlink'
import type { EChartsOption } from 'echarts'
import { useMemo, type ReactElement } from 'react'
import type { Palette } from '../../../shared/charts/palette'
import { baseOption, line, withUnit, xAxis, yAxis } from '../../../shared/charts/style'
import type { Plant } from '../../../shared/control/plant'
import type { TimeCurve } from '../../../shared/control/time-curve'
import { formatSeconds, formatShort, timeUnitFor } from '../../../shared/format'
import { lowFrequencyGain, traitsOf, type PlantTraits } from '../../../shared/plants/advice/plant-traits'
import { formatRoots } from '../../../shared/plants/plant-roots'
import { resolvePlant, type PlantSpec } from '../../../shared/plants/plant-spec'
import { Chart } from '../../charts/Chart'
import { usePalette } from '../../charts/use-palette'
import type { PlantTasks } from '../plant.worker'
import { usePlantTask } from '../use-plant-task'
import { usePlantUnits } from '../use-plant-units'
import { PlantFormula } from './PlantFormula'

const computeStep = (tasks: Remote<PlantTasks>, plant: Plant): Promise<TimeCurve> => tasks.openLoopStep(plant)

function behaviourOf(traits: PlantTraits): string {
  const { unstablePoles, poles, integrators } = traits
  const gain = formatShort(lowFrequencyGain(traits), 4)
  if (unstablePoles.length > 0) return 'Unstable: the output runs away'
  if (poles.some(({ re, im }) => re === 0 && im !== 0)) return 'Undamped: the output never stops oscillating'
  if (integrators > 0)
    return integrators === 1 ? `Integrating, with a slope of ${gain} per second` : `Integrating, ${integrators} times over`
  if (poles.some(({ re }) => re === 0)) return 'A zero at s = 0 hides an integrator'
  return integrators < 0 ? 'Stable; the output returns to 0' : `Stable, with a static gain of ${gain}`
}

function stepChart(palette: Palette, curve: TimeCurve, outputUnit: string): EChartsOption {
  const [end] = curve[curve.length - 1]
  const unit = timeUnitFor(end)
  const points = curve.map(([time, value]) => [time / unit.seconds, value])
  return {
    ...baseOption(palette),
    xAxis: xAxis(palette, `Time (${unit.name})`, { min: 0, max: end / unit.seconds, axisLabel: { showMaxLabel: false } }),
    yAxis: yAxis(palette, withUnit('Output y', outputUnit)),
    series: [line({ name: 'Output', colour: palette.accent }, points)],
  }
}

export function PlantDialog({ plant: spec, onClose }: { plant: PlantSpec; onClose: () => void }): ReactElement {
  const palette = usePalette()
  const { outputUnit } = usePlantUnits()
  const traits = useMemo(() => traitsOf(resolvePlant(spec)), [spec])
  const step = usePlantTask(computeStep, traits.plant)
  const option = useMemo(() => step?.output && stepChart(palette, step.output, outputUnit), [palette, step, outputUnit])
  const facts = {
    Behaviour: behaviourOf(traits),
    'Poles (1/s)': formatRoots(traits.poles).join(',  ') || 'none',
    'Zeros (1/s)': formatRoots(traits.zeros).join(',  ') || 'none',
    'Dead time': traits.plant.delay > 0 ? formatSeconds(traits.plant.delay, formatShort) : 'none',
  }
  return (
    <Modal opened onClose={onClose} title="The plant in open loop" size={720}>
      <div className="plant-dialog">
        <PlantFormula plant={spec} />
        <dl>
          {Object.entries(facts).map(([name, text]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{text}</dd>
            </div>
          ))}
        </dl>
        <h3 className="heading">Response to a unit step of the input</h3>
        <div className="chart-area">
          {option ? (
            <Chart label="Open-loop step response chart" option={option} />
          ) : (
            <p className="chart-empty hint">{step?.error ?? 'Computing…'}</p>
          )}
        </div>
      </div>
    </Modal>
  )
}
