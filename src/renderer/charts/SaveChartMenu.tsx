import { ActionIcon, Menu } from '@mantine/core'
import { Download } from 'lucide-react'
import { createContext, memo, use, type Context, type ReactElement, type RefObject } from 'react'
import { attempt } from '../shell/messages'
import type { PictureFormat, ShownChart } from './save-chart'

/** Names what the charts within are of, for their files and titles. It is asked when one is saved. */
export const ChartSubject: Context<() => string> = createContext(() => '' as string)

interface SaveChartMenuProps {
  title: string
  disabled: boolean
  /** Read when saving, so that the menu need not render again with each redraw. */
  latest: RefObject<ShownChart>
  /** Where the chart is drawn; the picture is no smaller. */
  area: RefObject<HTMLElement | null>
}

const LEAST_SIZE = { width: 900, height: 500 }

export const SaveChartMenu = memo(function SaveChartMenu({ title, disabled, latest, area }: SaveChartMenuProps): ReactElement {
  const subject = use(ChartSubject)
  const save = (format: PictureFormat): void =>
    attempt('The chart was not saved', async () => {
      const size = {
        width: Math.max(LEAST_SIZE.width, area.current?.clientWidth ?? 0),
        height: Math.max(LEAST_SIZE.height, area.current?.clientHeight ?? 0),
      }
      const { saveChart } = await import('./save-chart')
      await saveChart(latest.current, { subject: subject().trim(), title, size }, format)
    })
  return (
    <Menu position="bottom-end" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <ActionIcon
          variant="subtle"
          color="gray"
          c="dimmed"
          size={20}
          aria-label={`Save as a picture: ${title}`}
          title="Save as PNG or SVG"
          disabled={disabled}
        >
          <Download size={13} aria-hidden />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item fz="xs" onClick={() => save('png')}>
          Save as PNG
        </Menu.Item>
        <Menu.Item fz="xs" onClick={() => save('svg')}>
          Save as SVG
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  )
})
