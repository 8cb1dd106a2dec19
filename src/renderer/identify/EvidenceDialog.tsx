import './identify.css'
import { Button, Modal } from '@mantine/core'
import { useMemo, type ReactElement } from 'react'
import { evidenceCaption, evidenceChart } from '../../shared/charts/evidence-chart'
import type { Design } from '../../shared/design/design'
import type { Evidence } from '../../shared/plants/evidence'
import { plantTex } from '../../shared/plants/typeset'
import { ChartCard } from '../charts/ChartCard'
import { usePalette } from '../charts/use-palette'
import { Callout } from '../controls/Callout'
import { Tex } from '../controls/Tex'
import { closerOnEscape } from './escape'
import { evidenceTable } from './evidence-table'
import { loadLog } from './import-store'

interface EvidenceDialogProps extends Pick<Design, 'plant' | 'units'> {
  evidence: Evidence
  /** Called once the kept points are on their way into the import dialog. */
  onRefit: () => void
  onClose: () => void
}

/** The data that is stored with a design, and the fit as it was made. */
export function EvidenceDialog({ plant, units, evidence, onRefit, onClose }: EvidenceDialogProps): ReactElement {
  const palette = usePalette()
  const option = useMemo(() => evidenceChart(palette, evidence, units), [palette, evidence, units])
  const fitted = evidence.plant === undefined ? undefined : plantTex(evidence.plant)
  const refit = (): void => {
    void loadLog(`The points kept of ${evidence.fileName ?? 'the data'}`, evidenceTable(evidence, units), evidence.fileName)
    onRefit()
  }
  return (
    <Modal
      opened
      onClose={onClose}
      title="The data behind the plant"
      size="min(1100px, 95vw)"
      yOffset="3vh"
      closeOnEscape={false}
      onKeyDown={closerOnEscape(onClose)}
      classNames={{ header: 'import-header', body: 'import-body import-evidence' }}
    >
      {fitted !== undefined && fitted !== plantTex(plant) && (
        <Callout tone="warn">The plant has been changed since. This is the model as it was fitted.</Callout>
      )}
      <ChartCard title="Data and fit" note={evidenceCaption(evidence)} option={option} />
      <footer>
        <div tabIndex={0}>{fitted && <Tex>{fitted}</Tex>}</div>
        <Button variant="default" onClick={refit}>
          Fit these points again…
        </Button>
      </footer>
    </Modal>
  )
}
