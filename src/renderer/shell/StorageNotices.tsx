import { CloseButton } from '@mantine/core'
import { useEffect, useState, type ReactElement } from 'react'
import type { StorageNotice } from '../../shared/api/sessions'
import { Callout } from '../controls/Callout'
import { call } from '../host/client'
import { firstDraw } from './first-draw'
import { attempt } from './messages'

/** That the database was set aside can be dismissed; that nothing is being saved cannot. */
export function StorageNotices(): ReactElement {
  const [notices, setNotices] = useState<StorageNotice[]>([])
  useEffect(() => {
    attempt('The database could not be checked', async () => {
      await firstDraw
      setNotices(await call('storage.notices', null))
    })
  }, [])
  return (
    <div role="alert">
      {notices.map((notice) => (
        <Callout key={notice.kind} tone={notice.kind === 'unavailable' ? 'fail' : 'warn'}>
          <span style={{ flex: 1 }}>
            {notice.message} {notice.kind === 'unavailable' && 'You can still tune and export.'}
          </span>
          {notice.kind === 'set-aside' && (
            <CloseButton size="sm" aria-label="Dismiss" onClick={() => setNotices(notices.filter((other) => other !== notice))} />
          )}
        </Callout>
      ))}
    </div>
  )
}
