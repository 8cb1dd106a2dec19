import { showView, useNavigation, type ViewName } from './navigation'

export type RunCommand = 'tune' | 'stop'

const handlers: { view: ViewName; command: RunCommand; handle(): void }[] = []

/** Says what Run ▸ Tune or Run ▸ Stop, and its key, does while `view` is open. Several handlers may share a command. */
export function onRunCommand(view: ViewName, command: RunCommand, handle: () => void): void {
  handlers.push({ view, command, handle })
}

export function runCommand(command: RunCommand): void {
  // The list of sessions has nothing of its own to start.
  if (command === 'tune' && useNavigation.getState().view === 'sessions') showView('design')
  const { view } = useNavigation.getState()
  for (const handler of handlers) if (handler.view === view && handler.command === command) handler.handle()
}
