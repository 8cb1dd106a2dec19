import { Button } from '@mantine/core'
import { FileChartLine } from 'lucide-react'
import { lazy, Suspense, useRef, useState, type ReactNode } from 'react'
import type { Plant } from '../../shared/control/plant'

const ImportDialog = lazy(async () => ({ default: (await import('./ImportDialog')).ImportDialog }))

export function ImportStepTestButton({ onUse }: { onUse: (plant: Plant) => void }): ReactNode {
  const [opened, setOpened] = useState(false)
  const button = useRef<HTMLButtonElement>(null)
  const close = (): void => {
    setOpened(false)
    requestAnimationFrame(() => button.current?.focus())
  }
  const use = (plant: Plant): void => {
    close()
    onUse(plant)
  }
  return (
    <>
      <Button
        ref={button}
        variant="default"
        leftSection={<FileChartLine size={14} aria-hidden />}
        onClick={() => setOpened(true)}
      >
        Fit to a step test…
      </Button>
      <Suspense>{opened && <ImportDialog onUse={use} onClose={close} />}</Suspense>
    </>
  )
}
