import { UnstyledButton, useComputedColorScheme, useMantineColorScheme } from '@mantine/core'
import { Moon, Sun } from 'lucide-react'
import { lazy, Suspense, useState, type ComponentType, type ReactElement } from 'react'
import icon from '../../../resources/icon.svg'
import { IconButton } from '../controls/IconButton'
import { DesignView } from '../design/DesignView'
import { ConnectionNotice } from './ConnectionNotice'
import { showView, useNavigation, type ViewName } from './navigation'
import { StorageNotices } from './StorageNotices'
import { Toasts } from './Toasts'
import { ViewBoundary } from './ViewBoundary'

const VIEWS: { name: ViewName; title: string; View: ComponentType }[] = [
  { name: 'design', title: 'Design', View: DesignView },
  {
    name: 'sessions',
    title: 'Sessions',
    View: lazy(async () => ({ default: (await import('../sessions/SessionsView')).SessionsView })),
  },
  {
    name: 'explorer',
    title: 'Explorer',
    View: lazy(async () => ({ default: (await import('../explorer/ExplorerView')).ExplorerView })),
  },
]

export function App(): ReactElement {
  const current = useNavigation((state) => state.view)
  // A view loads when first shown, and then stays mounted so that it keeps its state.
  const [visited, setVisited] = useState([current])
  if (!visited.includes(current)) setVisited([...visited, current])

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
        <ThemeSwitch />
      </header>
      <ConnectionNotice />
      <StorageNotices />
      <main>
        {VIEWS.filter(({ name }) => visited.includes(name)).map(({ name, View }) => (
          <div key={name} className="view" hidden={name !== current}>
            <ViewBoundary>
              <Suspense>
                <View />
              </Suspense>
            </ViewBoundary>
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
