import { ActionIcon, Tooltip } from '@mantine/core'
import type { LucideIcon } from 'lucide-react'
import { memo, type ReactElement } from 'react'

interface IconButtonProps {
  label: string
  icon: LucideIcon
  onClick: () => void
  small?: boolean
  disabled?: boolean
}

export const IconButton = memo(function IconButton({
  label,
  icon: Icon,
  onClick,
  small,
  disabled,
}: IconButtonProps): ReactElement {
  return (
    <Tooltip label={label}>
      <ActionIcon
        variant="subtle"
        color="gray"
        c="dimmed"
        size={small ? 20 : 28}
        aria-label={label}
        disabled={disabled}
        onClick={onClick}
      >
        <Icon size={small ? 13 : 16} aria-hidden />
      </ActionIcon>
    </Tooltip>
  )
})
