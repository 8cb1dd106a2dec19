import { Button, CloseButton } from '@mantine/core'
import type { ReactElement } from 'react'
import { Callout } from '../controls/Callout'
import { dismiss, useMessages } from './messages'

export function Toasts(): ReactElement {
  const messages = useMessages((state) => state.messages)
  return (
    <div className="toasts" aria-live="polite">
      {messages.map(({ id, tone, text, action }) => (
        <div key={id} className="card" role={tone === 'fail' ? 'alert' : 'status'}>
          <Callout tone={tone}>
            <span style={{ flex: 1 }}>{text}</span>
            {action && (
              <Button
                size="compact-xs"
                onClick={() => {
                  dismiss(id)
                  action.run()
                }}
              >
                {action.label}
              </Button>
            )}
            <CloseButton size="sm" aria-label="Dismiss" onClick={() => dismiss(id)} />
          </Callout>
        </div>
      ))}
    </div>
  )
}
