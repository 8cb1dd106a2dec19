import './explorer.css'
import './following'
import { Button, Group, SegmentedControl } from '@mantine/core'
import { FolderOpen } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { useForms, type Mode } from './form/form-store'
import { PresetMenu } from './PresetMenu'
import { RunPlots } from './run/RunPlots'
import { RunResult } from './run/RunResult'
import { RunSetup } from './run/RunSetup'
import { SavedStudies } from './study/SavedStudies'
import { StudyResults } from './study/StudyResults'
import { StudySetup } from './study/StudySetup'

const MODES = [
  { value: 'run', label: 'One run' },
  { value: 'study', label: 'A study' },
]

export function ExplorerView(): ReactElement {
  const mode = useForms((state) => state.mode)
  const [showsSaved, setShowsSaved] = useState(false)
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
