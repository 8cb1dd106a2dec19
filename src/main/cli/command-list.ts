import type { Command } from 'commander'

interface CommandModule {
  names: string[]
  load(): Promise<(program: Command, rendererDirectory: string) => void>
}

/** In the order of the help. */
const MODULES: CommandModule[] = [
  { names: ['evaluate'], load: async () => (await import('./commands/evaluate')).addEvaluateCommand },
  { names: ['suggest'], load: async () => (await import('./commands/suggest')).addSuggestCommand },
  { names: ['tune'], load: async () => (await import('./commands/tune')).addTuneCommand },
  { names: ['simulate'], load: async () => (await import('./commands/simulate')).addSimulateCommand },
  { names: ['targets'], load: async () => (await import('./commands/targets')).addTargetsCommand },
  { names: ['sessions'], load: async () => (await import('./commands/sessions')).addSessionsCommand },
  { names: ['export'], load: async () => (await import('./commands/export')).addExportCommand },
  { names: ['identify'], load: async () => (await import('./commands/identify')).addIdentifyCommand },
  { names: ['optimizers'], load: async () => (await import('./commands/optimizers')).addOptimizersCommand },
  {
    names: ['functions', 'function', 'run', 'study', 'studies'],
    load: async () => (await import('./commands/explorer')).addExplorerCommands,
  },
  { names: ['serve'], load: async () => (await import('./commands/serve')).addServeCommand },
]

/** Loads only the command that `args` name. The help, and the hint for a mistyped name, need them all. */
export async function addCommands(program: Command, args: string[], rendererDirectory: string): Promise<void> {
  const name = args.find((arg) => arg !== '--json') ?? ''
  const named = MODULES.find(({ names }) => names.includes(name))
  for (const add of await Promise.all((named ? [named] : MODULES).map((module) => module.load()))) add(program, rendererDirectory)
}
