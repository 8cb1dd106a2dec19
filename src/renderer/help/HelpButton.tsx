import { useHotkeys } from '@mantine/hooks'
import { CircleHelp } from 'lucide-react'
import { lazy, Suspense, useRef, useState, type ReactElement } from 'react'
import { IconButton } from '../controls/IconButton'

const HelpDialog = lazy(async () => ({ default: (await import('./HelpDialog')).HelpDialog }))

export function HelpButton(): ReactElement {
  const [open, setOpen] = useState(false)
  const opener = useRef<Element>(null)
  const show = (): void => {
    opener.current = document.activeElement
    setOpen(true)
  }
  const close = (): void => {
    setOpen(false)
    requestAnimationFrame(() => opener.current instanceof HTMLElement && opener.current.focus())
  }
  useHotkeys([['F1', open ? close : show]], [])
  return (
    <>
      <IconButton label="Help (F1)" icon={CircleHelp} onClick={show} />
      <Suspense>{open && <HelpDialog onClose={close} />}</Suspense>
    </>
  )
}
