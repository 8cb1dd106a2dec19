import { Button, Menu } from '@mantine/core'
import { BookOpen } from 'lucide-react'
import type { ReactElement } from 'react'
import { RUN_PRESETS, STUDY_PRESETS } from '../../shared/study/presets'
import { playRunPreset, playStudyPreset } from './actions'

function item({ name, title, summary }: { name: string; title: string; summary: string }, onClick: () => void): ReactElement {
  return (
    <Menu.Item key={name} fz="xs" py={3} onClick={onClick}>
      {title}
      <span className="hint preset-summary">{summary}</span>
    </Menu.Item>
  )
}

export function PresetMenu(): ReactElement {
  return (
    <Menu position="bottom-start" shadow="md">
      <Menu.Target>
        <Button variant="default" leftSection={<BookOpen size={13} aria-hidden />}>
          Presets
        </Button>
      </Menu.Target>
      <Menu.Dropdown className="preset-menu">
        <Menu.Label>Single runs</Menu.Label>
        {RUN_PRESETS.map((preset) => item(preset, () => void playRunPreset(preset)))}
        <Menu.Label>Studies</Menu.Label>
        {STUDY_PRESETS.map((preset) => item(preset, () => playStudyPreset(preset)))}
      </Menu.Dropdown>
    </Menu>
  )
}
