import { Button, Group } from '@mantine/core'
import { Play, Square } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Issue } from '../../shared/input-error'
import { Callout } from './Callout'

interface StartBarProps {
  label: string
  issues: Issue[]
  running: boolean
  onStart: () => void
  onStop: () => void
}

export function StartBar({ label, issues, running, onStart, onStop }: StartBarProps): ReactElement {
  return (
    <div className="panel-bar">
      {issues.length > 0 && (
        <Callout tone="fail">
          {issues.length === 1 ? 'One field needs' : `${issues.length} fields need`} correcting first.
        </Callout>
      )}
      <Group gap={6} wrap="nowrap">
        {/* Not `disabled`, which would drop the keyboard's focus at every run. */}
        <Button
          size="sm"
          flex={2}
          px={0}
          leftSection={<Play size={15} aria-hidden />}
          title="Ctrl+Enter"
          data-disabled={running || undefined}
          aria-disabled={running}
          onClick={() => running || onStart()}
        >
          {label}
        </Button>
        <Button
          size="sm"
          flex={1}
          px={0}
          variant="default"
          leftSection={<Square size={13} aria-hidden />}
          title="Ctrl+."
          data-disabled={!running || undefined}
          aria-disabled={!running}
          onClick={onStop}
        >
          Stop
        </Button>
      </Group>
    </div>
  )
}
