import { Button } from '@mantine/core'
import { FileChartLine } from 'lucide-react'
import { lazy, Suspense, useRef, useState, type MouseEvent, type ReactNode } from 'react'
import type { Plant } from '../../shared/control/plant'
import type { Design } from '../../shared/design/design'
import { resolvePlant } from '../../shared/plants/plant-spec'

const ImportDialog = lazy(async () => ({ default: (await import('./ImportDialog')).ImportDialog }))
const EvidenceDialog = lazy(async () => ({ default: (await import('./EvidenceDialog')).EvidenceDialog }))

type Opened = 'import' | 'evidence'

interface ImportStepTestButtonProps {
  /** If it holds the data that its plant was fitted to, a second button shows that. */
  design?: Pick<Design, 'plant' | 'evidence' | 'units'>
  /** Gets the chosen model, and the whole design that goes with it: alternatives, units, evidence, present gains and goal. */
  onUse: (plant: Plant, identified: Design) => void
}

export function ImportStepTestButton({ design, onUse }: ImportStepTestButtonProps): ReactNode {
  const [opened, setOpened] = useState<Opened>()
  const opener = useRef<HTMLElement>(null)
  const open = (dialog: Opened, { currentTarget }: MouseEvent<HTMLElement>): void => {
    opener.current = currentTarget
    setOpened(dialog)
  }
  const close = (): void => {
    setOpened(undefined)
    requestAnimationFrame(() => opener.current?.focus())
  }
  const use = (identified: Design): void => {
    close()
    onUse(resolvePlant(identified.plant), identified)
  }
  const evidence = design?.evidence
  return (
    <>
      <Button variant="default" leftSection={<FileChartLine size={14} aria-hidden />} onClick={(event) => open('import', event)}>
        Fit to measured data…
      </Button>
      {(evidence?.log ?? evidence?.response) && (
        <Button variant="subtle" onClick={(event) => open('evidence', event)}>
          Show the data and the fit
        </Button>
      )}
      <Suspense>
        {opened === 'import' && <ImportDialog onUse={use} onClose={close} />}
        {opened === 'evidence' && design && evidence && (
          <EvidenceDialog {...design} evidence={evidence} onRefit={() => setOpened('import')} onClose={close} />
        )}
      </Suspense>
    </>
  )
}
