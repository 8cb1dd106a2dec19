import type { Command } from 'commander'
import { formatSeconds, formatShort } from '../../../shared/format'
import { FROM_DOCUMENTS, targetNamed, TARGETS } from '../../../shared/targets/registry'
import type { Target } from '../../../shared/targets/target'
import { formatTable, printResult } from '../output'

export function addTargetsCommand(program: Command): void {
  program
    .command('targets')
    .description('list the real controllers that a design can be tuned for')
    .argument('[name]', 'show the settings of this one')
    .action((name: string | undefined, _options: unknown, command: Command) => {
      if (name === undefined) printResult(command, TARGETS.map(targetJson), overview)
      else printResult(command, targetJson(targetNamed(name)), () => details(targetNamed(name)))
    })
}

function targetJson({ name, title, verified, basis, assumptions, parameters, settings, refused, ...target }: Target): object {
  const [outputMin, outputMax] = target.output.usual ?? [null, null]
  return {
    name,
    title,
    verified,
    basis,
    assumptions,
    parameters,
    sampleTime: target.sampleTime.usual ?? null,
    computingDelay: target.computingDelay ?? 0,
    outputMin,
    outputMax,
    settings: Object.entries(settings).map(([key, spec]) => ({ name: key, ...spec })),
    refused: refused ?? {},
  }
}

function overview(): string {
  const rows = TARGETS.map(({ name, title, verified, parameters, sampleTime, output }) => [
    name,
    title,
    verified ? 'its code' : 'documents',
    sampleTime.usual === undefined ? '' : formatSeconds(sampleTime.usual, formatShort),
    output.usual?.join(' to ') ?? '',
    parameters.join(' '),
  ])
  return formatTable(['Name', 'Controller', 'Known from', 'Usual sample time', 'Usual limits', 'Tunes'], rows)
}

function details({ title, verified, basis, assumptions, settings }: Target): string {
  const rows = Object.entries(settings).map(([key, spec]) => [
    key,
    String(spec.default ?? 'unset'),
    spec.choices?.join(', ') ?? spec.unit ?? '',
    spec.help,
  ])
  return [
    `${title}. Basis: ${basis}.${verified ? '' : ` ${FROM_DOCUMENTS}.`}`,
    '',
    formatTable(['Setting', 'Default', 'Unit or choices', 'Meaning'], rows),
    '',
    "u is the unit of the controller's output, and y that of its measurement.",
    ...assumptions,
  ].join('\n')
}
