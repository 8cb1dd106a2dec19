import { Button } from '@mantine/core'
import { FileDown } from 'lucide-react'
import { useState, type ComponentType, type ReactElement } from 'react'
import type { ExportSubject } from '../../shared/export/export-input'
import { attempt } from '../shell/messages'
import type { ExportDialogProps } from './ExportDialog'

export function ExportButton({ disabled, ...subject }: ExportSubject & { disabled?: boolean }): ReactElement {
  // The dialog keeps the design as it was when opened, whatever a running search does meanwhile.
  const [open, setOpen] = useState<{ Dialog: ComponentType<ExportDialogProps>; subject: ExportSubject; button: HTMLElement }>()
  const show = (button: HTMLElement): void =>
    attempt('The export dialog did not load', async () =>
      setOpen({ Dialog: (await import('./ExportDialog')).ExportDialog, subject, button }),
    )
  const close = (): void => {
    setOpen(undefined)
    open?.button.focus()
  }
  return (
    <>
      <Button
        variant="default"
        leftSection={<FileDown size={14} aria-hidden />}
        disabled={disabled}
        onClick={(event) => show(event.currentTarget)}
      >
        Export
      </Button>
      {open && <open.Dialog subject={open.subject} onClose={close} />}
    </>
  )
}
