import { Checkbox } from '@mantine/core'
import type { ReactElement } from 'react'
import { FieldError, TextBox } from '../../controls/fields'
import { useAnalysis } from '../analysis-store'
import { readSize, usePlotSettings } from './plot-settings'

export function NoiseSwitch(): ReactElement {
  const { showsNoise, noise } = usePlotSettings()
  const used = useAnalysis(({ analysis }) => analysis?.noise)
  const unit = useAnalysis(({ analysis }) => analysis?.shown.curves.signals.outputUnit)
  const { error } = readSize(noise)
  return (
    <div className="noise-switch">
      <Checkbox
        label="Measurement noise"
        checked={showsNoise}
        onChange={(event) => usePlotSettings.setState({ showsNoise: event.currentTarget.checked })}
      />
      {showsNoise && (
        <>
          <TextBox
            label="Standard deviation of the noise"
            unit={unit}
            placeholder={String(used ?? '')}
            value={noise}
            error={error}
            onChange={(text) => usePlotSettings.setState({ noise: text })}
          />
          <FieldError error={error} />
        </>
      )}
    </div>
  )
}
