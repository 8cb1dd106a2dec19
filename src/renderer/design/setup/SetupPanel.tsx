import './setup.css'
import { ActionIcon, Group, Menu, Tooltip } from '@mantine/core'
import { BookOpen, FolderOpen, Save } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { parseDesign } from '../../../shared/design/design'
import { EXAMPLE_DESIGNS } from '../../../shared/design/examples'
import { FieldError, TextBox } from '../../controls/fields'
import { IconButton } from '../../controls/IconButton'
import { StartBar } from '../../controls/StartBar'
import { openDesignFile, saveDesignFile } from '../design-files'
import { loadDesign, shownIssues, useDesign, useField } from '../design-store'
import { startTuning, stopTuning, useRun } from '../tuning-run'
import { useOffers } from '../use-offers'
import { ControllerSection } from './ControllerSection'
import { GoalSection, JudgingSection } from './GoalSection'
import { OptimizerSection } from './OptimizerSection'
import { PlantSection } from './PlantSection'
import { RangesSection } from './RangesSection'
import { UncertaintySection } from './UncertaintySection'
import { UndoButtons } from './UndoButtons'

export function SetupPanel(): ReactElement {
  return (
    <section className="setup design-setup" aria-label="Set-up">
      <NameBar />
      <div className="panel-scroll">
        <PlantSection />
        <ControllerSection />
        <Offered>
          <GoalSection />
          <RangesSection />
        </Offered>
        <UncertaintySection />
        <JudgingSection />
        <OptimizerSection />
      </div>
      <RunButtons />
    </section>
  )
}

function Offered({ children }: { children: ReactNode }): ReactElement {
  return (
    <div className="offered" aria-busy={useOffers()}>
      {children}
    </div>
  )
}

function NameBar(): ReactElement {
  const name = useField('name')
  return (
    <div className="panel-bar">
      <Group gap={0} wrap="nowrap">
        <div style={{ flex: 1, marginRight: 4 }}>
          <TextBox {...name} label="Design name" placeholder="Untitled design" />
        </div>
        <UndoButtons />
        <Menu position="bottom-start" shadow="md">
          <Menu.Target>
            <Tooltip label="Presets">
              <ActionIcon variant="subtle" color="gray" c="dimmed" aria-label="Presets">
                <BookOpen size={16} aria-hidden />
              </ActionIcon>
            </Tooltip>
          </Menu.Target>
          <Menu.Dropdown>
            <Examples title="On a real controller" withTarget />
            <Examples title="Continuous" withTarget={false} />
          </Menu.Dropdown>
        </Menu>
        <IconButton label="Open a design file" icon={FolderOpen} onClick={openDesignFile} />
        <IconButton label="Save as a design file" icon={Save} onClick={saveDesignFile} />
      </Group>
      <FieldError error={name.error} />
    </div>
  )
}

function Examples({ title, withTarget }: { title: string; withTarget: boolean }): ReactElement {
  return (
    <>
      <Menu.Label>{title}</Menu.Label>
      {EXAMPLE_DESIGNS.filter((example) => 'target' in example === withTarget).map((example) => (
        <Menu.Item key={example.name} fz="xs" py={3} onClick={() => loadDesign(parseDesign(example))}>
          {example.name}
        </Menu.Item>
      ))}
    </>
  )
}

function RunButtons(): ReactElement {
  const running = useRun(({ run }) => run !== undefined)
  const issues = useDesign(shownIssues)
  return <StartBar label="Tune" issues={issues} running={running} onStart={startTuning} onStop={stopTuning} />
}
