import { useHotkeys } from '@mantine/hooks'
import { CircleHelp } from 'lucide-react'
import { lazy, Suspense, type ReactElement } from 'react'
import { create } from 'zustand'
import { IconButton } from '../controls/IconButton'

const HelpDialog = lazy(async () => ({ default: (await import('./HelpDialog')).HelpDialog }))

/** While the help is open: what had the focus before. */
const useHelp = create<{ opener?: Element }>(() => ({}))

export function showHelp(): void {
  useHelp.setState(({ opener = document.activeElement ?? document.body }) => ({ opener }))
}

export function HelpButton(): ReactElement {
  const { opener } = useHelp()
  const close = (): void => {
    useHelp.setState({ opener: undefined })
    requestAnimationFrame(() => opener instanceof HTMLElement && opener.focus())
  }
  useHotkeys([['F1', opener ? close : showHelp]], [])
  return (
    <>
      <IconButton label="Help (F1)" icon={CircleHelp} onClick={showHelp} />
      <Suspense>{opener && <HelpDialog onClose={close} />}</Suspense>
    </>
  )
}
