import { UnstyledButton, useComputedColorScheme, useMantineColorScheme } from '@mantine/core'
import { useHotkeys } from '@mantine/hooks'
import { Moon, Sun } from 'lucide-react'
import { useEffect, useState, type ComponentType, type ReactElement } from 'react'
import icon from '../../../resources/icon.svg'
import type { MenuCommand } from '../../shared/api'
import { IconButton } from '../controls/IconButton'
import { openDesignFile, saveDesignFile } from '../design/design-files'
import { DesignView } from '../design/DesignView'
import { HelpButton, showHelp } from '../help/HelpButton'
import { onEvent } from '../host/client'
import { findJobs } from '../host/jobs'
import { ConnectionNotice } from './ConnectionNotice'
import { LoadedView } from '../controls/LoadedView'
import { afterStart, firstDraw } from './first-draw'
import { showView, useNavigation, type ViewName } from './navigation'
import { runCommand } from './run-commands'
import { RunningJobs } from './RunningJobs'
import { StorageNotices } from './StorageNotices'
import { Toasts } from './Toasts'
import { ViewBoundary } from './ViewBoundary'

const loadSessions = async (): Promise<ComponentType> => (await import('../sessions/SessionsView')).SessionsView
const loadExplorer = async (): Promise<ComponentType> => (await import('../explorer/ExplorerView')).ExplorerView

const VIEWS: { name: ViewName; title: string; content: ReactElement }[] = [
  { name: 'design', title: 'Design', content: <DesignView /> },
  { name: 'sessions', title: 'Sessions', content: <LoadedView load={loadSessions} /> },
  { name: 'explorer', title: 'Explorer', content: <LoadedView load={loadExplorer} /> },
]

const COMMANDS: Record<MenuCommand, () => void> = {
  'open-design': openDesignFile,
  'save-design': saveDesignFile,
  tune: () => runCommand('tune'),
  stop: () => runCommand('stop'),
  help: showHelp,
}

export function App(): ReactElement {
  const current = useNavigation((state) => state.view)
  // A view loads when first shown, and then stays mounted so that it keeps its state.
  const [visited, setVisited] = useState([current])
  if (!visited.includes(current)) setVisited([...visited, current])
  useEffect(() => {
    // Ahead of the first click, but after the start. A failure is shown when the view is opened.
    afterStart.then(loadSessions).catch(() => {})
  }, [])
  useEffect(() => void firstDraw.then(findJobs), [])
  useEffect(() => onEvent('host.command', (command) => COMMANDS[command]()), [])
  // A key that the page handles does not reach the desktop's menu, so nothing runs twice.
  useHotkeys(
    [
      ['mod+Enter', COMMANDS.tune],
      ['mod+.', COMMANDS.stop],
      ['mod+O', COMMANDS['open-design']],
      ['mod+S', COMMANDS['save-design']],
    ],
    [],
  )

  return (
    <div className="app">
      <header className="app-header">
        <img src={icon} alt="" width={22} height={22} />
        <h1>Gainsmith</h1>
        <nav aria-label="Views">
          {VIEWS.map(({ name, title }) => (
            <UnstyledButton key={name} aria-current={name === current ? 'page' : undefined} onClick={() => showView(name)}>
              {title}
            </UnstyledButton>
          ))}
        </nav>
        <RunningJobs />
        <HelpButton />
        <ThemeSwitch />
      </header>
      <ConnectionNotice />
      <StorageNotices />
      <main>
        {VIEWS.filter(({ name }) => visited.includes(name)).map(({ name, content }) => (
          <div key={name} className="view" hidden={name !== current}>
            <ViewBoundary>{content}</ViewBoundary>
          </div>
        ))}
      </main>
      <Toasts />
    </div>
  )
}

function ThemeSwitch(): ReactElement {
  const { setColorScheme } = useMantineColorScheme()
  const other = useComputedColorScheme('light', { getInitialValueInEffect: false }) === 'dark' ? 'light' : 'dark'
  return (
    <IconButton
      label={`Switch to the ${other} theme`}
      icon={other === 'dark' ? Moon : Sun}
      onClick={() => setColorScheme(other)}
    />
  )
}
