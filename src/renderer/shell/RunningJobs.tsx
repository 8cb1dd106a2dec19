import { Button, Group, Popover, Text } from '@mantine/core'
import { useDebouncedValue } from '@mantine/hooks'
import { Activity } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import type { JobKind, JobListing } from '../../shared/api/jobs'
import { usePlotSettings } from '../design/plots/plot-settings'
import { stopJob, useJobs } from '../host/jobs'
import { showView, type ViewName } from './navigation'

const KINDS: Record<JobKind, { label: string; view: ViewName }> = {
  tuning: { label: 'Tuning', view: 'design' },
  sweep: { label: 'Sweep', view: 'design' },
  repeat: { label: 'Repeat', view: 'sessions' },
  run: { label: 'Run', view: 'explorer' },
  settings: { label: 'Settings', view: 'explorer' },
  study: { label: 'Study', view: 'explorer' },
}

/** Most tunings are over sooner, and would only make the header flicker. */
const QUIET_MS = 700

/** Every job of the workbench, whichever page started it. */
export function RunningJobs(): ReactElement | null {
  const running = useJobs((state) => state.running)
  const [lasts] = useDebouncedValue(running.length > 0, QUIET_MS)
  return lasts && running.length > 0 ? <JobPopover running={running} /> : null
}

function JobPopover({ running }: { running: JobListing[] }): ReactElement {
  const [opened, setOpened] = useState(false)
  const show = (wanted: JobListing): void => {
    setOpened(false)
    showView(KINDS[wanted.kind].view)
    if (wanted.kind === 'sweep') usePlotSettings.setState({ tab: 'trade-off' })
    useJobs.setState({ wanted })
  }
  return (
    <Popover opened={opened} onChange={setOpened} position="bottom-end" shadow="md" width={380} trapFocus returnFocus>
      <Popover.Target>
        <Button
          variant="default"
          size="compact-xs"
          leftSection={<Activity size={13} aria-hidden />}
          onClick={() => setOpened(!opened)}
        >
          {running.length} in progress
        </Button>
      </Popover.Target>
      <Popover.Dropdown p="xs">
        {running.map((listing) => {
          const name = `${KINDS[listing.kind].label}: ${listing.title}`
          return (
            <Group key={listing.job} gap={6} py={3} wrap="nowrap">
              <Text fz="xs" flex={1} truncate title={name}>
                {name}
              </Text>
              <Button variant="default" size="compact-xs" aria-label={`Show ${name}`} onClick={() => show(listing)}>
                Show
              </Button>
              <Button variant="default" size="compact-xs" aria-label={`Stop ${name}`} onClick={() => stopJob(listing.job)}>
                Stop
              </Button>
            </Group>
          )
        })}
      </Popover.Dropdown>
    </Popover>
  )
}
