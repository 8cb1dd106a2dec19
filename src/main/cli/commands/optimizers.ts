import type { Command } from 'commander'
import type { Optimizer } from '../../../shared/optimizers/optimizer'
import { DEFAULT_OPTIMIZER, optimizerNamed, OPTIMIZERS } from '../../../shared/optimizers/registry'
import { defaultOf, defaultText, type SettingSpec, type SettingSpecs } from '../../../shared/optimizers/settings'
import { defaultBudget, RUN_SETTINGS } from '../../../shared/optimizers/spec'
import { wholeNumber } from '../arguments'
import { formatTable, printResult } from '../output'

export function addOptimizersCommand(program: Command): void {
  program
    .command('optimizers')
    .description('list the optimizers, or the settings of one')
    .argument('[name]', 'the optimizer whose settings to show')
    .option('--dim <n>', 'the number of parameters for which to show the defaults', wholeNumber(1, 100_000), 4)
    .action((name: string | undefined, { dim }: { dim: number }, command: Command) => {
      const chosen = name === undefined ? OPTIMIZERS : [optimizerNamed(name)]
      const json = chosen.map((optimizer) => optimizerJson(optimizer, dim))
      printResult(command, json, () => (name === undefined ? listText() : settingsText(chosen[0], dim)))
    })
}

function runSettings({ name }: Optimizer, dimension: number): SettingSpecs {
  return { ...RUN_SETTINGS, budget: { ...RUN_SETTINGS.budget, default: defaultBudget({ name }, dimension) } }
}

function optimizerJson(optimizer: Optimizer, dimension: number): object {
  const { name, title, summary, presets = [], maxDimension = null } = optimizer
  const described = (specs: SettingSpecs): object[] =>
    Object.entries(specs).map(([key, spec]) => ({ key, ...spec, default: defaultOf(spec, dimension) ?? null }))
  return {
    name,
    title,
    summary,
    isDefault: name === DEFAULT_OPTIMIZER,
    maxDimension,
    settings: described(optimizer.settings),
    runSettings: described(runSettings(optimizer, dimension)),
    presets,
  }
}

function listText(): string {
  const rows = OPTIMIZERS.map(({ name, summary }) => [name === DEFAULT_OPTIMIZER ? `${name} (default)` : name, summary])
  return `${formatTable(['Name', 'What it does'], rows)}\n\n\`gainsmith optimizers NAME\` shows the settings of one.`
}

function settingsText(optimizer: Optimizer, dimension: number): string {
  const table = (heading: string, specs: SettingSpecs): string =>
    formatTable(
      [heading, `Default in ${dimension}-D`, 'Meaning'],
      Object.entries(specs).map(([key, spec]) => [key, defaultText(spec, dimension), meaning(spec)]),
    )
  const presets = optimizer.presets?.map(({ name, title }) => [name, title])
  return [
    `${optimizer.title}. ${optimizer.summary}.`,
    Object.keys(optimizer.settings).length > 0 && table('Setting', optimizer.settings),
    presets && formatTable(['Preset', 'For'], presets),
    table('For every optimizer', runSettings(optimizer, dimension)),
  ]
    .filter(Boolean)
    .join('\n\n')
}

function meaning(spec: SettingSpec): string {
  const choices = spec.kind === 'choice' ? ` (${spec.choices.join(', ')})` : ''
  return `${spec.help}${choices}${spec.when ? `; with ${spec.when.key} ${spec.when.is.join(' or ')}` : ''}`
}
