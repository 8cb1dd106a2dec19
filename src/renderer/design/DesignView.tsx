import './design.css'
import { useHotkeys } from '@mantine/hooks'
import { useEffect, type ReactElement } from 'react'
import type { MenuCommand } from '../../shared/api'
import { onEvent } from '../host/client'
import { showView } from '../shell/navigation'
import { openDesignFile, saveDesignFile } from './design-files'
import { PlotArea } from './plots/PlotArea'
import { ResultPanel } from './result/ResultPanel'
import { SetupPanel } from './setup/SetupPanel'
import { startTuning, stopTuning } from './tuning-run'

const COMMANDS: Record<MenuCommand, () => void> = {
  'open-design': openDesignFile,
  'save-design': saveDesignFile,
  tune: () => {
    showView('design')
    startTuning()
  },
  stop: stopTuning,
}

export function DesignView(): ReactElement {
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
    <div className="design">
      <SetupPanel />
      <PlotArea />
      <ResultPanel />
    </div>
  )
}
