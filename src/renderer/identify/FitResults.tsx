import { useMemo, type ReactElement } from 'react'
import type { Plant } from '../../shared/control/plant'
import { formatCount } from '../../shared/format'
import type { Inspection } from '../../shared/identification/inspection'
import { withFieldLabels } from '../../shared/identification/options'
import { ChartCard } from '../charts/ChartCard'
import { usePalette } from '../charts/use-palette'
import { Callout } from '../controls/Callout'
import { fitChart } from './fit-chart'
import { useImport } from './import-store'
import { LogPreview } from './LogPreview'
import { ModelTable } from './ModelTable'

interface FitResultsProps {
  name: string
  inspection: Inspection
  onUse: (plant: Plant) => void
}

function sentences(message: string): string {
  return withFieldLabels(message).replace(/^[a-z]/gm, (letter) => letter.toUpperCase())
}

function axisNames({ preview, chosen }: Inspection): { input: string; output: string } {
  const named = (name: string, position: number | undefined): string => {
    const unit = preview?.columns.find((column) => column.position === position)?.unit
    return unit ? `${name} (${unit.slice(0, 10)})` : name
  }
  return { input: named('Input', chosen?.input), output: named('Output', chosen?.output) }
}

export function FitResults({ name, inspection, onUse }: FitResultsProps): ReactElement {
  const { preview, chosen, result, fault } = inspection
  const outdated = useImport(({ activity, issues }) => activity !== undefined || issues.length > 0)
  const palette = usePalette()
  const option = useMemo(
    () => inspection.traces && fitChart(palette, inspection.traces, inspection.result?.models ?? [], axisNames(inspection)),
    [palette, inspection],
  )
  return (
    <div className="import-results">
      {preview && <LogPreview name={name} preview={preview} chosen={chosen} />}
      {fault && (
        <div role="alert">
          <Callout tone="fail">{sentences(fault)}</Callout>
        </div>
      )}
      <ChartCard
        title={result ? 'Log and fits' : 'Log'}
        note={result && `${formatCount(result.samples)} samples as dots, the models as lines`}
        option={option}
        empty="The log is drawn here once its columns are known."
      />
      {result && (
        <>
          <div className="card">
            <ModelTable models={result.models} outdated={outdated} onUse={onUse} />
          </div>
          {result.warnings.length > 0 && <Callout tone="warn">{sentences(result.warnings.join('\n'))}</Callout>}
          <p className="hint">
            A richer model ranks higher only if it gains more than noise would give it. {sentences(result.notes.join(' '))}
          </p>
        </>
      )}
    </div>
  )
}
