import { useEffect, useState, type ReactElement } from 'react'
import { Callout } from '../controls/Callout'
import { onEvent } from '../host/client'

export function ConnectionNotice(): ReactElement {
  const [connected, setConnected] = useState(true)
  useEffect(() => onEvent('host.connection', (event) => setConnected(event.connected)), [])
  return (
    <div role="alert">
      {!connected && (
        <Callout tone="fail">
          The connection to Gainsmith is lost; this page keeps trying. If Gainsmith was restarted, open the new address that it
          printed.
        </Callout>
      )}
    </div>
  )
}
