import './explorer.css'
import { Button, Group, SegmentedControl } from '@mantine/core'
import { useWindowEvent } from '@mantine/hooks'
import { FolderOpen } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { useNavigation } from '../shell/navigation'
import { runOnce, runStudy } from './actions'
import { useForms, type Mode } from './form/form-store'
import { PresetMenu } from './PresetMenu'
import { stopRun } from './run/run-store'
import { RunPlots } from './run/RunPlots'
import { RunResult } from './run/RunResult'
import { RunSetup } from './run/RunSetup'
import { SavedStudies } from './study/SavedStudies'
import { stopStudy, useStudy } from './study/study-store'
import { StudyResults } from './study/StudyResults'
import { StudySetup } from './study/StudySetup'

const MODES = [
  { value: 'run', label: 'One run' },
  { value: 'study', label: 'A study' },
]

/** While the explorer is on show, the keys that start and stop tuning are its own. */
function takeHotkeys(event: KeyboardEvent): void {
  const isOurs = (event.ctrlKey || event.metaKey) && (event.key === 'Enter' || event.key === '.')
  if (!isOurs || useNavigation.getState().view !== 'explorer') return
  event.preventDefault()
  event.stopPropagation()
  const inStudy = useForms.getState().mode === 'study'
  if (event.key === '.') (inStudy ? stopStudy : stopRun)()
  else if (!inStudy) runOnce()
  else if (useStudy.getState().study?.status !== 'running') runStudy()
}

export function ExplorerView(): ReactElement {
  const mode = useForms((state) => state.mode)
  const [showsSaved, setShowsSaved] = useState(false)
  useWindowEvent('keydown', takeHotkeys, { capture: true })
  return (
    <div className="explorer">
      <section className="setup" aria-label="Set-up of the explorer">
        <div className="panel-bar">
          <SegmentedControl
            aria-label="Mode"
            fullWidth
            data={MODES}
            value={mode}
            onChange={(value) => useForms.setState({ mode: value as Mode })}
          />
          <Group gap={6} grow wrap="nowrap">
            <PresetMenu />
            <Button
              variant="default"
              px={0}
              leftSection={<FolderOpen size={13} aria-hidden />}
              onClick={() => setShowsSaved(true)}
            >
              Saved studies
            </Button>
          </Group>
        </div>
        {mode === 'run' ? <RunSetup /> : <StudySetup />}
      </section>
      {/* Both stay mounted, so that a study is as it was left after one of its runs has been opened. */}
      <div className="explorer-run" hidden={mode !== 'run'}>
        <RunPlots />
        <RunResult />
      </div>
      <div className="explorer-study" hidden={mode !== 'study'}>
        <StudyResults />
      </div>
      {showsSaved && <SavedStudies onClose={() => setShowsSaved(false)} />}
    </div>
  )
}
