import { Button, Group } from '@mantine/core'
import { Save } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { ExportButton } from '../../export/ExportButton'
import { call } from '../../host/client'
import { attempt, notify } from '../../shell/messages'
import { showSession, showsSessionResult, useDesign } from '../design-store'
import { useRun } from '../tuning-run'

/** Saves a tuned result that the database refused as it was, and anything else as set by hand. */
async function saveShown(): Promise<void> {
  const state = useDesign.getState()
  const { design, controller, session } = state
  if (session && showsSessionResult(state)) {
    await call('sessions.import', { sessions: [session] })
    if (useDesign.getState().session === session) useDesign.setState({ saveError: undefined })
  } else {
    const saved = await call('sessions.saveManual', { design, controller })
    // Showing it would undo an edit made in the meantime.
    if (useDesign.getState().form === state.form) showSession(saved)
  }
  notify('pass', 'Saved as a session.')
}

/** Export takes what is on screen, so it works when the database does not. */
export function ResultActions(): ReactElement {
  const design = useDesign((state) => state.design)
  const controller = useDesign((state) => state.controller)
  const isSaved = useDesign((state) => showsSessionResult(state) && state.saveError === undefined)
  const session = useDesign((state) => (showsSessionResult(state) ? state.session : undefined))
  const running = useRun(({ run }) => run !== undefined)
  const [saving, setSaving] = useState(false)
  const save = (): void => {
    setSaving(true)
    attempt('The session could not be saved', () => saveShown().finally(() => setSaving(false)))
  }
  return (
    <div className="panel-bar">
      <Group gap={6} grow wrap="nowrap" preventGrowOverflow={false}>
        <Button
          variant="default"
          leftSection={<Save size={14} aria-hidden />}
          disabled={!design || !controller || running || isSaved || saving}
          onClick={save}
        >
          {isSaved && !running ? 'Saved as a session' : 'Save as session'}
        </Button>
        {design && controller && (
          <ExportButton
            design={design}
            controller={controller}
            name={design.name?.trim() || 'Untitled design'}
            notes={session?.notes}
            session={session}
            disabled={running}
          />
        )}
      </Group>
    </div>
  )
}
