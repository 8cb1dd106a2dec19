import { Button, Progress } from '@mantine/core'
import { Download, Star, StarOff, Trash2 } from 'lucide-react'
import { useCallback, type ReactElement } from 'react'
import { deploymentOf } from '../../shared/design/design'
import { formatCount, formatLocalTime, formatNumber } from '../../shared/format'
import { plantText } from '../../shared/sessions/differences'
import type { Session } from '../../shared/sessions/session'
import { describeTarget } from '../../shared/targets/describe'
import { Callout } from '../controls/Callout'
import { IconButton } from '../controls/IconButton'
import { ExportButton } from '../export/ExportButton'
import { call } from '../host/client'
import { stopJob } from '../host/jobs'
import { deleteSessions, duplicateSession, openSession, restoreSessions, setStarred } from './actions'
import { LabelFields } from './LabelFields'
import { repeatSession, useRepeats } from './repeats'
import { saveSessionFile } from './session-files'
import { SessionResult } from './SessionResult'
import { useSessions } from './sessions-store'
import { useFetched } from './use-fetched'

export function SessionDetails(): ReactElement {
  const id = useSessions(({ activeId, error }) => (error ? undefined : activeId))
  const deleted = useSessions(({ filter }) => filter.shelf === 'deleted')
  const { value: session, error } = useFetched(
    useCallback(async () => (id ? (await call('sessions.getMany', { ids: [id] }))[0] : undefined), [id]),
  )
  return (
    <section className="card session-details" aria-label="Session details" aria-busy={session?.id !== id && !error}>
      {error && <Callout tone="fail">The session cannot be read: {error}</Callout>}
      {!id && <p className="list-message hint">The chosen session appears here.</p>}
      {id && session && (
        <>
          <div className="details-scroll" tabIndex={0} role="group" aria-label="Name, notes and result">
            <LabelFields key={session.id} session={session} />
            <SessionResult session={session} />
            <Facts session={session} />
          </div>
          {/* Until the chosen one arrives, a click would act on the one before it. */}
          <fieldset className="details-actions" aria-label="Actions" inert={session.id !== id}>
            {deleted ? <Button onClick={() => restoreSessions([session.id])}>Restore</Button> : <Actions session={session} />}
          </fieldset>
        </>
      )}
    </section>
  )
}

function Facts({ session: { id, createdAt, status, seed, appVersion, design, result } }: { session: Session }): ReactElement {
  const effort = result ? `; ${formatCount(result.evaluations)} evaluations in ${formatNumber(result.seconds, 2)} s` : ''
  const deployment = deploymentOf(design)
  const facts = {
    Plant: plantText(design.plant),
    ...(design.evidence?.fileName && { 'Fitted to': design.evidence.fileName }),
    Controller: deployment ? describeTarget(deployment) : 'continuous',
    Search: status === 'manual' ? 'none: set by hand' : `${design.optimizer.name}, seed ${seed}${effort}`,
    Created: `${formatLocalTime(new Date(createdAt))}, version ${appVersion}`,
    ID: id,
  }
  return (
    <dl className="session-facts">
      {Object.entries(facts).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  )
}

function Actions({ session }: { session: Session }): ReactElement {
  const { id, name, notes, starred, status, design, result } = session
  const repeat = useRepeats(({ repeats }) => repeats.find(({ original }) => original.id === id))
  return (
    <>
      {repeat && (
        <Progress aria-label="Progress of the repeat" transitionDuration={0} value={Math.round(100 * repeat.progress)} />
      )}
      <div className="stretch">
        <Button title="Show it in the design view" onClick={() => openSession(id)}>
          Open
        </Button>
        <Button variant="default" title="Start a new design from it" onClick={() => duplicateSession(session)}>
          Duplicate
        </Button>
        <Button
          variant="default"
          title="Repeat the search from the stored seed, as a new session"
          disabled={status === 'manual' || status === 'running'}
          onClick={() => (repeat ? stopJob(repeat.job) : repeatSession(session))}
        >
          {repeat ? 'Stop' : 'Run again'}
        </Button>
      </div>
      <div>
        {result && <ExportButton design={design} controller={result.controller} name={name} notes={notes} session={session} />}
        <span className="grow" />
        <IconButton
          label={starred ? 'Remove the star' : 'Add a star'}
          icon={starred ? StarOff : Star}
          onClick={() => setStarred(id, !starred)}
        />
        <IconButton label="Save this session to a file" icon={Download} onClick={() => saveSessionFile([id])} />
        <IconButton label="Delete this session" icon={Trash2} onClick={() => deleteSessions([id])} />
      </div>
    </>
  )
}
