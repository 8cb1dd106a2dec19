import { ActionIcon, Tooltip } from '@mantine/core'
import { useDebouncedValue, useWindowEvent } from '@mantine/hooks'
import type { LucideIcon } from 'lucide-react'
import { memo, useState, type ReactElement } from 'react'

interface IconButtonProps {
  label: string
  icon: LucideIcon
  onClick: () => void
  small?: boolean
  disabled?: boolean
}

const TOOLTIP_DELAY_MS = 300

function OpenTooltip({ label, target, onEscape }: { label: string; target: HTMLElement; onEscape: () => void }): ReactElement {
  useWindowEvent('keydown', ({ key }) => key === 'Escape' && onEscape())
  return <Tooltip label={label} target={target} opened />
}

export const IconButton = memo(function IconButton({
  label,
  icon: Icon,
  onClick,
  small,
  disabled,
}: IconButtonProps): ReactElement {
  // A tooltip is dear to mount, so a button has one only while it is pointed at or has the keyboard's focus.
  const [pointedAt, setPointedAt] = useState<HTMLElement>()
  const [restedOn] = useDebouncedValue(pointedAt, TOOLTIP_DELAY_MS)
  const leave = (): void => setPointedAt(undefined)
  return (
    <>
      <ActionIcon
        variant="subtle"
        color="gray"
        c="dimmed"
        size={small ? 20 : 28}
        aria-label={label}
        disabled={disabled}
        onClick={() => {
          leave()
          onClick()
        }}
        onMouseEnter={({ currentTarget }) => setPointedAt(currentTarget)}
        onFocus={({ currentTarget }) => currentTarget.matches(':focus-visible') && setPointedAt(currentTarget)}
        onMouseLeave={leave}
        onBlur={leave}
      >
        <Icon size={small ? 13 : 16} aria-hidden />
      </ActionIcon>
      {pointedAt && restedOn && !disabled && <OpenTooltip label={label} target={pointedAt} onEscape={leave} />}
    </>
  )
})
